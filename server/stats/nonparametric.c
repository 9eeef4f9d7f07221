#include "stats/nonparametric.h"

#include "stats/likelihood.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

static const struct field survival_step_fields[] = {
    {AS_NUMBER(struct survival_step, time)},
    {AS_NUMBER(struct survival_step, at_risk)},
    {AS_NUMBER(struct survival_step, failed)},
    {AS_NUMBER(struct survival_step, survival)},
    {AS_NUMBER(struct survival_step, se), .optional = true, .doc = "Greenwood's."},
    {AS_NUMBER(struct survival_step, lower), .optional = true, .doc = "Of the two-sided log-log band."},
    {AS_NUMBER(struct survival_step, upper), .optional = true},
    {0},
};
const struct shape survival_step_shape = {SHAPE_OF(survival_step)};

static const struct field turnbull_step_fields[] = {
    {AS_NUMBER(struct turnbull_step, from)},
    {AS_NUMBER(struct turnbull_step, to)},
    {AS_NUMBER(struct turnbull_step, probability), .doc = "Of failing between the two."},
    {AS_NUMBER(struct turnbull_step, survival), .doc = "Beyond `to`."},
    {0},
};
const struct shape turnbull_step_shape = {SHAPE_OF(turnbull_step)};

static const struct field plot_point_fields[] = {
    {AS_NUMBER(struct plot_point, time)},
    {AS_NUMBER(struct plot_point, probability), .doc = "The share failed."},
    {AS_NUMBER(struct plot_point, weibull_y), .doc = "Against log time, Weibull data lies on a line."},
    {AS_NUMBER(struct plot_point, lognormal_y), .doc = "Against log time, lognormal data lies on a line."},
    {0},
};
const struct shape plot_point_shape = {SHAPE_OF(plot_point)};

struct departure {
    double time, failed, withdrawn;
};

static int compare_departures(const void *a, const void *b)
{
    return COMPARE(((const struct departure *)a)->time, ((const struct departure *)b)->time);
}

static struct survival_step step_with_band(double time, double at_risk, double failed, double survival,
                                           double greenwood_sum, double z)
{
    struct survival_step step = {time, at_risk, failed, survival, NAN, NAN, NAN};

    if (survival > 0) {
        double spread = exp(z * sqrt(greenwood_sum) / -log(survival));
        step.se = survival * sqrt(greenwood_sum);
        step.lower = pow(survival, spread);
        step.upper = pow(survival, 1 / spread);
    }
    return step;
}

survival_curve kaplan_meier(struct arena *arena, const struct life_data *data, double confidence)
{
    struct arena *scratch = arena_new();
    LIST_OF(struct departure) departures = {0};
    survival_curve curve = {0};
    double z = gsl_cdf_ugaussian_Pinv((1 + confidence) / 2);
    double at_risk = 0;
    double survival = 1;
    double greenwood_sum = 0;

    for (size_t row = 0; row < data->row_count; row++) {
        double count = life_count(data, row);
        bool has_failed = life_censoring(data, row) == CENSORING_NONE;
        *LIST_ADD(scratch, departures) =
            (struct departure){data->lower[row], has_failed ? count : 0, has_failed ? 0 : count};
        at_risk += count;
    }
    LIST_SORT(departures, compare_departures);
    for (size_t i = 0; i < departures.count;) {
        struct departure all = {departures.items[i].time};
        for (; i < departures.count && departures.items[i].time == all.time; i++) {
            all.failed += departures.items[i].failed;
            all.withdrawn += departures.items[i].withdrawn;
        }
        if (all.failed > 0) {
            survival *= (at_risk - all.failed) / at_risk;
            greenwood_sum += all.failed / (at_risk * (at_risk - all.failed));
            *LIST_ADD(arena, curve) = step_with_band(all.time, at_risk, all.failed, survival, greenwood_sum, z);
        }
        at_risk -= all.failed + all.withdrawn;
    }
    arena_free(scratch);
    return curve;
}

static struct plot_point point_at(double time, double probability)
{
    return (struct plot_point){time, probability, family_quantile(FAMILY_WEIBULL, probability),
                               family_quantile(FAMILY_LOGNORMAL, probability)};
}

/* Johnson's adjusted ranks, and Benard's approximation of their medians. */
probability_plot plot_of_kaplan_meier(struct arena *arena, survival_curve curve, double units)
{
    probability_plot plot = {0};
    double rank = 0;

    LIST_EACH (step, curve) {
        rank += step->failed * (units + 1 - rank) / (step->at_risk + 1);
        *LIST_ADD(arena, plot) = point_at(step->time, (rank - 0.3) / (units + 0.4));
    }
    return plot;
}

probability_plot plot_of_turnbull(struct arena *arena, turnbull_curve curve)
{
    probability_plot plot = {0};

    LIST_EACH (step, curve)
        if (step->survival > 0) /* no probability paper reaches 100 % */
            *LIST_ADD(arena, plot) = point_at(step->to, 1 - step->survival);
    return plot;
}
