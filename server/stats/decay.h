/* One lamp's readings, and the paths that are fitted through them. */
#pragma once

#include "common/shape.h"

/* A first reading up to this age stands for the new lamp. */
#define LATEST_FIRST_READING_HOURS 100.0

struct readout {
    double hours;
    double value; /* a ratio to the lamp's first luminance; above 0 */
};
typedef LIST_OF(struct readout) readout_list;

struct lamp {
    const char *unit;
    double temperature_c;  /* NAN where it is not recorded */
    readout_list readings; /* by hours */
    double lit_hours;      /* the last time at which it is known to have been lit */
    double dead_by_hours;  /* NAN unless it died; equal to `lit_hours` where the moment is known */
    bool start_in_doubt;   /* its values may not be ratios to the new lamp */
};
typedef LIST_OF(struct lamp) lamp_list;

/* The cautious path is the verdict's alone, and is not among those that a user may choose. */
enum path { PATH_EXPONENTIAL = 1, PATH_LINEAR, PATH_STRETCHED, PATH_CAUTIOUS };
extern const char *const path_names[], *const verdict_path_names[];

/* The value, or for the two exponentials its log, is intercept - (hours / hours_unit)^exponent * fall. */
struct path_fit {
    enum path path; /* 0 where there are too few readings */
    double intercept, fall, exponent, hours_unit;
    double squared_error; /* of the values */
};

int path_parameter_count(enum path path);

/* Unweighted least squares with a free intercept. A line needs readings at two times, the stretched path at four. */
struct path_fit path_fit_of(readout_list readings, enum path path);

/* The greatest exponent, up to 2, that the lamps may share at this confidence. Together they show a bend that is lost
 * in each one's noise. */
double greatest_shared_exponent(const readout_list *lamps, size_t lamp_count, double confidence);

/* The stretched path with that exponent. If that is under 1, the slowing is not trusted to go on, since a quick early
 * loss looks the same; the path is then an exponential through the second half of the test. */
struct path_fit cautious_fit_of(readout_list readings, double shared_exponent);

/* When the path reaches the threshold, which is from below if that is above 1. INFINITY if it heads away, and NAN if it
 * starts beyond it or was not fitted. */
double path_life(const struct path_fit *fit, double threshold);

/* When the readings first reach the threshold, interpolated; NAN if they do not. */
double observed_crossing(readout_list readings, double threshold);

bool is_past_threshold(double value, double threshold);
void readings_sort(readout_list *readings);
