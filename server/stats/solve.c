#include "stats/solve.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

enum { MAX_ITERATIONS = 200 };

static double close_in(curve function, void *context, double low, double high, double tolerance)
{
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_function wrapped = {function, context};
    int status = solver ? gsl_root_fsolver_set(solver, &wrapped, low, high) : GSL_ENOMEM;
    double root = NAN;

    for (int i = 0; status == GSL_SUCCESS && i < MAX_ITERATIONS && isnan(root); i++) {
        status = gsl_root_fsolver_iterate(solver);
        if (status == GSL_SUCCESS &&
            gsl_root_test_interval(gsl_root_fsolver_x_lower(solver), gsl_root_fsolver_x_upper(solver), tolerance,
                                   1e-14) == GSL_SUCCESS)
            root = gsl_root_fsolver_root(solver);
    }
    gsl_root_fsolver_free(solver);
    return root;
}

double solve_outwards(curve function, void *context, double start, double step, double reach)
{
    double tolerance = 1e-11 * fabs(step);
    double near = start;
    double near_value = function(near, context);

    if (near_value == 0)
        return start;
    for (int i = 0; i < MAX_ITERATIONS && !isnan(near_value) && fabs(near - start) < reach; i++) {
        double far = start + copysign(fmin(fabs(near + step - start), reach), step);
        double far_value = function(far, context);
        if (far_value * near_value <= 0)
            return close_in(function, context, fmin(near, far), fmax(near, far), tolerance);
        near = far;
        near_value = far_value;
        step *= 2;
    }
    return NAN;
}

double solve_rising(curve function, void *context, double start, double step, double reach)
{
    return solve_outwards(function, context, start, function(start, context) > 0 ? -step : step, reach);
}
