#include "stats/acceleration.h"

#include <math.h>

#define ZERO_C_IN_K 273.15

const char *const stress_names[] = {"temperature_c", "humidity_pct", "voltage", NULL};

static const struct field condition_fields[] = {
    {AS_NUMBER(struct condition, temperature_c), .optional = true, .min = -273, .max = 2000},
    {AS_NUMBER(struct condition, humidity_pct), .optional = true, .min = 0.001, .max = 100},
    {AS_NUMBER(struct condition, voltage), .optional = true, .min = 1e-9, .max = 1e9},
    {0},
};
const struct shape condition_shape = {SHAPE_OF(condition), .omits_absent = true};

double *condition_level(struct condition *condition, enum stress stress)
{
    return stress == STRESS_TEMPERATURE ? &condition->temperature_c
           : stress == STRESS_HUMIDITY  ? &condition->humidity_pct
                                        : &condition->voltage;
}

double condition_get(struct condition condition, enum stress stress)
{
    return *condition_level(&condition, stress);
}

double stress_term(enum stress stress, double level)
{
    return stress == STRESS_TEMPERATURE ? 1 / (BOLTZMANN_EV_PER_K * (level + ZERO_C_IN_K)) : -log(level);
}

double arrhenius_factor(double activation_energy_ev, double use_c, double test_c)
{
    return exp(activation_energy_ev *
               (stress_term(STRESS_TEMPERATURE, use_c) - stress_term(STRESS_TEMPERATURE, test_c)));
}

double peck_factor(double activation_energy_ev, double humidity_exponent, struct condition use, struct condition test)
{
    return arrhenius_factor(activation_energy_ev, use.temperature_c, test.temperature_c) *
           pow(test.humidity_pct / use.humidity_pct, humidity_exponent);
}

double coffin_manson_factor(double exponent, double use_swing_c, double test_swing_c)
{
    return pow(test_swing_c / use_swing_c, exponent);
}

/* The Magnus formula, but for its constant factor. */
static double saturation_pressure(double temperature_c)
{
    return exp(17.62 * temperature_c / (243.12 + temperature_c));
}

double humidity_when_heated(struct condition air, double temperature_c)
{
    return fmin(air.humidity_pct * saturation_pressure(air.temperature_c) / saturation_pressure(temperature_c), 100);
}
