/* What a station reports of a test that counts something. Counts are totals since the run's start, so that a report
 * that is entered twice adds nothing. */
#pragma once

#include "common/shape.h"

enum axis { AXIS_X = 1, AXIS_Y, AXIS_Z };
enum side { SIDE_FIRST = 1, SIDE_LAST = 6 };
enum discharge { DISCHARGE_CONTACT = 1, DISCHARGE_AIR };

struct progress_report {
    int64_t cycles;
    enum axis axis;
    double minutes;
    enum side side;
    int64_t pulses;
    double acceleration_g;
    enum discharge discharge;
    double kv;
    const char *performance_class;
};

extern const struct shape progress_report_shape;

/* The field that says what kind of report it is: cycles, axis, side or discharge. NULL for an empty one. */
const char *progress_measure(const struct progress_report *report);

/* "30 minutes on axis x" */
const char *progress_text(struct arena *arena, const struct progress_report *report);
