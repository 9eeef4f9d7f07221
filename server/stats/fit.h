/* A life distribution fitted by maximum likelihood. With stresses, log life is linear in each one's term, sigma is the
 * same for all, and everything below is at the condition of use. */
#pragma once

#include "stats/likelihood.h"

struct fit {
    enum family family;
    struct sample sample;
    struct likelihood maximum;

    double mu, sigma; /* of log time */
    double se_mu, se_sigma;
    double coefficients[STRESS_COUNT], se_coefficients[STRESS_COUNT]; /* by stress; NAN where it is not fitted */
    double loglik;                                                    /* on the time scale */
    size_t parameter_count;
};

/* False where no finite maximum exists. The stresses that both `data` and `use` have are fitted. The fit keeps its own
 * copy of the data, in the arena. */
bool fit_life(struct arena *arena, const struct life_data *data, struct condition use, enum family family,
              struct fit *fit);

/* The log of the time by which this share has failed, and its standard error. */
double fit_log_quantile(const struct fit *fit, double share);
double fit_log_quantile_se(const struct fit *fit, double share);

double fit_share_failed(const struct fit *fit, double time);
double fit_mean(const struct fit *fit);

/* NAN where there are too few units for the parameters. */
double aicc_of(double loglik, double parameter_count, double units);
