/* Quantiles that can be trusted. GSL's own chi-square inverse aborts or is silently wrong at scattered degrees of
 * freedom, so these are solved here from its distribution functions. */
#pragma once

/* The x at which the chi-square distribution reaches `probability`; NAN for arguments out of range. */
double chi_square_quantile(double probability, double degrees_of_freedom);
