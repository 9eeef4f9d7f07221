/* Chi-square bounds on a constant failure rate, and the verdict on an MTBF claim. */
#pragma once

#include "common/shape.h"

enum verdict { VERDICT_DEMONSTRATED = 1, VERDICT_UNDECIDED, VERDICT_REFUTED };
extern const char *const verdict_names[];

struct exposure {
    double unit_hours;
    int64_t failures;
};

struct mtbf_result {
    double unit_hours;
    int64_t failures;
    double confidence, target_hours;
    double estimate_hours, lower_bound_hours, upper_bound_hours;
    double two_sided_lower_hours, two_sided_upper_hours, failure_terminated_lower_hours;
    enum verdict verdict;
    double more_unit_hours_needed;
};

extern const struct shape mtbf_result_shape;

/* One-sided, for a test stopped on time. There is no upper bound without a failure: NAN. */
double mtbf_lower_bound(struct exposure exposure, double confidence);
double mtbf_upper_bound(struct exposure exposure, double confidence);

/* The unit-hours at which the lower bound meets the target with this many failures. */
double mtbf_unit_hours_to_show(double target_hours, int64_t failures, double confidence);

/* `all` can demonstrate the target. Only `at_use`, the part of it that was no harsher than use, can refute it; where
 * both hold, it is refuted. With a target of NAN there is no verdict. */
struct mtbf_result mtbf_judge(struct exposure all, struct exposure at_use, double confidence, double target_hours);
