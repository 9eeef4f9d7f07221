/* The options and the report of stats/life.h, as they are read and written. */
#include "stats/life.h"

static const struct field life_options_fields[] = {
    {AS_NUMBER(struct life_options, confidence), .fallback = "0.9", .min = 0.5, .max = 0.9999,
     .doc = "Of the one-sided bounds and the two-sided bands."},
    {AS_TEXT(struct life_options, use), .optional = true,
     .doc = "The condition of use, as temperature_c=25,humidity_pct=50,voltage=3.3."},
    {AS_CHOICE(struct life_options, only, family_names), .optional = true,
     .doc = "Fit one distribution, and no curves."},
    {AS_NUMBERS(struct life_options, percentile), .optional = true, .min = 1e-6, .max = 99.9999, .max_items = 50,
     .doc = "A further B-life: 1 for B1."},
    {AS_NUMBERS(struct life_options, at), .optional = true, .min = 1e-100, .max = 1e100, .max_items = 20,
     .doc = "A time at which to give the reliability."},
    {AS_NUMBER(struct life_options, shape), .fallback = "2", .min = 0.1, .max = 50,
     .doc = "The shape that Weibayes assumes."},
    {0},
};
const struct shape life_options_shape = {SHAPE_OF(life_options)};

static const char *const status_names[] = {"ok", "no_failures", "no_finite_mle", NULL};

static const struct field ranked_fit_fields[] = {
    {AS_CHOICE(struct ranked_fit, distribution, family_names)},
    {AS_NUMBER(struct ranked_fit, aicc)},
    {AS_NUMBER(struct ranked_fit, delta), .doc = "Above the best. Under 2 is as good; over 10 is ruled out."},
    {0},
};
static const struct shape ranked_fit_shape = {SHAPE_OF(ranked_fit)};

static const struct field life_fits_fields[] = {
    {AS_CHOICE(struct life_fits, status, status_names), .doc = "Whether the data gives an estimate."},
    {AS_NUMBER(struct life_fits, failures)},
    {AS_POINTER(struct life_fits, weibull, fit_report)},
    {AS_POINTER(struct life_fits, lognormal, fit_report)},
    {AS_POINTER(struct life_fits, exponential, fit_report)},
    {AS_LIST(struct life_fits, ranking, ranked_fit), .doc = "By AICc, the best first."},
    {AS_POINTER(struct life_fits, weibayes, weibayes)},
    {AS_POINTER(struct life_fits, mtbf, mtbf_result),
     .doc = "Assumes a constant failure rate; in the data's unit of time."},
    {0},
};
static const struct shape life_fits_shape = {SHAPE_OF(life_fits)};

static const struct field life_curves_fields[] = {
    {AS_LIST(struct life_curves, kaplan_meier, survival_step), .doc = "Empty where failures lie in intervals."},
    {AS_LIST(struct life_curves, turnbull, turnbull_step), .doc = "Only where failures lie in intervals."},
    {AS_LIST(struct life_curves, probability_plot, plot_point)},
    {0},
};
static const struct shape life_curves_shape = {SHAPE_OF(life_curves)};

static const struct field cause_fits_fields[] = {
    {AS_TEXT(struct cause_fits, cause)},
    {AS_FLATTENED(struct cause_fits, fits, life_fits)},
    {0},
};
static const struct shape cause_fits_shape = {SHAPE_OF(cause_fits)};

static const struct field stress_cell_fields[] = {
    {AS_FLATTENED(struct stress_cell, condition, condition)},
    {AS_NUMBER(struct stress_cell, units)},
    {AS_NUMBER(struct stress_cell, failures)},
    {AS_NUMBER(struct stress_cell, acceleration_factor), .optional = true, .doc = "Over use, by the best fit."},
    {AS_FLATTENED(struct stress_cell, curves, life_curves)},
    {0},
};
static const struct shape stress_cell_shape = {SHAPE_OF(stress_cell)};

static const struct field life_report_fields[] = {
    {AS_NUMBER(struct life_report, units)},
    {AS_NUMBER(struct life_report, confidence)},
    {AS_POINTER(struct life_report, use, condition),
     .doc = "With stress columns, the condition that the fits are for."},
    {AS_FLATTENED(struct life_report, fits, life_fits)},
    {AS_LIST(struct life_report, by_cause, cause_fits), .doc = "Each with the other causes' failures as withdrawals."},
    {AS_TEXTS(struct life_report, notes)},
    {AS_FLATTENED(struct life_report, curves, life_curves)},
    {AS_LIST(struct life_report, cells, stress_cell), .doc = "With several conditions, the curves are here."},
    {0},
};
const struct shape life_report_shape = {SHAPE_OF(life_report)};
