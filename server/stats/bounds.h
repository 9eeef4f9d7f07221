/* One-sided confidence bounds on a B-life: the time by which a share of the units has failed. All are deterministic.
 * A `level` above one half gives a lower bound with that confidence, and one below it the upper bound at 1 - level.
 * A bound that does not exist is NAN. */
#pragma once

#include "stats/fit.h"

enum bound_method {
    BOUND_CONDITIONAL = 1,
    BOUND_TOLERANCE,
    BOUND_CHI_SQUARE,
    BOUND_CORRECTED_LR,
    BOUND_LR,
    BOUND_WEIBAYES,
};
extern const char *const bound_method_names[];

struct bound {
    double time;
    enum bound_method method;
    bool is_approximate; /* only large-sample theory stands behind it */
};

/* The bound that verdicts use: the exact one where there is one, else the more cautious of those below. */
struct bound bound_trusted(const struct fit *fit, double share, double level);

/* The share of units that the trusted bound cannot vouch for at `time`. */
double bound_share_failed(const struct fit *fit, double time, double level);

double bound_wald(const struct fit *fit, double share, double level);
double bound_likelihood_ratio(const struct fit *fit, double share, double level);

/* The likelihood ratio bound, moved outwards by the third-order correction of its signed root (r*) where that says so.
 */
double bound_corrected(const struct fit *fit, double share, double level);

/* Lawless's, for a Weibull with no stresses, right censoring only and at least two failures. */
double bound_conditional(const struct fit *fit, double share, double level);

/* From the noncentral t, for a lognormal with no censoring. */
double bound_tolerance(const struct fit *fit, double share, double level);
