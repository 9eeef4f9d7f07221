/* Shewhart charts: individuals and moving range for subgroups of 1, else X-bar and R. No I/O or allocation. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MAX_SUBGROUP_SIZE = 25 };

/* Nelson's eight in his order, and one for the chart of ranges. */
enum run_rule {
    RULE_BEYOND_LIMITS = 1,
    RULE_ONE_SIDE,
    RULE_TREND,
    RULE_ALTERNATING,
    RULE_TWO_OF_THREE,
    RULE_FOUR_OF_FIVE,
    RULE_HUGGING,
    RULE_MIXTURE,
    RULE_RANGE,
};
extern const char *const run_rule_names[];

/* The first of a series of individuals has no range. */
struct subgroup {
    double mean, range;
};

struct control_limits {
    double center, lcl, ucl;
    double range_center, range_lcl, range_ucl;
    double sigma_within;
};

/* The subgroup at `index` of consecutive values. */
struct subgroup subgroup_at(const double *values, size_t size, size_t index);

double sigma_of_mean_range(double mean_range, size_t size);

/* With fewer than two subgroups, or no range above zero, the limits are NAN. */
struct control_limits control_limits_of(const struct subgroup *baseline, size_t count, size_t size);

/* Whether the point at `index` completes the rule's pattern. */
bool run_rule_fires(enum run_rule rule, const struct control_limits *limits, const struct subgroup *points,
                    size_t index);
