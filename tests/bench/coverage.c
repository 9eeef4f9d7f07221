/* How often each 90 % lower bound on B10 lies below the true B10, in seeded simulated tests. Prints a Markdown table.
 */
#include "stats/bounds.h"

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

int main(void)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    bool all_hold = true;

    puts("| Data | Failures | Wald, % | Likelihood ratio, % | `lower`, % |\n|---|---|---|---|---|");
    for (size_t i = 0; i < COUNT_OF(scenarios); i++)
        all_hold &= measure(random, scenarios[i]);
    gsl_rng_free(random);
    return !all_hold;
}
