#include "stats/fit_report.h"

#include "stats/special.h"

#include <math.h>

static const struct field b_life_fields[] = {
    {AS_NUMBER(struct b_life, percentile), .doc = "The per cent of units failed."},
    {AS_NUMBER(struct b_life, estimate), .optional = true},
    {AS_NUMBER(struct b_life, lower), .optional = true, .doc = "The one-sided bound that verdicts use."},
    {AS_CHOICE(struct b_life, method, bound_method_names), .optional = true, .doc = "Of `lower`."},
    {AS_BOOLEAN(struct b_life, approximate), .doc = "No exact small-sample theory stands behind `lower`."},
    {AS_NUMBER(struct b_life, lower_wald), .optional = true, .doc = "For comparison; too high in small samples."},
    {AS_NUMBER(struct b_life, lower_lr), .optional = true, .doc = "For comparison; too high in small samples."},
    {AS_NUMBER(struct b_life, upper), .optional = true,
     .doc = "One-sided too, for the B-lives of a fit that were asked for. With `lower` it makes a plot's band."},
    {0},
};
const struct shape b_life_shape = {SHAPE_OF(b_life)};

static const struct field reliability_at_fields[] = {
    {AS_NUMBER(struct reliability_at, time)},
    {AS_NUMBER(struct reliability_at, estimate), .optional = true, .doc = "The share that survives to then."},
    {AS_NUMBER(struct reliability_at, lower), .doc = "One-sided, by the method of the B-lives."},
    {0},
};
static const struct shape reliability_at_shape = {SHAPE_OF(reliability_at)};

#define OPTIONAL(member) AS_NUMBER(struct fit_report, member), .optional = true

static const struct field fit_report_fields[] = {
    {OPTIONAL(shape)},
    {OPTIONAL(scale)},
    {OPTIONAL(se_shape)},
    {OPTIONAL(se_scale)},
    {AS_NUMBER(struct fit_report, mu), .doc = "The location of log time."},
    {AS_NUMBER(struct fit_report, sigma), .doc = "The scale of log time."},
    {OPTIONAL(se_mu)},
    {OPTIONAL(se_sigma)},
    {OPTIONAL(activation_energy_ev)},
    {OPTIONAL(se_activation_energy_ev)},
    {OPTIONAL(humidity_exponent)},
    {OPTIONAL(se_humidity_exponent)},
    {OPTIONAL(voltage_exponent)},
    {OPTIONAL(se_voltage_exponent)},
    {OPTIONAL(mean)},
    {OPTIONAL(median)},
    {AS_NUMBER(struct fit_report, loglik), .doc = "On the time scale."},
    {OPTIONAL(aicc)},
    {AS_STRUCT(struct fit_report, b10, b_life)},
    {AS_LIST(struct fit_report, b_lives, b_life), .optional = true, .doc = "Those that were asked for."},
    {AS_LIST(struct fit_report, reliability, reliability_at), .optional = true, .doc = "At the times asked for."},
    {0},
};
const struct shape fit_report_shape = {SHAPE_OF(fit_report), .omits_absent = true};

static const struct field weibayes_fields[] = {
    {AS_NUMBER(struct weibayes, shape), .doc = "Assumed."},
    {AS_NUMBER(struct weibayes, scale), .optional = true},
    {AS_NUMBER(struct weibayes, scale_lower), .optional = true},
    {AS_STRUCT(struct weibayes, b10, b_life)},
    {AS_LIST(struct weibayes, b_lives, b_life)},
    {AS_LIST(struct weibayes, reliability, reliability_at)},
    {0},
};
const struct shape weibayes_shape = {SHAPE_OF(weibayes)};

static struct b_life b_life_of(const struct fit *fit, double percentile, double confidence)
{
    double share = percentile / 100;
    struct bound bound = bound_trusted(fit, share, confidence);

    return (struct b_life){
        .percentile = percentile,
        .estimate = exp(fit_log_quantile(fit, share)),
        .lower = bound.time,
        .method = isnan(bound.time) ? 0 : bound.method,
        .approximate = bound.is_approximate,
        .lower_wald = bound_wald(fit, share, confidence),
        .lower_lr = bound.method == BOUND_LR ? bound.time : bound_likelihood_ratio(fit, share, confidence),
        .upper = NAN,
    };
}

struct fit_report *fit_report_of(struct arena *arena, const struct fit *fit, const struct fit_questions *questions)
{
    struct fit_report *report = arena_alloc(arena, sizeof *report);
    double if_weibull = fit->family == FAMILY_WEIBULL ? 1 : NAN;

    *report = (struct fit_report){
        .shape = if_weibull / fit->sigma,
        .scale = if_weibull * exp(fit->mu),
        .se_shape = if_weibull * fit->se_sigma / (fit->sigma * fit->sigma),
        .se_scale = if_weibull * fit->se_mu * exp(fit->mu),
        .mu = fit->mu,
        .sigma = fit->sigma,
        .se_mu = fit->se_mu,
        .se_sigma = fit->family == FAMILY_EXPONENTIAL ? NAN : fit->se_sigma,
        .activation_energy_ev = fit->coefficients[STRESS_TEMPERATURE],
        .se_activation_energy_ev = fit->se_coefficients[STRESS_TEMPERATURE],
        .humidity_exponent = fit->coefficients[STRESS_HUMIDITY],
        .se_humidity_exponent = fit->se_coefficients[STRESS_HUMIDITY],
        .voltage_exponent = fit->coefficients[STRESS_VOLTAGE],
        .se_voltage_exponent = fit->se_coefficients[STRESS_VOLTAGE],
        .mean = fit_mean(fit),
        .median = exp(fit_log_quantile(fit, 0.5)),
        .loglik = fit->loglik,
        .aicc = aicc_of(fit->loglik, (double)fit->parameter_count, fit->sample.totals.units),
        .b10 = b_life_of(fit, 10, questions->confidence),
    };
    LIST_EACH (percentile, questions->percentiles) {
        struct b_life life = b_life_of(fit, *percentile, questions->confidence);
        life.upper = bound_trusted(fit, *percentile / 100, 1 - questions->confidence).time;
        *LIST_ADD(arena, report->b_lives) = life;
    }
    LIST_EACH (time, questions->times)
        *LIST_ADD(arena, report->reliability) = (struct reliability_at){
            *time, 1 - fit_share_failed(fit, *time), 1 - bound_share_failed(fit, *time, questions->confidence)};
    return report;
}

struct b_life weibayes_b_life(const struct weibayes *weibayes, double percentile)
{
    double of_scale = pow(-log1p(-percentile / 100), 1 / weibayes->shape);

    return (struct b_life){percentile,     weibayes->scale * of_scale, weibayes->scale_lower * of_scale,
                           BOUND_WEIBAYES, .lower_wald = NAN,          .lower_lr = NAN,
                           .upper = NAN};
}

struct weibayes *weibayes_of(struct arena *arena, const struct life_data *data, double shape,
                             const struct fit_questions *questions)
{
    struct life_totals totals = life_totals_of(data);
    double sum = 0; /* in units of the longest time, so that no power overflows */

    if (totals.latest_lower == 0)
        return NULL;
    for (size_t row = 0; row < data->row_count; row++) {
        double time = life_count(data, row) > 0 ? data->lower[row] / totals.latest_lower : 0;
        sum += life_count(data, row) * (shape == 2 ? time * time : pow(time, shape));
    }

    struct weibayes *weibayes = arena_alloc(arena, sizeof *weibayes);
    weibayes->shape = shape;
    weibayes->scale = totals.failures > 0 ? totals.latest_lower * pow(sum / totals.failures, 1 / shape) : NAN;
    weibayes->scale_lower =
        totals.latest_lower *
        pow(2 * sum / chi_square_quantile(questions->confidence, 2 * totals.failures + 2), 1 / shape);
    weibayes->b10 = weibayes_b_life(weibayes, 10);
    LIST_EACH (percentile, questions->percentiles)
        *LIST_ADD(arena, weibayes->b_lives) = weibayes_b_life(weibayes, *percentile);
    LIST_EACH (time, questions->times)
        *LIST_ADD(arena, weibayes->reliability) = (struct reliability_at){
            *time, exp(-pow(*time / weibayes->scale, shape)), exp(-pow(*time / weibayes->scale_lower, shape))};
    return weibayes;
}
