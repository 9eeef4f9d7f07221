/* Lamp life from luminance readings: each lamp's projection, a distribution for each temperature, and a verdict. */
#pragma once

#include "stats/decay_curves.h"
#include "stats/lamp_verdict.h"

/* What a report shows beside its verdict, which depends on none of this. */
struct lamp_view {
    enum path path;
    bool curves;
};

struct lamp_options {
    struct lamp_terms terms;
    struct lamp_view view;
};

enum projection { PROJECTION_MADE = 1, PROJECTION_NOT_DIMMING, PROJECTION_TOO_FEW_READINGS, PROJECTION_STARTS_BEYOND };

struct lamp_projection {
    const char *unit;
    double temperature_c;
    int64_t readings;
    double last_hours, last_value;
    enum projection status;
    double life_hours, l70_hours, l50_hours;
    bool beyond_limit;
    double observed_crossing_hours, dead_by_hours;
    double exponential_life_hours, linear_life_hours, stretched_life_hours, stretched_exponent;
};

/* One exponential through a group's mean readings. */
struct mean_curve {
    double from_hours, to_hours, l70_hours, l50_hours;
};

struct lamp_group {
    double temperature_c;
    int64_t units, units_with_life;
    double test_hours;
    double l70_hours, l50_hours;
    struct mean_curve *mean_curve;
    struct fit_report *weibull, *lognormal;
};

struct lamp_arrhenius {
    double temperature_c;
    struct fit_report *weibull, *lognormal;
};

struct lamp_report {
    enum path path;
    double threshold;
    struct lamp_verdict verdict;
    LIST_OF(struct lamp_group) groups;
    struct lamp_arrhenius *arrhenius;
    LIST_OF(struct lamp_projection) units;
    LIST_OF(struct decay_curve) curves;
    text_list notes;
};

extern const struct shape lamp_view_shape, lamp_options_shape, lamp_projection_shape, lamp_report_shape;

/* The report is in the arena. Either all lamps have a temperature or none has. */
struct lamp_report lamp_life_analyse(struct arena *arena, lamp_list lamps, const struct lamp_options *options);
