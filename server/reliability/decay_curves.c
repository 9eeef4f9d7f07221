#include "reliability/decay_curves.h"

#include "stats/lamp_verdict.h"

#include <math.h>

enum { FITTED_STEPS = 12 };

static const struct field readout_fields[] = {
    {AS_NUMBER(struct readout, hours)},
    {AS_NUMBER(struct readout, value), .doc = "A ratio to the lamp's first luminance."},
    {0},
};
static const struct shape readout_shape = {SHAPE_OF(readout)};

static const struct field decay_curve_fields[] = {
    {AS_TEXT(struct decay_curve, unit)},
    {AS_NUMBER(struct decay_curve, temperature_c), .optional = true},
    {AS_NUMBER(struct decay_curve, dead_by_hours), .optional = true},
    {AS_LIST(struct decay_curve, readings, readout)},
    {AS_LIST(struct decay_curve, fitted, readout),
     .doc = "The exponential path, up to the threshold or as far as a projection is trusted."},
    {0},
};
const struct shape decay_curve_shape = {SHAPE_OF(decay_curve)};

static readout_list fitted_points(struct arena *arena, const struct lamp *lamp, double threshold)
{
    struct path_fit fit = path_fit_of(lamp->readings, PATH_EXPONENTIAL);
    double end_hours = fmin(path_life(&fit, threshold), TRUSTED_MULTIPLE * lamp_test_hours(lamp));
    readout_list points = {0};

    for (int i = 0; fit.path && i <= FITTED_STEPS; i++) {
        double hours = fmin(end_hours, lamp->dead_by_hours) * i / FITTED_STEPS;
        *LIST_ADD(arena, points) = (struct readout){hours, exp(fit.intercept - hours / fit.hours_unit * fit.fall)};
    }
    return points;
}

decay_curve_list decay_curves_of(struct arena *arena, lamp_list lamps, double threshold)
{
    decay_curve_list curves = {0};

    LIST_EACH (lamp, lamps)
        *LIST_ADD(arena, curves) = (struct decay_curve){lamp->unit, lamp->temperature_c, lamp->dead_by_hours,
                                                        lamp->readings, fitted_points(arena, lamp, threshold)};
    return curves;
}
