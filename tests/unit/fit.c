/* Properties of the fits and bounds, on seeded random data. */
#include "support/test.h"

#include "stats/bounds.h"
#include "stats/nonparametric.h"

#define NO_USE ((struct condition){NAN, NAN, NAN})

static life_row_list random_rows(struct dice *dice, size_t count, double sigma, bool has_intervals)
{
    life_row_list rows = {0};

    while (rows.count < count) {
        double life = pow(-log(dice_uniform(dice)), sigma);
        double seen = pow(3 * dice_uniform(dice), sigma);
        struct life_row row = {fmin(life, seen), life <= seen ? life : NAN, 1 + dice_below(dice, 3), NO_USE};
        if (has_intervals && life <= seen && dice_below(dice, 4)) {
            row.lower = dice_below(dice, 3) ? life * pow(dice_uniform(dice), sigma) : 0;
            row.upper = seen;
        }
        *LIST_ADD(arena, rows) = row;
    }
    return rows;
}

static bool fit_rows(life_row_list rows, enum family family, struct fit *fit)
{
    struct life_data data = life_data_from_rows(arena, rows);

    return fit_life(arena, &data, NO_USE, family, fit);
}

/* Straight from the definition, with none of the fit's rescaling. */
static double plain_loglik(life_row_list rows, enum family family, double mu, double sigma)
{
    double sum = 0;

    LIST_EACH (row, rows) {
        double low = (log(row->lower) - mu) / sigma;
        double high = (log(isnan(row->upper) ? INFINITY : row->upper) - mu) / sigma;
        bool is_normal = family == FAMILY_LOGNORMAL;
        double density = is_normal ? exp(-low * low / 2) / sqrt(2 * M_PI) : exp(low - exp(low));
        double between =
            is_normal ? (erfc(low / sqrt(2)) - erfc(high / sqrt(2))) / 2 : exp(-exp(low)) - exp(-exp(high));
        sum += row->count * log(low == high ? density / (sigma * row->lower) : between);
    }
    return sum;
}

TEST(a_fit_is_the_maximum_and_its_bounds_are_in_order_at_any_spread)
{
    struct dice dice = {4};
    int fitted = 0;

    for (int round = 0; round < 240; round++) {
        enum family family = round % 2 ? FAMILY_WEIBULL : FAMILY_LOGNORMAL;
        life_row_list rows =
            random_rows(&dice, 3 + dice_below(&dice, 12), exp(9 * dice_uniform(&dice) - 7), round % 4 < 2);
        struct life_data data = life_data_from_rows(arena, rows);
        struct life_totals totals = life_totals_of(&data);
        struct fit fit;
        if (!fit_rows(rows, family, &fit)) {
            CHECK(totals.latest_lower <= totals.earliest_upper ||
                  totals.units_by_censoring[CENSORING_NONE] + totals.units_by_censoring[CENSORING_INTERVAL] == 0);
            continue;
        }
        fitted++;
        CHECK(fabs(fit.loglik - plain_loglik(rows, family, fit.mu, fit.sigma)) < 1e-6);
        for (int side = -1; side <= 1; side += 2) {
            CHECK(plain_loglik(rows, family, fit.mu + side * fit.sigma * 1e-3, fit.sigma) < fit.loglik);
            CHECK(plain_loglik(rows, family, fit.mu, fit.sigma * (1 + side * 1e-3)) < fit.loglik);
        }
        double lower = bound_trusted(&fit, 0.1, 0.9).time;
        double estimate = exp(fit_log_quantile(&fit, 0.1));
        CHECK(!isnan(lower) || totals.units_by_censoring[CENSORING_NONE] == 0);
        CHECK(!(lower > estimate) && !(bound_trusted(&fit, 0.1, 0.1).time < lower) &&
              !(bound_trusted(&fit, 0.1, 0.99).time > lower));
    }
    CHECK(fitted > 200);
}

TEST(the_unit_of_time_changes_nothing_but_the_scale)
{
    struct dice dice = {5};

    for (int round = 0; round < 20; round++) {
        life_row_list rows = random_rows(&dice, 12, 0.5, round % 2);
        double factor = pow(10, 80 * dice_uniform(&dice) - 40);
        struct fit before, after;
        REQUIRE(fit_rows(rows, FAMILY_WEIBULL, &before));
        LIST_EACH (row, rows) {
            row->lower *= factor;
            row->upper *= factor;
        }
        REQUIRE(fit_rows(rows, FAMILY_WEIBULL, &after));
        CHECK_NEAR(bound_trusted(&after, 0.1, 0.9).time, factor * bound_trusted(&before, 0.1, 0.9).time, 1e-6);
    }
}

TEST(condensing_many_rows_changes_no_result_even_beside_an_outlier)
{
    struct dice dice = {6};

    for (int has_outlier = 0; has_outlier <= 1; has_outlier++) {
        life_row_list rows = random_rows(&dice, 40000, has_outlier ? 0.01 : 0.5, false);
        struct fit fit;
        rows.items[0] = (struct life_row){has_outlier ? 1e-9 : 1, NAN, 1, NO_USE};
        REQUIRE(fit_rows(rows, FAMILY_WEIBULL, &fit));
        CHECK((fit.sample.bin_width > 0) == !has_outlier);
        CHECK_NEAR(fit.loglik, plain_loglik(rows, FAMILY_WEIBULL, fit.mu, fit.sigma), 1e-10);
        CHECK(plain_loglik(rows, FAMILY_WEIBULL, fit.mu, fit.sigma * 1.0001) < fit.loglik);
        CHECK(plain_loglik(rows, FAMILY_WEIBULL, fit.mu, fit.sigma * 0.9999) < fit.loglik);
    }
}

TEST(the_corrected_bound_comes_close_to_the_exact_ones_that_the_plain_one_misses)
{
    struct dice dice = {7};

    for (int round = 0; round < 10; round++) {
        life_row_list rows = {0};
        struct fit fit;
        while (rows.count < 8) {
            double life = sqrt(-log(dice_uniform(&dice)));
            *LIST_ADD(arena, rows) = (struct life_row){life, life, 1, NO_USE};
        }
        REQUIRE(fit_rows(rows, round % 2 ? FAMILY_WEIBULL : FAMILY_LOGNORMAL, &fit));
        double exact = round % 2 ? bound_conditional(&fit, 0.1, 0.9) : bound_tolerance(&fit, 0.1, 0.9);
        CHECK(fabs(log(bound_corrected(&fit, 0.1, 0.9) / exact)) <
              0.1 * log(bound_likelihood_ratio(&fit, 0.1, 0.9) / exact));
    }
}

TEST(turnbull_is_kaplan_meier_without_intervals_and_settles_with_them)
{
    struct dice dice = {8};

    for (int round = 0; round < 60; round++) {
        struct life_data data =
            life_data_from_rows(arena, random_rows(&dice, 1 + dice_below(&dice, 200), 0.5, round % 2));
        turnbull_curve curve = {0};
        CHECK(turnbull(arena, &data, &curve));
        survival_curve steps = round % 2 ? (survival_curve){0} : kaplan_meier(arena, &data, 0.9);
        REQUIRE(round % 2 || curve.count == steps.count);
        for (size_t i = 0; i < steps.count; i++)
            CHECK(fabs(curve.items[i].survival - steps.items[i].survival) < 1e-7);
    }
}
