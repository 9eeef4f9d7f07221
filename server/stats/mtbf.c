#include "stats/mtbf.h"

#include "stats/special.h"

#include <math.h>

const char *const verdict_names[] = {"demonstrated", "undecided", "refuted", NULL};

static const struct field mtbf_result_fields[] = {
    {AS_CHOICE(struct mtbf_result, verdict, verdict_names), .optional = true},
    {AS_NUMBER(struct mtbf_result, target_hours), .optional = true, .doc = "The claim."},
    {AS_NUMBER(struct mtbf_result, confidence)},
    {AS_NUMBER(struct mtbf_result, unit_hours)},
    {AS_INTEGER(struct mtbf_result, failures)},
    {AS_NUMBER(struct mtbf_result, lower_bound_hours), .doc = "One-sided. The claim is demonstrated if this meets it."},
    {AS_NUMBER(struct mtbf_result, estimate_hours), .optional = true, .doc = "Unit-hours over failures."},
    {AS_NUMBER(struct mtbf_result, upper_bound_hours), .optional = true,
     .doc = "One-sided, from the exposure at room temperature alone. The claim is refuted if this is under it."},
    {AS_NUMBER(struct mtbf_result, two_sided_lower_hours),
     .doc = "Of the interval that has the confidence as a whole."},
    {AS_NUMBER(struct mtbf_result, two_sided_upper_hours), .optional = true},
    {AS_NUMBER(struct mtbf_result, failure_terminated_lower_hours), .optional = true,
     .doc = "One-sided; valid only if the test was planned to stop at its last failure."},
    {AS_NUMBER(struct mtbf_result, more_unit_hours_needed), .optional = true,
     .doc = "Until the claim is demonstrated, if nothing more fails."},
    {0},
};
const struct shape mtbf_result_shape = {SHAPE_OF(mtbf_result)};

double mtbf_unit_hours_to_show(double target_hours, int64_t failures, double confidence)
{
    return target_hours * chi_square_quantile(confidence, 2 * (double)failures + 2) / 2;
}

double mtbf_lower_bound(struct exposure exposure, double confidence)
{
    return exposure.unit_hours / mtbf_unit_hours_to_show(1, exposure.failures, confidence);
}

double mtbf_upper_bound(struct exposure exposure, double confidence)
{
    return 2 * exposure.unit_hours / chi_square_quantile(1 - confidence, 2 * (double)exposure.failures);
}

struct mtbf_result mtbf_judge(struct exposure all, struct exposure at_use, double confidence, double target_hours)
{
    struct mtbf_result result = {
        .unit_hours = all.unit_hours,
        .failures = all.failures,
        .confidence = confidence,
        .target_hours = target_hours,
        .estimate_hours = all.failures ? all.unit_hours / (double)all.failures : NAN,
        .lower_bound_hours = mtbf_lower_bound(all, confidence),
        .upper_bound_hours = mtbf_upper_bound(at_use, confidence),
        .two_sided_lower_hours = mtbf_lower_bound(all, (1 + confidence) / 2),
        .two_sided_upper_hours = mtbf_upper_bound(all, (1 + confidence) / 2),
        .failure_terminated_lower_hours =
            mtbf_lower_bound((struct exposure){all.unit_hours, all.failures - 1}, confidence),
        .more_unit_hours_needed = NAN,
    };

    if (isnan(target_hours))
        return result;
    double missing_hours = mtbf_unit_hours_to_show(target_hours, all.failures, confidence) - all.unit_hours;
    if (result.upper_bound_hours < target_hours) {
        result.verdict = VERDICT_REFUTED;
        /* Hot hours may already cover the total, so only hours at use can lift a refutation. */
        double upper_bound_per_hour = mtbf_upper_bound((struct exposure){1, at_use.failures}, confidence);
        missing_hours = fmax(missing_hours, target_hours / upper_bound_per_hour - at_use.unit_hours);
    } else {
        result.verdict = result.lower_bound_hours >= target_hours ? VERDICT_DEMONSTRATED : VERDICT_UNDECIDED;
    }
    result.more_unit_hours_needed = result.verdict == VERDICT_DEMONSTRATED ? 0 : fmax(missing_hours, 0);
    return result;
}
