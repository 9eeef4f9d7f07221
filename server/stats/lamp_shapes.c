/* The options and the report of stats/lamp_life.h, as they are read and written. */
#include "stats/lamp_life.h"

static bool check_options(const void *value, struct problem *problem)
{
    return ((const struct lamp_options *)value)->terms.threshold != 1 ||
           problem_field(problem, "threshold", "is 1; expected less for a falling value, or more for a rising one");
}

static const struct field lamp_terms_fields[] = {
    {AS_NUMBER(struct lamp_terms, threshold), .fallback = "0.5", .min = 0.001, .max = 10,
     .doc = "Life ends at this ratio to the first reading; above 1 for a value that rises."},
    {AS_NUMBER(struct lamp_terms, claim), .optional = true, .min = 1, .max = 1e9,
     .doc = "The claimed life in hours, for a verdict."},
    {AS_NUMBER(struct lamp_terms, percentile), .fallback = "10", .min = 0.01, .max = 99,
     .doc = "The B-life that is judged: 10 is B10."},
    {AS_NUMBER(struct lamp_terms, confidence), .fallback = "0.9", .min = 0.5, .max = 0.9999, .doc = "One-sided."},
    {AS_NUMBER(struct lamp_terms, use_temperature_c), .fallback = "25", .min = -100, .max = 200,
     .doc = "The temperature that the verdict is for."},
    {0},
};
static const struct shape lamp_terms_shape = {SHAPE_OF(lamp_terms)};

static const struct field lamp_view_fields[] = {
    {AS_CHOICE(struct lamp_view, path, path_names), .fallback = "exponential",
     .doc = "The path behind life_hours and the groups' fits; the verdict weighs all three."},
    {AS_BOOLEAN(struct lamp_view, curves), .optional = true,
     .doc = "Also give each lamp's readings and path as points to draw, in JSON."},
    {0},
};
const struct shape lamp_view_shape = {SHAPE_OF(lamp_view)};

static const struct field lamp_options_fields[] = {
    {AS_FLATTENED(struct lamp_options, terms, lamp_terms)},
    {AS_FLATTENED(struct lamp_options, view, lamp_view)},
    {0},
};
const struct shape lamp_options_shape = {SHAPE_OF(lamp_options), .check = check_options};

static const char *const projection_names[] = {"projected", "not_dimming", "too_few_readings", "starts_beyond", NULL};

#define PROJECTED(member) AS_NUMBER(struct lamp_projection, member), .optional = true

static const struct field lamp_projection_fields[] = {
    {AS_TEXT(struct lamp_projection, unit)},
    {PROJECTED(temperature_c)},
    {AS_CHOICE(struct lamp_projection, status, projection_names), .doc = "Why there is a life, or none."},
    {PROJECTED(life_hours), .doc = "By the chosen path alone: uncapped, and whatever was observed."},
    {AS_BOOLEAN(struct lamp_projection, beyond_limit), .doc = "That is more than six times the lamp's test."},
    {PROJECTED(l70_hours)},
    {PROJECTED(l50_hours)},
    {PROJECTED(observed_crossing_hours)},
    {PROJECTED(dead_by_hours)},
    {AS_INTEGER(struct lamp_projection, readings)},
    {PROJECTED(last_hours)},
    {PROJECTED(last_value)},
    {PROJECTED(exponential_life_hours)},
    {PROJECTED(linear_life_hours)},
    {PROJECTED(stretched_life_hours)},
    {PROJECTED(stretched_exponent)},
    {0},
};
const struct shape lamp_projection_shape = {SHAPE_OF(lamp_projection)};

static const struct field mean_curve_fields[] = {
    {AS_NUMBER(struct mean_curve, from_hours)},
    {AS_NUMBER(struct mean_curve, to_hours)},
    {AS_NUMBER(struct mean_curve, l70_hours), .optional = true},
    {AS_NUMBER(struct mean_curve, l50_hours), .optional = true},
    {0},
};
static const struct shape mean_curve_shape = {SHAPE_OF(mean_curve)};

static const struct field lamp_group_fields[] = {
    {AS_NUMBER(struct lamp_group, temperature_c), .optional = true},
    {AS_INTEGER(struct lamp_group, units)},
    {AS_INTEGER(struct lamp_group, units_with_life), .doc = "Those in the fits."},
    {AS_NUMBER(struct lamp_group, test_hours), .doc = "Of the last reading."},
    {AS_NUMBER(struct lamp_group, l70_hours), .optional = true, .doc = "The median lamp's, by the chosen path."},
    {AS_NUMBER(struct lamp_group, l50_hours), .optional = true},
    {AS_POINTER(struct lamp_group, mean_curve, mean_curve),
     .doc = "An exponential through the mean readings of the last 5,000 h, none before 1,000 h."},
    {AS_POINTER(struct lamp_group, weibull, fit_report)},
    {AS_POINTER(struct lamp_group, lognormal, fit_report)},
    {0},
};
static const struct shape lamp_group_shape = {SHAPE_OF(lamp_group)};

static const struct field lamp_arrhenius_fields[] = {
    {AS_NUMBER(struct lamp_arrhenius, temperature_c)},
    {AS_POINTER(struct lamp_arrhenius, weibull, fit_report)},
    {AS_POINTER(struct lamp_arrhenius, lognormal, fit_report)},
    {0},
};
static const struct shape lamp_arrhenius_shape = {SHAPE_OF(lamp_arrhenius)};

static const struct field path_standing_fields[] = {
    {AS_CHOICE(struct path_standing, path, verdict_path_names)},
    {AS_NUMBER(struct path_standing, rms_error), .optional = true, .doc = "Of the ratios, over all lamps."},
    {AS_NUMBER(struct path_standing, aicc_delta), .optional = true, .doc = "Above the best path."},
    {AS_BOOLEAN(struct path_standing, adequate)},
    {0},
};
static const struct shape path_standing_shape = {SHAPE_OF(path_standing)};

const char *const basis_names[] = {"at_use", "arrhenius", "hotter_without_credit", NULL};

static const struct field lamp_bound_fields[] = {
    {AS_CHOICE(struct lamp_bound, path, verdict_path_names)},
    {AS_CHOICE(struct lamp_bound, distribution, family_names)},
    {AS_CHOICE(struct lamp_bound, basis, basis_names), .doc = "How it gets to the temperature of use."},
    {AS_NUMBER(struct lamp_bound, estimate_hours), .optional = true},
    {AS_NUMBER(struct lamp_bound, lower_hours), .doc = "Uncapped."},
    {AS_NUMBER(struct lamp_bound, upper_hours), .optional = true},
    {AS_CHOICE(struct lamp_bound, method, bound_method_names)},
    {AS_NUMBER(struct lamp_bound, assumed_shape), .optional = true, .doc = "With Weibayes."},
    {AS_BOOLEAN(struct lamp_bound, approximate)},
    {AS_BOOLEAN(struct lamp_bound, adequate), .doc = "Both its path and its distribution are."},
    {0},
};
static const struct shape lamp_bound_shape = {SHAPE_OF(lamp_bound)};

static const struct field lamp_verdict_fields[] = {
    {AS_CHOICE(struct lamp_verdict, verdict, verdict_names), .optional = true},
    {AS_TEXT(struct lamp_verdict, statement), .doc = "The result in words."},
    {AS_TEXTS(struct lamp_verdict, missing), .doc = "What an undecided claim still needs."},
    {AS_NUMBER(struct lamp_verdict, claim_hours), .optional = true},
    {AS_NUMBER(struct lamp_verdict, percentile)},
    {AS_NUMBER(struct lamp_verdict, confidence)},
    {AS_NUMBER(struct lamp_verdict, use_temperature_c)},
    {AS_NUMBER(struct lamp_verdict, lower_bound_hours), .optional = true,
     .doc = "The lowest adequate bound, capped at the limit."},
    {AS_BOOLEAN(struct lamp_verdict, more_than), .doc = "The bound lies beyond the limit, which stands in for it."},
    {AS_NUMBER(struct lamp_verdict, projection_limit_hours), .doc = "Six times the test's length."},
    {AS_POINTER(struct lamp_verdict, decided_by, lamp_bound)},
    {AS_LIST(struct lamp_verdict, paths, path_standing)},
    {AS_LIST(struct lamp_verdict, bounds, lamp_bound), .doc = "How much the choice of path and distribution matters."},
    {0},
};
const struct shape lamp_verdict_shape = {SHAPE_OF(lamp_verdict)};

static const struct field lamp_report_fields[] = {
    {AS_FLATTENED(struct lamp_report, verdict, lamp_verdict)},
    {AS_NUMBER(struct lamp_report, threshold)},
    {AS_CHOICE(struct lamp_report, path, path_names), .doc = "Behind groups, arrhenius and units."},
    {AS_TEXTS(struct lamp_report, notes)},
    {AS_LIST(struct lamp_report, groups, lamp_group)},
    {AS_POINTER(struct lamp_report, arrhenius, lamp_arrhenius),
     .doc = "All groups together, at the temperature of use."},
    {AS_LIST(struct lamp_report, units, lamp_projection)},
    {AS_LIST(struct lamp_report, curves, decay_curve), .doc = "Empty unless asked for."},
    {0},
};
const struct shape lamp_report_shape = {SHAPE_OF(lamp_report)};
