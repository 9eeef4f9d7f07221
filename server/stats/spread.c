#include "stats/spread.h"

#include <math.h>

struct spread spread_begin(int64_t count, double low, double high, size_t subgroup_size)
{
    double bin_count = fmin(ceil(sqrt((double)count)), high > low ? SPREAD_MAX_BINS : 1);

    return (struct spread){subgroup_size, (size_t)bin_count, low, high};
}

static void add_range(struct spread *spread, double range)
{
    spread->range_sum += range;
    spread->range_count++;
}

void spread_add(struct spread *spread, double value)
{
    size_t place = (size_t)spread->count % spread->subgroup_size;
    double bins = (double)spread->bin_count;
    double from_mean = value - spread->mean;

    spread->subgroup_low = place ? fmin(spread->subgroup_low, value) : value;
    spread->subgroup_high = place ? fmax(spread->subgroup_high, value) : value;
    if (spread->subgroup_size == 1 && spread->count)
        add_range(spread, fabs(value - spread->previous));
    else if (place && place + 1 == spread->subgroup_size)
        add_range(spread, spread->subgroup_high - spread->subgroup_low);
    spread->previous = value;

    /* Welford's update, which keeps its digits where the spread is small beside the mean. */
    spread->mean += from_mean / (double)++spread->count;
    spread->squares += from_mean * (value - spread->mean);
    spread->bins[value < spread->high
                     ? (size_t)fmin(bins * (value - spread->low) / (spread->high - spread->low), bins - 1)
                     : spread->bin_count - 1]++;
}

double spread_sigma(const struct spread *spread)
{
    return spread->count > 1 ? sqrt(spread->squares / (double)(spread->count - 1)) : NAN;
}

double spread_mean_range(const struct spread *spread)
{
    return spread->range_count ? spread->range_sum / (double)spread->range_count : NAN;
}
