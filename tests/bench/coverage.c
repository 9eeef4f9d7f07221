/* How often each 90 % lower bound on B10 lies below the true B10, and how often lamps pass a claim that they just miss,
 * in seeded simulated tests. Prints two Markdown tables. */
#include "stats/bounds.h"
#include "stats/lamp_life.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdio.h>

enum { TRIALS = 10000, INSPECTIONS = 4 };
#define SIGMA 0.5
#define ACTIVATION_ENERGY_EV 0.5
#define LEAST_COVERAGE 0.875

struct scenario {
    enum family family;
    int units, expected_failures; /* the test stops at the time by which so many fail on average */
    bool is_inspected, is_heated;
};

static const struct scenario scenarios[] = {
    {FAMILY_WEIBULL, 5, 5},
    {FAMILY_WEIBULL, 10, 10},
    {FAMILY_WEIBULL, 10, 3},
    {FAMILY_WEIBULL, 20, 5},
    {FAMILY_WEIBULL, 30, 10},
    {FAMILY_WEIBULL, 100, 5},
    {FAMILY_LOGNORMAL, 5, 5},
    {FAMILY_LOGNORMAL, 10, 3},
    {FAMILY_LOGNORMAL, 20, 5},
    {FAMILY_LOGNORMAL, 30, 10},
    {FAMILY_WEIBULL, 20, 10, true},
    {FAMILY_WEIBULL, 15, 15, false, true},
    {FAMILY_WEIBULL, 30, 15, false, true},
    {FAMILY_LOGNORMAL, 15, 15, false, true},
};

/* At the condition of use, mu is 0. Heated units are shared among 45, 65 and 85 C. */
static struct life_data simulate(struct arena *arena, gsl_rng *random, struct scenario scenario)
{
    double share = (double)scenario.expected_failures / scenario.units;
    double stop = share < 1 ? exp(SIGMA * family_quantile(scenario.family, share)) : INFINITY;
    life_row_list rows = {0};

    for (int unit = 0; unit < scenario.units; unit++) {
        struct condition condition = {scenario.is_heated ? 45.0 + 20 * (unit % 3) : NAN, NAN, NAN};
        double factor = scenario.is_heated ? arrhenius_factor(ACTIVATION_ENERGY_EV, 25, condition.temperature_c) : 1;
        double life = exp(SIGMA * family_quantile(scenario.family, gsl_rng_uniform_pos(random)));
        double step = stop / INSPECTIONS;
        double lower = life > stop ? stop : scenario.is_inspected ? floor(life / step) * step : life;
        double upper = life > stop ? NAN : scenario.is_inspected ? (floor(life / step) + 1) * step : life;
        *LIST_ADD(arena, rows) = (struct life_row){lower / factor, upper / factor, 1, condition};
    }
    return life_data_from_rows(arena, rows);
}

static bool measure(gsl_rng *random, struct scenario scenario)
{
    double true_b10 = exp(SIGMA * family_quantile(scenario.family, 0.1));
    double wald = 0, ratio = 0, trusted = 0, fitted = 0;

    while (fitted < TRIALS) {
        struct arena *arena = arena_new();
        struct life_data data = simulate(arena, random, scenario);
        struct fit fit;
        if (life_totals_of(&data).failures >= 2 &&
            fit_life(arena, &data, (struct condition){25, NAN, NAN}, scenario.family, &fit)) {
            fitted++;
            wald += !(bound_wald(&fit, 0.1, 0.9) > true_b10);
            ratio += !(bound_likelihood_ratio(&fit, 0.1, 0.9) > true_b10);
            trusted += !(bound_trusted(&fit, 0.1, 0.9).time > true_b10);
        }
        arena_free(arena);
    }
    printf("| %s%s%s | %d of %d | %.1f | %.1f | %.1f |\n", choice_name(family_names, scenario.family),
           scenario.is_inspected ? ", four inspections" : "",
           scenario.is_heated ? ", Arrhenius from three temperatures" : "", scenario.expected_failures, scenario.units,
           100 * wald / fitted, 100 * ratio / fitted, 100 * trusted / fitted);
    return trusted / fitted >= LEAST_COVERAGE;
}

enum { LAMP_TRIALS = 400, READINGS = 9 };
#define CLAIM_HOURS 10000.0
#define MOST_FALSE_PASSES 0.125
#define BURN_IN_HOURS 200.0

struct lamp_scenario {
    const char *name;
    double exponent; /* of a stretched exponential; 0 for a straight line */
    int lamps;
    double test_hours, noise;
    enum family family;
    double sigma;
    double burn_in; /* the share of light that is lost in the first few hundred hours */
    bool is_heated;
    double meter_noise; /* an error that all lamps read at one time share */
};

static const struct lamp_scenario lamp_scenarios[] = {
    {"exponential", 1, 10, 2000, 0.005, FAMILY_LOGNORMAL, 0.2},
    {"exponential", 1, 10, 6000, 0.005, FAMILY_WEIBULL, 0.25},
    {"exponential", 1, 5, 4000, 0.005, FAMILY_WEIBULL, 1},
    {"exponential, at 45 and 65 C", 1, 20, 3000, 0.005, FAMILY_LOGNORMAL, 0.2, .is_heated = true},
    {"exponential, meter off by 0.5 % each time", 1, 20, 3000, 0.002, FAMILY_LOGNORMAL, 0.1, .meter_noise = 0.005},
    {"linear", 0, 10, 2000, 0.005, FAMILY_WEIBULL, 0.25},
    {"linear", 0, 30, 2000, 0.02, FAMILY_LOGNORMAL, 0.2},
    {"slowing, c = 0.6", 0.6, 10, 3000, 0.005, FAMILY_LOGNORMAL, 0.2},
    {"quickening, c = 1.3", 1.3, 20, 2000, 0.01, FAMILY_LOGNORMAL, 0.2},
    {"quickening, c = 2", 2, 10, 2000, 0.005, FAMILY_LOGNORMAL, 0.2},
    {"5 % lost early, then exponential", 1, 10, 2000, 0.005, FAMILY_LOGNORMAL, 0.2, 0.05},
    {"10 % lost early, then exponential", 1, 10, 3000, 0.005, FAMILY_LOGNORMAL, 0.2, 0.1},
};

static double true_value(const struct lamp_scenario *scenario, double hours, double life)
{
    if (scenario->exponent == 0)
        return 1 - 0.5 * hours / life;
    return (1 + scenario->burn_in * expm1(-hours / BURN_IN_HOURS)) *
           pow(0.5 / (1 - scenario->burn_in), pow(hours / life, scenario->exponent));
}

/* The first reading, by which the others are divided, is as noisy as they are. */
static struct lamp simulate_lamp(struct arena *arena, gsl_rng *random, const struct lamp_scenario *scenario, double b10,
                                 double temperature_c, const double *meter_errors)
{
    double z = family_quantile(scenario->family, gsl_rng_uniform_pos(random)) - family_quantile(scenario->family, 0.1);
    double life = b10 * exp(scenario->sigma * z) / arrhenius_factor(ACTIVATION_ENERGY_EV, 25, temperature_c);
    struct lamp lamp = {"", temperature_c, .lit_hours = scenario->test_hours, .dead_by_hours = NAN};
    double first = 1;

    for (int i = 0; i < READINGS; i++) {
        double hours = scenario->test_hours * i / (READINGS - 1);
        double value = fmax(true_value(scenario, hours, life), 0.01) *
                       exp(meter_errors[i] + gsl_ran_gaussian(random, scenario->noise));
        first = i ? first : value;
        *LIST_ADD(arena, lamp.readings) = (struct readout){hours, value / first};
    }
    return lamp;
}

static double share_demonstrated(gsl_rng *random, const struct lamp_scenario *scenario, double b10)
{
    const struct lamp_options options = {{CLAIM_HOURS, 0.5, 10, 0.9, 25}, {PATH_EXPONENTIAL}};
    double passes = 0;

    for (int trial = 0; trial < LAMP_TRIALS; trial++) {
        struct arena *arena = arena_new();
        lamp_list lamps = {0};
        double meter_errors[READINGS];
        for (int i = 0; i < READINGS; i++)
            meter_errors[i] = gsl_ran_gaussian(random, scenario->meter_noise);
        for (int i = 0; i < scenario->lamps; i++)
            *LIST_ADD(arena, lamps) =
                simulate_lamp(arena, random, scenario, b10, scenario->is_heated ? 45 + 20 * (i % 2) : 25, meter_errors);
        passes += lamp_life_analyse(arena, lamps, &options).verdict.verdict == VERDICT_DEMONSTRATED;
        arena_free(arena);
    }
    return passes / LAMP_TRIALS;
}

static bool measure_lamps(gsl_rng *random, const struct lamp_scenario *scenario)
{
    double false_passes = share_demonstrated(random, scenario, 0.99 * CLAIM_HOURS);

    printf("| %s | %s %g | %d | %g | %g | %.1f | %.1f |\n", scenario->name, choice_name(family_names, scenario->family),
           scenario->sigma, scenario->lamps, scenario->test_hours, 100 * scenario->noise, 100 * false_passes,
           100 * share_demonstrated(random, scenario, 3 * CLAIM_HOURS));
    return false_passes <= MOST_FALSE_PASSES;
}

int main(void)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    bool all_hold = true;

    puts("| Data | Failures | Wald, % | Likelihood ratio, % | `lower`, % |\n|---|---|---|---|---|");
    for (size_t i = 0; i < COUNT_OF(scenarios); i++)
        all_hold &= measure(random, scenarios[i]);
    puts("\n| True path | Lives, sigma | Lamps | Hours | Noise, % | False passes, % | Good lamps pass, % |\n"
         "|---|---|---|---|---|---|---|");
    for (size_t i = 0; i < COUNT_OF(lamp_scenarios); i++)
        all_hold &= measure_lamps(random, &lamp_scenarios[i]);
    gsl_rng_free(random);
    return !all_hold;
}
