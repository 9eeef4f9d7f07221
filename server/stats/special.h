/* Distribution functions that can be trusted. GSL's own chi-square inverse aborts or is silently wrong at scattered
 * degrees of freedom, so it is solved for here. */
#pragma once

#include <stdint.h>

/* The x at which the chi-square distribution reaches `probability`; NAN for arguments out of range. */
double chi_square_quantile(double probability, double degrees_of_freedom);

/* The chance of no more than `count` events. These sum term by term, so they take time in proportion to it. */
double poisson_at_most(int64_t count, double mean);
double binomial_at_most(int64_t count, double trials, double probability);
