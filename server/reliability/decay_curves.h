/* Each lamp's readings and fitted path, as points to draw. Results are in the arena. */
#pragma once

#include "stats/decay.h"

struct decay_curve {
    const char *unit;
    double temperature_c, dead_by_hours;
    readout_list readings, fitted;
};
typedef LIST_OF(struct decay_curve) decay_curve_list;

extern const struct shape decay_curve_shape;

decay_curve_list decay_curves_of(struct arena *arena, lamp_list lamps, double threshold);
