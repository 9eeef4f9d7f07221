/* The mean, sigmas and histogram of values that are added one by one, in their order, and not kept. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { SPREAD_MAX_BINS = 30 };

struct spread {
    size_t subgroup_size, bin_count;
    double low, high;
    int64_t count, bins[SPREAD_MAX_BINS], range_count;
    double mean, squares, range_sum;
    double previous, subgroup_low, subgroup_high;
};

/* For `count` values to come, from `low` to `high`. */
struct spread spread_begin(int64_t count, double low, double high, size_t subgroup_size);
void spread_add(struct spread *spread, double value);

/* The sample standard deviation, and the mean of the moving ranges or of the whole subgroups'. NAN of too few. */
double spread_sigma(const struct spread *spread);
double spread_mean_range(const struct spread *spread);
