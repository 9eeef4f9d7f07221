#include "stats/likelihood.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_erf.h>
#include <math.h>
#include <string.h>

#define LOG_ROOT_TWO_PI 0.91893853320467274178

const char *const family_names[] = {"weibull", "lognormal", "exponential", NULL};

double family_quantile(enum family family, double probability)
{
    return family == FAMILY_LOGNORMAL ? gsl_cdf_ugaussian_Pinv(probability) : log(-log1p(-probability));
}

double family_probability(enum family family, double z)
{
    return family == FAMILY_LOGNORMAL ? gsl_cdf_ugaussian_P(z) : -expm1(-exp(z));
}

/* A log density or log probability, with its first two derivatives in z. */
struct term {
    double value, slope, curvature;
};

static struct term log_density(bool is_normal, double z)
{
    double e = is_normal ? 0 : exp(z);

    return is_normal ? (struct term){-z * z / 2 - LOG_ROOT_TWO_PI, -z, -1} : (struct term){z - e, 1 - e, -e};
}

static struct term log_survival(bool is_normal, double z)
{
    if (!is_normal) {
        double e = exp(z);
        return (struct term){-e, -e, -e};
    }
    double value = z < 0    ? log1p(-erfc(-z * M_SQRT1_2) / 2)
                   : z < 25 ? log(erfc(z * M_SQRT1_2) / 2)
                            : gsl_sf_log_erfc(z * M_SQRT1_2) - M_LN2;
    double hazard = z < 25 ? exp(log_density(true, z).value - value) : gsl_sf_hazard(z);
    return (struct term){value, -hazard, z < 1e4 ? -hazard * (hazard - z) : -1};
}

static struct term log_failure(bool is_normal, double z)
{
    if (is_normal) {
        struct term mirrored = log_survival(true, -z);
        return (struct term){mirrored.value, -mirrored.slope, mirrored.curvature};
    }
    double e = exp(z);
    if (e < 1e-5 || e > 700)
        return e < 1 ? (struct term){z - e / 2 + e * e / 24, 1 - e / 2 + e * e / 12, -e / 2 + e * e / 6}
                     : (struct term){0};
    double slope = e / expm1(e);
    return (struct term){e < 1 ? log(-expm1(-e)) : log1p(-exp(-e)), slope, slope * (1 - e - slope)};
}

struct accumulator {
    struct likelihood *point;
    size_t parameter_count;
};

/* Sets the derivative of z by each parameter, and yields z. */
static double z_of(const struct accumulator *sum, const struct observation *observation, double y, double *by)
{
    double z = 0;

    by[PARAMETER_A] = y;
    by[PARAMETER_B] = -1;
    for (size_t i = PARAMETER_C; i < sum->parameter_count; i++)
        by[i] = -observation->x[i - PARAMETER_C];
    for (size_t i = 0; i < sum->parameter_count; i++)
        z += sum->point->parameters[i] * by[i];
    return z;
}

static void add_term(const struct accumulator *sum, double weight, struct term term, const double *by)
{
    sum->point->value += weight * term.value;
    for (size_t i = 0; i < sum->parameter_count; i++) {
        sum->point->gradient[i] += weight * term.slope * by[i];
        for (size_t j = 0; j <= i; j++)
            sum->point->hessian[i][j] += weight * term.curvature * by[i] * by[j];
    }
}

/* The interval's probability is taken from whichever tail it lies in, so that it is never a difference of two ones. */
static void add_interval(const struct accumulator *sum, bool is_normal, const struct observation *observation)
{
    double by_low[MAX_PARAMETERS], by_high[MAX_PARAMETERS];
    double z_low = z_of(sum, observation, observation->y, by_low);
    double z_high = z_of(sum, observation, observation->y_upper, by_high);
    double width = z_high - z_low;

    if (width > 0 && width < 1e-5) { /* so narrow that the two ends would cancel: the density times the width */
        double a = sum->point->parameters[PARAMETER_A];
        double middle = z_of(sum, observation, (observation->y + observation->y_upper) / 2, by_low);
        add_term(sum, observation->weight, log_density(is_normal, middle), by_low);
        add_term(sum, observation->weight,
                 (struct term){log(a * (observation->y_upper - observation->y)), 1 / a, -1 / (a * a)},
                 (double[MAX_PARAMETERS]){[PARAMETER_A] = 1});
        return;
    }
    double outer = z_low > 0 ? log_survival(is_normal, z_low).value : log_failure(is_normal, z_high).value;
    double inner = z_low > 0 ? log_survival(is_normal, z_high).value : log_failure(is_normal, z_low).value;
    double log_probability = outer + log(-expm1(inner - outer));
    struct term low = log_density(is_normal, z_low);
    struct term high = log_density(is_normal, z_high);
    double low_share = exp(low.value - log_probability);
    double high_share = exp(high.value - log_probability);
    double by_both[MAX_PARAMETERS];

    for (size_t i = 0; i < sum->parameter_count; i++)
        by_both[i] = high_share * by_high[i] - low_share * by_low[i];
    add_term(sum, observation->weight, (struct term){log_probability, 1, -1}, by_both);
    add_term(sum, observation->weight, (struct term){.curvature = -low_share * low.slope}, by_low);
    if (high_share > 0)
        add_term(sum, observation->weight, (struct term){.curvature = high_share * high.slope}, by_high);
}

void likelihood_evaluate(const struct sample *sample, enum family family, struct likelihood *point)
{
    const struct accumulator sum = {point, PARAMETER_C + sample->stress_count};
    double exact_units = sample->totals.units_by_censoring[CENSORING_NONE];
    double a = point->parameters[PARAMETER_A];
    bool is_normal = family == FAMILY_LOGNORMAL;
    double by[MAX_PARAMETERS];

    point->value = 0;
    memset(point->gradient, 0, sizeof point->gradient);
    memset(point->hessian, 0, sizeof point->hessian);
    if (exact_units > 0)
        add_term(&sum, exact_units, (struct term){log(a), 1 / a, -1 / (a * a)},
                 (double[MAX_PARAMETERS]){[PARAMETER_A] = 1});
    LIST_EACH (exact, sample->observations[CENSORING_NONE])
        add_term(&sum, exact->weight, log_density(is_normal, z_of(&sum, exact, exact->y, by)), by);
    LIST_EACH (running, sample->observations[CENSORING_RIGHT])
        add_term(&sum, running->weight, log_survival(is_normal, z_of(&sum, running, running->y, by)), by);
    LIST_EACH (early, sample->observations[CENSORING_LEFT])
        add_term(&sum, early->weight, log_failure(is_normal, z_of(&sum, early, early->y, by)), by);
    LIST_EACH (interval, sample->observations[CENSORING_INTERVAL])
        add_interval(&sum, is_normal, interval);

    for (size_t i = 0; i < sum.parameter_count; i++)
        for (size_t j = 0; j < i; j++)
            point->hessian[j][i] = point->hessian[i][j];
    if (!isfinite(point->value))
        point->value = -INFINITY;
}
