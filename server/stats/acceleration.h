/* How much faster a test ages a panel than use does. */
#pragma once

#include "common/shape.h"

#define BOLTZMANN_EV_PER_K 8.617333262e-5

enum stress { STRESS_TEMPERATURE, STRESS_HUMIDITY, STRESS_VOLTAGE, STRESS_COUNT };

/* NAN for a stress that plays no part. */
struct condition {
    double temperature_c, humidity_pct, voltage;
};

#define NO_CONDITION ((struct condition){NAN, NAN, NAN})

extern const struct shape condition_shape;
extern const char *const stress_names[];

double *condition_level(struct condition *condition, enum stress stress);
double condition_get(struct condition condition, enum stress stress);

/* The scale on which log life is linear in the stress, falling as it grows. Its coefficient is the activation energy in
 * eV, the humidity exponent or the voltage exponent. */
double stress_term(enum stress stress, double level);

double arrhenius_factor(double activation_energy_ev, double use_c, double test_c);
double peck_factor(double activation_energy_ev, double humidity_exponent, struct condition use, struct condition test);
double coffin_manson_factor(double exponent, double use_swing_c, double test_swing_c);

/* The relative humidity of air once it is brought to another temperature, with no water added. */
double humidity_when_heated(struct condition air, double temperature_c);
