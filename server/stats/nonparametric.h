/* Survival curves that assume no distribution, and the points of a probability plot. Results are in the arena. */
#pragma once

#include "stats/life_data.h"

struct survival_step {
    double time, at_risk, failed;
    double survival, se, lower, upper;
};
typedef LIST_OF(struct survival_step) survival_curve;

/* A stretch of time in which some units failed, with nothing to say where in it. */
struct turnbull_step {
    double from, to;
    double probability, survival;
};
typedef LIST_OF(struct turnbull_step) turnbull_curve;

struct plot_point {
    double time, probability;
    double weibull_y, lognormal_y;
};
typedef LIST_OF(struct plot_point) probability_plot;

extern const struct shape survival_step_shape, turnbull_step_shape, plot_point_shape;

/* For exact and right-censored rows: a step at each failure time, with a two-sided log-log band. */
survival_curve kaplan_meier(struct arena *arena, const struct life_data *data, double confidence);

/* For any rows. False if the estimate did not settle. */
bool turnbull(struct arena *arena, const struct life_data *data, turnbull_curve *curve);

/* Median ranks, adjusted for the units that were withdrawn. */
probability_plot plot_of_kaplan_meier(struct arena *arena, survival_curve curve, double units);

/* The share failed at the end of each stretch. */
probability_plot plot_of_turnbull(struct arena *arena, turnbull_curve curve);
