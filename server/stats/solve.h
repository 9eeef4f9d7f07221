/* Finding where a monotone function of one number crosses zero. */
#pragma once

typedef double (*curve)(double x, void *context);

/* Walks from `start` in growing steps, the first being `step` (whose sign gives the direction), until the function
 * changes sign, and then closes in. NAN if it has not by `reach` from the start, or is NAN on the way. */
double solve_outwards(curve function, void *context, double start, double step, double reach);

/* For a function that rises with x, in whichever direction the zero lies. */
double solve_rising(curve function, void *context, double start, double step, double reach);
