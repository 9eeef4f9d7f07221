#include "stats/special.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <math.h>

/* Beyond this GSL's incomplete gamma function loses digits, while the expansion is good to 1e-12. */
#define EXPANSION_FROM_DEGREES 2000.0

/* GSL's default on an error is abort(). Every result is checked instead. */
__attribute__((constructor)) static void silence_gsl(void)
{
    gsl_set_error_handler_off();
}

/* Cornish and Fisher's expansion. */
static double expanded_quantile(double z, double degrees)
{
    double root = sqrt(2 * degrees);
    double z2 = z * z;

    return degrees + root * z + 2 * (z2 - 1) / 3 + z * (z2 - 7) / (9 * root) -
           (6 * z2 * z2 + 14 * z2 - 32) / (405 * degrees) +
           z * (9 * z2 * z2 + 256 * z2 - 433) / (4860 * degrees * root) +
           (12 * z2 * z2 * z2 - 243 * z2 * z2 - 923 * z2 + 1472) / (25515 * degrees * degrees);
}

double chi_square_quantile(double probability, double degrees_of_freedom)
{
    if (!(probability > 0 && probability < 1 && degrees_of_freedom > 0))
        return NAN;
    if (degrees_of_freedom >= EXPANSION_FROM_DEGREES)
        return expanded_quantile(gsl_cdf_ugaussian_Pinv(probability), degrees_of_freedom);

    double log_low = -700;
    double log_high = log(2 * degrees_of_freedom + 200);
    for (int step = 0; step < 64; step++) {
        double log_middle = (log_low + log_high) / 2;
        double x = exp(log_middle);
        double excess = probability < 0.5 ? gsl_cdf_chisq_P(x, degrees_of_freedom) - probability
                                          : (1 - probability) - gsl_cdf_chisq_Q(x, degrees_of_freedom);
        if (isnan(excess))
            return NAN;
        *(excess < 0 ? &log_low : &log_high) = log_middle;
    }
    return exp((log_low + log_high) / 2);
}

double poisson_at_most(int64_t count, double mean)
{
    double log_term = -mean;
    double sum = 0;

    for (int64_t k = 0; k <= count; k++) {
        sum += exp(log_term);
        log_term += log(mean / (double)(k + 1));
    }
    return fmin(sum, 1);
}

double binomial_at_most(int64_t count, double trials, double probability)
{
    if ((double)count >= trials || probability >= 1)
        return (double)count >= trials;

    double log_term = trials * log1p(-probability);
    double log_odds = log(probability) - log1p(-probability);
    double sum = 0;
    for (int64_t k = 0; k <= count; k++) {
        sum += exp(log_term);
        log_term += log_odds + log((trials - (double)k) / (double)(k + 1));
    }
    return fmin(sum, 1);
}
