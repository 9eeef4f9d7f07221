#include "stats/bounds.h"

#include "stats/solve.h"
#include "stats/special.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Beyond this the small-sample bounds differ from the likelihood ratio's by a few per cent of a standard error. */
#define MANY_FAILURES 2000.0

const char *const bound_method_names[] = {"conditional",      "tolerance", "chi_square", "corrected_likelihood_ratio",
                                          "likelihood_ratio", "weibayes",  NULL};

double bound_wald(const struct fit *fit, double share, double level)
{
    return exp(fit_log_quantile(fit, share) - gsl_cdf_ugaussian_Pinv(level) * fit_log_quantile_se(fit, share));
}

static bool is_beyond(double bound, double other, double level)
{
    return level > 0.5 ? bound < other : bound > other;
}

static double chi_square_bound(const struct life_totals *totals, double share, double level)
{
    return -log1p(-share) * 2 * totals->unit_time /
           chi_square_quantile(level, 2 * totals->failures + (level > 0.5 ? 2 : 0));
}

struct bound bound_trusted(const struct fit *fit, double share, double level)
{
    const struct life_totals *totals = &fit->sample.totals;
    bool is_plain = life_totals_are_exact(totals) && !fit->sample.stress_count;
    double tolerance = bound_tolerance(fit, share, level);

    if (!isnan(tolerance))
        return (struct bound){tolerance, BOUND_TOLERANCE};
    if (fit->family == FAMILY_EXPONENTIAL && is_plain)
        return (struct bound){chi_square_bound(totals, share, level), BOUND_CHI_SQUARE};

    struct bound bound = {bound_likelihood_ratio(fit, share, level), BOUND_LR, true};
    if (totals->failures > MANY_FAILURES || isnan(bound.time))
        return bound;
    double conditional = bound_conditional(fit, share, level);
    if (!isnan(conditional))
        return is_beyond(conditional, bound.time, level) ? (struct bound){conditional, BOUND_CONDITIONAL}
                                                         : (struct bound){bound.time, BOUND_LR};
    double corrected = bound_corrected(fit, share, level);
    return is_beyond(corrected, bound.time, level) ? (struct bound){corrected, BOUND_CORRECTED_LR, true} : bound;
}

struct inversion {
    const struct fit *fit;
    double log_time, level;
};

static double bound_beyond_time(double log_hazard, void *context)
{
    const struct inversion *inversion = context;
    double time = bound_trusted(inversion->fit, -expm1(-exp(log_hazard)), inversion->level).time;

    return (time > 0 ? fmin(log(time), 750) : -750) - inversion->log_time;
}

double bound_share_failed(const struct fit *fit, double time, double level)
{
    const double least = log(1e-12); /* log cumulative hazards, between which a share is neither 0 nor 1 */
    const double most = log(27.0);
    struct inversion inversion = {fit, log(time), level};
    double start = fmin(fmax(log(-log1p(-fit_share_failed(fit, time))), least), most);
    bool is_above = bound_beyond_time(start, &inversion) > 0;
    double log_hazard = solve_outwards(bound_beyond_time, &inversion, start, is_above ? -0.5 : 0.5,
                                       is_above ? start - least : most - start);

    return -expm1(-exp(isnan(log_hazard) ? (is_above ? least : INFINITY) : log_hazard));
}
