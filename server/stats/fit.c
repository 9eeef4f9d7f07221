#include "stats/fit.h"

#include <math.h>

/* With a bin this wide in units of sigma, condensing errs by about 1e-11 of each term. */
#define WIDEST_BIN_SIGMAS 0.02

/* Some one time agrees with every unit, so the likelihood only grows as sigma shrinks to nothing. */
static bool is_degenerate(const struct sample *sample, enum family family)
{
    const struct life_totals *totals = &sample->totals;

    if (totals->failures == 0 || totals->latest_lower == 0)
        return true;
    return family != FAMILY_EXPONENTIAL && totals->latest_lower <= totals->earliest_upper;
}

/* The exponential's own estimate, as far as the sample's scale allows: at this b as many fail as did. */
static struct likelihood starting_point(const struct sample *sample, enum family family)
{
    double a = family == FAMILY_EXPONENTIAL ? sample->log_unit : 1;
    struct likelihood point = {.parameters[PARAMETER_A] = a};
    double sum = 0;

    for (enum censoring censoring = 0; censoring < CENSORING_COUNT; censoring++)
        LIST_EACH (observation, sample->observations[censoring])
            sum += observation->weight * exp(a * (observation->y - 1));
    double share = fmin(sample->totals.failures / sum, 1e6);
    point.parameters[PARAMETER_B] =
        a - (family == FAMILY_LOGNORMAL && share < 0.5 ? family_quantile(family, share) : log(share));
    likelihood_evaluate(sample, family, &point);
    return point;
}

static bool find_maximum(struct fit *fit)
{
    struct freedom freedom = likelihood_freedom(&fit->sample, fit->family, NAN);

    if (is_degenerate(&fit->sample, fit->family))
        return false;
    fit->maximum = starting_point(&fit->sample, fit->family);
    /* With only left and right censoring, a can come out at or below zero: the later inspections found no more. */
    return likelihood_maximise(&fit->sample, fit->family, &freedom, &fit->maximum) &&
           fit->maximum.parameters[PARAMETER_A] > 1e-8;
}

/* Of (offset + parameter) / a, in log time. */
static double se_of_ratio(const struct fit *fit, size_t parameter, double offset)
{
    struct freedom freedom = likelihood_freedom(&fit->sample, fit->family, NAN);
    double a = fit->maximum.parameters[PARAMETER_A];
    double gradient[MAX_PARAMETERS] = {[PARAMETER_A] = -(offset + fit->maximum.parameters[parameter]) / (a * a)};

    gradient[parameter] += 1 / a;
    return fit->sample.log_unit * sqrt(likelihood_variance(&fit->maximum, &freedom, gradient));
}

static void describe(struct fit *fit)
{
    const struct sample *sample = &fit->sample;
    const double *parameters = fit->maximum.parameters;

    fit->sigma = sample->log_unit / parameters[PARAMETER_A];
    fit->mu = sample->log_centre + fit->sigma * parameters[PARAMETER_B];
    fit->se_mu = se_of_ratio(fit, PARAMETER_B, 0);
    fit->se_sigma = se_of_ratio(fit, PARAMETER_A, 1); /* (1 + a) / a differs from 1 / a by a constant */
    for (enum stress stress = 0; stress < STRESS_COUNT; stress++)
        fit->coefficients[stress] = fit->se_coefficients[stress] = NAN;
    for (size_t i = 0; i < sample->stress_count; i++) {
        fit->coefficients[sample->stresses[i]] = fit->sigma * parameters[PARAMETER_C + i] / sample->stress_units[i];
        fit->se_coefficients[sample->stresses[i]] = se_of_ratio(fit, PARAMETER_C + i, 0) / sample->stress_units[i];
    }
    fit->loglik = fit->maximum.value - sample->log_exact_sum -
                  sample->totals.units_by_censoring[CENSORING_NONE] * log(sample->log_unit);
    fit->parameter_count = (fit->family == FAMILY_EXPONENTIAL ? 1 : 2) + sample->stress_count;
}

bool fit_life(struct arena *arena, const struct life_data *data, struct condition use, enum family family,
              struct fit *fit)
{
    *fit = (struct fit){family, sample_prepare(arena, data, use, true)};
    bool found = find_maximum(fit);

    if (fit->sample.bin_width > 0 && !is_degenerate(&fit->sample, family) &&
        !(found && fit->maximum.parameters[PARAMETER_A] * fit->sample.bin_width <= WIDEST_BIN_SIGMAS)) {
        fit->sample = sample_prepare(arena, data, use, false);
        found = find_maximum(fit);
    }
    if (found)
        describe(fit);
    return found && isfinite(fit->se_mu);
}

double fit_log_quantile(const struct fit *fit, double share)
{
    return fit->mu + fit->sigma * family_quantile(fit->family, share);
}

double fit_log_quantile_se(const struct fit *fit, double share)
{
    return se_of_ratio(fit, PARAMETER_B, family_quantile(fit->family, share));
}

double fit_share_failed(const struct fit *fit, double time)
{
    return family_probability(fit->family, (log(time) - fit->mu) / fit->sigma);
}

double fit_mean(const struct fit *fit)
{
    int sign;

    return exp(fit->mu +
               (fit->family == FAMILY_LOGNORMAL ? fit->sigma * fit->sigma / 2 : lgamma_r(1 + fit->sigma, &sign)));
}

double aicc_of(double loglik, double parameter_count, double units)
{
    double spare = units - parameter_count - 1;

    return spare > 0 ? -2 * loglik + 2 * parameter_count + 2 * parameter_count * (parameter_count + 1) / spare : NAN;
}
