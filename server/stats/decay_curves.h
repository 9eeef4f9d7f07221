/* Each lamp's readings and fitted path, as points to draw. Results are in the arena. */
#pragma once

#include "stats/decay.h"

struct decay_curve {
    const char *unit;
    double temperature_c, dead_by_hours;
    readout_list readings, fitted;
};

extern const struct shape decay_curve_shape;

struct decay_curve decay_curve_of(struct arena *arena, const struct lamp *lamp, const struct path_fit *fit,
                                  double threshold);
