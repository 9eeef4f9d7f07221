#include "reliability/mtbf_trend.h"

#include "lab/exposure.h"

#include <math.h>

enum { HISTORY_STEPS = 120, HISTORY_FAILURES = 40 };

typedef LIST_OF(timestamp) moment_list;

static const struct field trend_point_fields[] = {
    {AS_TIME(struct trend_point, at)},
    {AS_NUMBER(struct trend_point, unit_hours)},
    {AS_INTEGER(struct trend_point, failures)},
    {AS_NUMBER(struct trend_point, lower_bound_hours)},
    {0},
};
const struct shape trend_point_shape = {SHAPE_OF(trend_point)};

struct exposure exposure_by(credit_list credits, timestamp moment)
{
    struct exposure sum = {0};
    const struct run *run = NULL;
    double run_hours = 0;

    LIST_EACH (credit, credits) {
        if (credit->run != run) {
            run = credit->run;
            run_hours = test_powered_hours(&run->conditions, exposure_hours(run, moment));
        }
        sum.unit_hours += fmin(credit->exposure.unit_hours, run_hours);
        sum.failures += credit->exposure.failures && credit->stay->failed_at <= moment;
    }
    return sum;
}

static int compare_times(const void *a, const void *b)
{
    return COMPARE(*(const timestamp *)a, *(const timestamp *)b);
}

/* Beyond `most`, an even choice of them. */
static moment_list failure_moments(struct arena *arena, credit_list credits, size_t most)
{
    moment_list moments = {0};

    LIST_EACH (credit, credits)
        if (credit->exposure.failures)
            *LIST_ADD(arena, moments) = credit->stay->failed_at;
    LIST_SORT(moments, compare_times);
    if (moments.count > most) {
        for (size_t i = 0; i < most; i++)
            moments.items[i] = moments.items[i * moments.count / most];
        moments.count = most;
    }
    return moments;
}

trend_list mtbf_history(struct arena *arena, credit_list credits, double confidence)
{
    moment_list failures = failure_moments(arena, credits, HISTORY_FAILURES);
    moment_list moments = {0};
    trend_list trend = {0};
    timestamp first = FOREVER;
    timestamp last = NO_TIME;

    LIST_EACH (failure, failures) {
        *LIST_ADD(arena, moments) = *failure - MICROSECONDS_PER_SECOND;
        *LIST_ADD(arena, moments) = *failure;
    }
    int64_t steps = HISTORY_STEPS - (int64_t)moments.count;
    LIST_EACH (credit, credits) {
        if (credit->exposure.unit_hours == 0 && !credit->exposure.failures)
            continue;
        first = timestamp_earlier(first, credit->run->summary.started_at);
        last =
            timestamp_later(last, credit->exposure.failures ? credit->stay->failed_at : credit->stay->credited_until);
    }
    for (int64_t i = 0; last != NO_TIME && i <= steps; i++)
        *LIST_ADD(arena, moments) = i == steps ? last : first + (last - first) / steps * i;
    LIST_SORT(moments, compare_times);
    LIST_EACH (moment, moments) {
        if (moment > moments.items && moment[-1] == *moment)
            continue;
        struct exposure exposure = exposure_by(credits, *moment);
        *LIST_ADD(arena, trend) = (struct trend_point){*moment, exposure.unit_hours, exposure.failures,
                                                       mtbf_lower_bound(exposure, confidence)};
    }
    return trend;
}
