/* The MTBF bound as it stood over time, by today's records. No database or clock; results are in the arena. */
#pragma once

#include "reliability/evidence.h"

/* The totals up to a moment. */
struct trend_point {
    timestamp at;
    double unit_hours;
    int64_t failures;
    double lower_bound_hours;
};
typedef LIST_OF(struct trend_point) trend_list;

extern const struct shape trend_point_shape;

struct exposure exposure_by(credit_list credits, timestamp moment);

/* About 120 points: even steps, each failure, and a second before it, so that a chart's drop is upright. The last has
 * the totals of all the credits. */
trend_list mtbf_history(struct arena *arena, credit_list credits, double confidence);
