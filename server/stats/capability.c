#include "stats/capability.h"

#include <math.h>

struct capability_indices capability_of(double mean, double sigma, double lsl, double usl)
{
    double reach = sigma > 0 ? 3 * sigma : NAN;
    double lower = (mean - lsl) / reach;
    double upper = (usl - mean) / reach;

    return (struct capability_indices){(usl - lsl) / (2 * reach), lower, upper, fmin(lower, upper)};
}
