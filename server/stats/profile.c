/* The bounds that come from the profile likelihood of a B-life. */
#include "stats/bounds.h"

#include "stats/solve.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define FARTHEST_LOG_TIME 650.0

struct profile {
    const struct fit *fit;
    double z;          /* of the B-life, in the family's own distribution */
    double estimate_y; /* the B-life, and its standard error, on the sample's scale */
    double se_y;
    double wanted_root;
};

static struct profile profile_of(const struct fit *fit, double share, double level)
{
    const struct sample *sample = &fit->sample;

    return (struct profile){fit, family_quantile(fit->family, share),
                            (fit_log_quantile(fit, share) - sample->log_centre) / sample->log_unit,
                            fit_log_quantile_se(fit, share) / sample->log_unit, gsl_cdf_ugaussian_Pinv(level)};
}

/* The fit's own parameters with sigma widened by 2^doublings, and b set so that the B-life is at `y`. */
static struct likelihood widened(const struct profile *profile, double y, int doublings)
{
    struct likelihood point = profile->fit->maximum;

    for (size_t i = 0; i < MAX_PARAMETERS; i++)
        point.parameters[i] = ldexp(point.parameters[i], -doublings);
    point.parameters[PARAMETER_B] = point.parameters[PARAMETER_A] * y - profile->z;
    likelihood_evaluate(&profile->fit->sample, profile->fit->family, &point);
    return point;
}

/* The best fit whose B-life is at `y`. Far from the estimate the fit's own sigma would overflow, so a wider one starts.
 */
static bool best_with_b_life(const struct profile *profile, double y, struct likelihood *point)
{
    const struct fit *fit = profile->fit;
    struct freedom freedom = likelihood_freedom(&fit->sample, fit->family, y);

    *point = widened(profile, y, 0);
    for (int doublings = 1; fit->family != FAMILY_EXPONENTIAL && doublings < 60; doublings++) {
        struct likelihood wider = widened(profile, y, doublings);
        if (isfinite(point->value) && wider.value <= point->value)
            break;
        *point = wider;
    }
    return likelihood_maximise(&fit->sample, fit->family, &freedom, point);
}

static double signed_root(const struct profile *profile, double y, const struct likelihood *point)
{
    return copysign(sqrt(fmax(2 * (profile->fit->maximum.value - point->value), 0)), profile->estimate_y - y);
}

static double root_excess(double y, void *context)
{
    const struct profile *profile = context;
    struct likelihood point;

    if (y == profile->estimate_y)
        return -profile->wanted_root;
    if (!best_with_b_life(profile, y, &point))
        return NAN;
    /* Without exact failures a may pass through zero, where the best that a real distribution can do is at a = 0. */
    if (point.parameters[PARAMETER_A] < 0) {
        struct freedom freedom = likelihood_freedom(&profile->fit->sample, FAMILY_EXPONENTIAL, y);
        point = widened(profile, y, 2000);
        likelihood_maximise(&profile->fit->sample, profile->fit->family, &freedom, &point);
    }
    return signed_root(profile, y, &point) - profile->wanted_root;
}

/* DiCiccio and Martin's r*, under the prior 1 / sigma, with which it follows the exact conditional bound of complete
 * data to third order. */
static double corrected_root_excess(double y, void *context)
{
    const struct profile *profile = context;
    const struct fit *fit = profile->fit;
    struct likelihood at_estimate, point;

    if (!best_with_b_life(profile, profile->estimate_y, &at_estimate) || !best_with_b_life(profile, y, &point))
        return NAN;
    double a = point.parameters[PARAMETER_A];
    double root = signed_root(profile, y, &point);
    double score = point.gradient[PARAMETER_B] * a * profile->se_y;
    double log_prior_ratio = (double)(1 + fit->sample.stress_count) * log(a / at_estimate.parameters[PARAMETER_A]);
    double log_ratio = log(score / root) + (point.log_information - at_estimate.log_information) / 2 + log_prior_ratio;

    return root + log_ratio / root - profile->wanted_root;
}

static double solve_for_time(struct profile *profile, curve excess, double from_y, double step_in_se)
{
    const struct sample *sample = &profile->fit->sample;
    double y = solve_outwards(excess, profile, from_y, -copysign(step_in_se * profile->se_y, profile->wanted_root),
                              FARTHEST_LOG_TIME / sample->log_unit);

    return exp(sample->log_centre + sample->log_unit * y);
}

double bound_likelihood_ratio(const struct fit *fit, double share, double level)
{
    struct profile profile = profile_of(fit, share, level);

    return solve_for_time(&profile, root_excess, profile.estimate_y, 0.6 * fabs(profile.wanted_root));
}

double bound_corrected(const struct fit *fit, double share, double level)
{
    struct profile profile = profile_of(fit, share, level);
    double plain = bound_likelihood_ratio(fit, share, level);
    double plain_y = (log(plain) - fit->sample.log_centre) / fit->sample.log_unit;

    if (!(plain > 0) || fabs(profile.wanted_root) < 0.05) /* the correction divides by the root */
        return plain;
    double excess = corrected_root_excess(plain_y, &profile);
    return excess * profile.wanted_root >= 0 ? plain : solve_for_time(&profile, corrected_root_excess, plain_y, 0.3);
}
