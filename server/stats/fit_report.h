/* A fit as it is reported: its parameters in the family's own terms, and its B-lives with their bounds. */
#pragma once

#include "stats/bounds.h"

typedef LIST_OF(double) number_list;

struct b_life {
    double percentile, estimate, lower;
    enum bound_method method;
    bool approximate;
    double lower_wald, lower_lr, upper;
};

struct reliability_at {
    double time, estimate, lower;
};

/* What is not a parameter of the family, or of the stresses, is NAN. */
struct fit_report {
    double shape, scale, se_shape, se_scale;
    double mu, sigma, se_mu, se_sigma;
    double activation_energy_ev, se_activation_energy_ev;
    double humidity_exponent, se_humidity_exponent;
    double voltage_exponent, se_voltage_exponent;
    double mean, median, loglik, aicc;
    struct b_life b10;
    LIST_OF(struct b_life) b_lives;
    LIST_OF(struct reliability_at) reliability;
};

/* What to report of each fit beyond its parameters and B10. */
struct fit_questions {
    double confidence;
    number_list percentiles, times;
};

/* A Weibull of an assumed shape, for data with too few failures to show one. */
struct weibayes {
    double shape, scale, scale_lower;
    struct b_life b10;
    LIST_OF(struct b_life) b_lives;
    LIST_OF(struct reliability_at) reliability;
};

extern const struct shape b_life_shape, fit_report_shape, weibayes_shape;

struct fit_report *fit_report_of(struct arena *arena, const struct fit *fit, const struct fit_questions *questions);

/* A failure in an interval is put at its start. NULL where no unit has any time. */
struct weibayes *weibayes_of(struct arena *arena, const struct life_data *data, double shape,
                             const struct fit_questions *questions);

struct b_life weibayes_b_life(const struct weibayes *weibayes, double percentile);
