#include "stats/decay_curves.h"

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
     .doc = "The chosen path, up to the threshold or as far as a projection is trusted."},
    {0},
};
const struct shape decay_curve_shape = {SHAPE_OF(decay_curve)};

struct decay_curve decay_curve_of(struct arena *arena, const struct lamp *lamp, const struct path_fit *fit,
                                  double threshold)
{
    struct decay_curve curve = {lamp->unit, lamp->temperature_c, lamp->dead_by_hours, lamp->readings};
    double end_hours = fmin(path_life(fit, threshold), TRUSTED_MULTIPLE * lamp_test_hours(lamp));

    for (int i = 0; fit->path && i <= FITTED_STEPS; i++) {
        double hours = fmin(end_hours, lamp->dead_by_hours) * i / FITTED_STEPS;
        double level = fit->intercept - pow(hours / fit->hours_unit, fit->exponent) * fit->fall;
        *LIST_ADD(arena, curve.fitted) = (struct readout){hours, fit->path == PATH_LINEAR ? level : exp(level)};
    }
    return curve;
}
