#include "support/test.h"

#include "stats/capability.h"
#include "stats/control_chart.h"

static struct control_limits limits_of(const double *values, size_t count, size_t size)
{
    struct subgroup *points = arena_array(arena, count, sizeof *points);

    for (size_t i = 0; i < count / size; i++)
        points[i] = subgroup_at(values, size, i);
    return control_limits_of(points, count / size, size);
}

TEST(control_limits_agree_with_the_printed_factors)
{
    static const double values[] = {10, 12, 11, 15, 12, 13, 9, 14, 12, 11, 13, 12, 10, 14};
    struct control_limits single = limits_of(values, 5, 1);
    struct control_limits sevens = limits_of(values, 14, 7);

    CHECK_NEAR(single.range_center, 2.5, 1e-12);
    CHECK_NEAR(single.ucl, 12 + 2.660 * 2.5, 1e-3);
    CHECK_NEAR(single.range_ucl, 3.267 * 2.5, 1e-3);
    CHECK_EQUAL(single.range_lcl, 0);
    CHECK_NEAR(sevens.lcl, 12 - 0.419 * 5, 1e-3);
    CHECK_NEAR(sevens.range_lcl, 0.076 * 5, 1e-2);
    CHECK_NEAR(sevens.range_ucl, 1.924 * 5, 1e-3);
    CHECK(isnan(limits_of(values, 7, 7).ucl));
    CHECK(isnan(limits_of((double[]){0.1, 0.1, 0.1}, 3, 1).ucl));
}

TEST(each_run_rule_fires_at_the_point_that_completes_it)
{
    static const struct control_limits unit = {0, -3, 3, 1, 0, 3, 1};
    static const struct {
        enum run_rule rule;
        size_t count;
        double means[16];
    } cases[] = {
        {RULE_BEYOND_LIMITS, 3, {3, -3, -3.01}},
        {RULE_ONE_SIDE, 11, {1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1}},
        {RULE_TREND, 8, {3, 2, 2, 1, 0, -1, -2, -3}},
        {RULE_ALTERNATING, 15, {1, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0}},
        {RULE_TWO_OF_THREE, 5, {2.5, -2.5, 2, 2.5, 2.1}},
        {RULE_FOUR_OF_FIVE, 6, {2, -2, -2, 0, -2, -2}},
        {RULE_HUGGING, 16, {1.5, 0.5, -0.5}},
        {RULE_MIXTURE, 9, {2, 2, 2, 2, 2, 2, 2, 2, -2}},
        {RULE_RANGE, 3, {0, 3, 3.5}},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct subgroup points[16];
        for (size_t at = 0; at < cases[i].count; at++) {
            points[at] = (struct subgroup){cases[i].means[at], cases[i].means[at]};
            CHECK_THAT(run_rule_fires(cases[i].rule, &unit, points, at) == (at + 1 == cases[i].count), "%s at %zu",
                       run_rule_names[cases[i].rule - 1], at);
        }
    }
}

TEST(capability_needs_a_limit_and_a_spread)
{
    CHECK_NEAR(capability_of(11, 0.5, 8, 12).potential, 4.0 / 3, 1e-12);
    CHECK_NEAR(capability_of(11, 0.5, 8, 12).worst, 2.0 / 3, 1e-12);
    CHECK_NEAR(capability_of(5, 0.5, 8, NAN).worst, -2, 1e-12);
    CHECK(isnan(capability_of(11, 0.5, 8, NAN).potential));
    CHECK(isnan(capability_of(11, 0.5, NAN, NAN).worst));
    CHECK(isnan(capability_of(11, 0, 8, 12).worst));
}
