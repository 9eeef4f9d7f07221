#include "stats/control_chart.h"

#include <math.h>

const char *const run_rule_names[] = {"beyond_limits",
                                      "nine_on_one_side",
                                      "six_in_a_trend",
                                      "fourteen_alternating",
                                      "two_of_three_beyond_2_sigma",
                                      "four_of_five_beyond_1_sigma",
                                      "fifteen_within_1_sigma",
                                      "eight_beyond_1_sigma",
                                      "range_beyond_limits",
                                      NULL};

struct range_constants {
    double d2, d3;
};

/* The mean and deviation of the range of normal values. d2 has three decimals, as in the tables that people check by.
 */
static struct range_constants constants_for(size_t size)
{
    static const struct range_constants from_two[MAX_SUBGROUP_SIZE - 1] = {
        {1.128, 0.8525025}, {1.693, 0.8883680}, {2.059, 0.8798082}, {2.326, 0.8640819}, {2.534, 0.8480397},
        {2.704, 0.8332053}, {2.847, 0.8198315}, {2.970, 0.8078343}, {3.078, 0.7970507}, {3.173, 0.7873146},
        {3.258, 0.7784783}, {3.336, 0.7704162}, {3.407, 0.7630231}, {3.472, 0.7562114}, {3.532, 0.7499081},
        {3.588, 0.7440518}, {3.640, 0.7385908}, {3.689, 0.7334815}, {3.735, 0.7286863}, {3.778, 0.7241733},
        {3.819, 0.7199148}, {3.858, 0.7158868}, {3.895, 0.7120682}, {3.931, 0.7084408},
    };

    return from_two[size < 2 ? 0 : size - 2];
}

struct subgroup subgroup_at(const double *values, size_t size, size_t index)
{
    const double *first = values + index * size;
    double low = *first;
    double high = *first;
    double excess = 0;

    if (size == 1)
        return (struct subgroup){*first, index ? fabs(*first - first[-1]) : NAN};
    for (size_t i = 1; i < size; i++) {
        low = fmin(low, first[i]);
        high = fmax(high, first[i]);
        excess += first[i] - *first;
    }
    return (struct subgroup){*first + excess / (double)size, high - low};
}

double sigma_of_mean_range(double mean_range, size_t size)
{
    return mean_range / constants_for(size).d2;
}

struct control_limits control_limits_of(const struct subgroup *baseline, size_t count, size_t size)
{
    size_t first_range = size == 1;
    double means = 0;
    double ranges = 0;

    for (size_t i = 0; i < count; i++) {
        means += baseline[i].mean;
        ranges += i < first_range ? 0 : baseline[i].range;
    }
    if (count < 2 || ranges <= 0)
        return (struct control_limits){count ? means / (double)count : NAN, NAN, NAN, NAN, NAN, NAN, NAN};

    double center = means / (double)count;
    double range = ranges / (double)(count - first_range);
    double sigma = sigma_of_mean_range(range, size);
    double reach = 3 * sigma / sqrt((double)size);
    double range_reach = 3 * sigma * constants_for(size).d3;
    return (struct control_limits){
        center, center - reach, center + reach, range, fmax(0, range - range_reach), range + range_reach, sigma};
}

/* The points up to and including the one that is judged. */
struct history {
    const struct control_limits *limits;
    const struct subgroup *points;
    size_t index;
};

/* In sigmas of the plotted mean. */
static double score(const struct history *history, size_t back)
{
    const struct control_limits *limits = history->limits;

    return 3 * (history->points[history->index - back].mean - limits->center) / (limits->ucl - limits->center);
}

/* How many of the last `length` lie more than `sigmas` out on one side. */
static size_t count_beyond(const struct history *history, size_t length, double side, double sigmas)
{
    size_t count = 0;

    for (size_t back = 0; back < length && back <= history->index; back++)
        count += score(history, back) * side > sigmas;
    return count;
}

static bool is_one_of(const struct history *history, size_t needed, size_t length, double sigmas)
{
    double latest = score(history, 0);

    return fabs(latest) > sigmas && count_beyond(history, length, copysign(1, latest), sigmas) >= needed;
}

/* Whether each move among the last `length` points goes the way of the one before (`turn` 1) or against it (-1). */
static bool moves_keep(const struct history *history, size_t length, double turn)
{
    if (history->index + 1 < length)
        return false;
    for (size_t back = 0; back + 2 < length; back++) {
        double middle = score(history, back + 1);
        if ((score(history, back) - middle) * (middle - score(history, back + 2)) * turn <= 0)
            return false;
    }
    return true;
}

bool run_rule_fires(enum run_rule rule, const struct control_limits *limits, const struct subgroup *points,
                    size_t index)
{
    const struct history history = {limits, points, index};

    if (!(limits->ucl > limits->center))
        return false;
    switch (rule) {
    case RULE_BEYOND_LIMITS:
        return points[index].mean > limits->ucl || points[index].mean < limits->lcl;
    case RULE_ONE_SIDE:
        return is_one_of(&history, 9, 9, 0);
    case RULE_TREND:
        return moves_keep(&history, 6, 1);
    case RULE_ALTERNATING:
        return moves_keep(&history, 14, -1);
    case RULE_TWO_OF_THREE:
        return is_one_of(&history, 2, 3, 2);
    case RULE_FOUR_OF_FIVE:
        return is_one_of(&history, 4, 5, 1);
    case RULE_HUGGING:
        return index + 1 >= 15 && !count_beyond(&history, 15, 1, 1) && !count_beyond(&history, 15, -1, 1);
    case RULE_MIXTURE: {
        size_t above = count_beyond(&history, 8, 1, 1);
        size_t below = count_beyond(&history, 8, -1, 1);
        return above && below && above + below == 8;
    }
    case RULE_RANGE:
        return points[index].range > limits->range_ucl || points[index].range < limits->range_lcl;
    }
    return false;
}
