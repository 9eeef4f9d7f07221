/* For the stats folder only: the likelihood of log T = mu + sigma W, and its maximum.
 *
 * With z = a y - b - c.x for the parameters (a, b, c...), where a is 1 / sigma in the sample's units, the
 * log-likelihood is concave under every kind of censoring. So Newton's method with a line search finds the one maximum
 * from any start, and where it does not settle there is none. */
#pragma once

#include "stats/sample.h"

enum family { FAMILY_WEIBULL = 1, FAMILY_LOGNORMAL, FAMILY_EXPONENTIAL };
extern const char *const family_names[];

enum { PARAMETER_A, PARAMETER_B, PARAMETER_C, MAX_PARAMETERS = PARAMETER_C + STRESS_COUNT };

/* A point of the parameter space, with the log-likelihood and its derivatives there. */
struct likelihood {
    double parameters[MAX_PARAMETERS];
    double value; /* on the sample's scale */
    double gradient[MAX_PARAMETERS];
    double hessian[MAX_PARAMETERS][MAX_PARAMETERS];
    double log_information; /* the log determinant of minus the Hessian within the directions that were free */
};

/* The directions in which the parameters may move. */
struct freedom {
    size_t count;
    double directions[MAX_PARAMETERS][MAX_PARAMETERS];
};

/* The quantile of W, and its distribution function. */
double family_quantile(enum family family, double probability);
double family_probability(enum family family, double z);

/* Every parameter, but for `a` in the exponential. With `held_y`, b follows a so that z stays the same at that y in the
 * condition of use; NAN holds nothing. */
struct freedom likelihood_freedom(const struct sample *sample, enum family family, double held_y);

/* Fills in the rest of `point` from its parameters. The value is -INFINITY outside the parameter space. */
void likelihood_evaluate(const struct sample *sample, enum family family, struct likelihood *point);

/* Moves an evaluated point to the maximum within `freedom`. False where there is none at finite parameters. */
bool likelihood_maximise(const struct sample *sample, enum family family, const struct freedom *freedom,
                         struct likelihood *point);

/* At a maximum, the variance of the linear function of the parameters that has this gradient. */
double likelihood_variance(const struct likelihood *point, const struct freedom *freedom, const double *gradient);
