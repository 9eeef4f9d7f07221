/* The bounds that are exact in small samples. Each averages a tail probability over what sigma may be, by the
 * trapezoid rule in the log of sigma, which for such smooth and fast-falling weights is good to rounding. */
#include "stats/bounds.h"

#include "stats/solve.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define NEGLIGIBLE_LOG_WEIGHT 30.0
#define FARTHEST_LOG_TIME 650.0

struct node {
    double factor; /* on the fit's own a, or on its sigma */
    double log_weight;
    double log_sum; /* for the Weibull: of exp(a y) over all units */
};

struct average {
    const struct fit *fit;
    double z, level;
    LIST_OF(struct node) nodes;
};

typedef struct node (*node_maker)(const struct fit *fit, double log_factor);

/* Outwards from the fit in both directions, until the weight is nothing. Weights end up relative to the greatest. */
static void lay_nodes(struct arena *arena, struct average *average, node_maker make, double step)
{
    double greatest = -INFINITY;

    for (int direction = -1; direction <= 1; direction += 2) {
        for (int i = direction > 0;; i++) {
            struct node node = make(average->fit, direction * i * step);
            if (!(node.log_weight > greatest - NEGLIGIBLE_LOG_WEIGHT))
                break;
            greatest = fmax(greatest, node.log_weight);
            *LIST_ADD(arena, average->nodes) = node;
        }
    }
    LIST_EACH (node, average->nodes)
        node->log_weight -= greatest;
}

static double mean_over_nodes(const struct average *average,
                              double (*tail)(const struct average *, const struct node *, double), double x)
{
    double sum = 0;
    double total = 0;

    LIST_EACH (node, average->nodes) {
        double weight = exp(node->log_weight);
        sum += weight * tail(average, node, x);
        total += weight;
    }
    return sum / total;
}

static struct node weibull_node(const struct fit *fit, double log_factor)
{
    const struct sample *sample = &fit->sample;
    double failures = sample->totals.failures;
    double a = fit->maximum.parameters[PARAMETER_A] * exp(log_factor);
    double latest = (log(sample->totals.latest_lower) - sample->log_centre) / sample->log_unit;
    double failure_sum = 0;
    double sum = 0;

    for (enum censoring censoring = CENSORING_NONE; censoring <= CENSORING_RIGHT; censoring++) {
        LIST_EACH (observation, sample->observations[censoring]) {
            sum += observation->weight * exp(a * (observation->y - latest));
            failure_sum += censoring == CENSORING_NONE ? observation->weight * (observation->y - latest) : 0;
        }
    }
    return (struct node){exp(log_factor), (failures - 1) * log_factor + a * failure_sum - failures * log(sum),
                         log(sum) + a * latest};
}

/* The chance that the B-life is below y, given this shape. */
static double weibull_tail(const struct average *average, const struct node *node, double y)
{
    double a = average->fit->maximum.parameters[PARAMETER_A] * node->factor;

    return gsl_cdf_gamma_Q(exp(fmin(average->z + node->log_sum - a * y, 30)), average->fit->sample.totals.failures, 1);
}

static double weibull_excess(double y, void *context)
{
    const struct average *average = context;

    return mean_over_nodes(average, weibull_tail, y) - (1 - average->level);
}

double bound_conditional(const struct fit *fit, double share, double level)
{
    const struct sample *sample = &fit->sample;
    struct average average = {fit, family_quantile(fit->family, share), level};

    if (fit->family != FAMILY_WEIBULL || sample->stress_count || !life_totals_are_exact(&sample->totals) ||
        sample->totals.failures < 2)
        return NAN;

    /* The tail turns more sharply than the weight, the further the B-life lies from where the failures are. */
    double sharpness = fmax(5, fabs(average.z - log(sample->totals.failures / sample->totals.units)));
    struct arena *arena = arena_new();
    lay_nodes(arena, &average, weibull_node, 0.4 / (sharpness * sqrt(sample->totals.failures)));
    double y =
        solve_rising(weibull_excess, &average, (fit_log_quantile(fit, share) - sample->log_centre) / sample->log_unit,
                     fit_log_quantile_se(fit, share) / sample->log_unit, FARTHEST_LOG_TIME / sample->log_unit);
    arena_free(arena);
    return exp(sample->log_centre + sample->log_unit * y);
}

static double degrees_of_freedom(const struct fit *fit)
{
    return fit->sample.totals.units - 1 - (double)fit->sample.stress_count;
}

/* The factor is the sample's deviation over the true one. */
static struct node normal_node(const struct fit *fit, double log_factor)
{
    return (struct node){exp(log_factor), degrees_of_freedom(fit) * (log_factor - expm1(2 * log_factor) / 2)};
}

/* The chance that mu - k * deviation is below the B-life, given this factor. */
static double normal_tail(const struct average *average, const struct node *node, double k)
{
    return gsl_cdf_ugaussian_P((k * node->factor + average->z) * average->fit->sigma / average->fit->se_mu);
}

static double normal_excess(double k, void *context)
{
    const struct average *average = context;

    return mean_over_nodes(average, normal_tail, k) - average->level;
}

double bound_tolerance(const struct fit *fit, double share, double level)
{
    const struct life_totals *totals = &fit->sample.totals;
    struct average average = {fit, family_quantile(fit->family, share), level};
    double degrees = degrees_of_freedom(fit);

    if (fit->family != FAMILY_LOGNORMAL || totals->units_by_censoring[CENSORING_NONE] != totals->units || degrees < 1)
        return NAN;

    struct arena *arena = arena_new();
    lay_nodes(arena, &average, normal_node, 0.2 / (fmax(2, fabs(average.z)) * sqrt(totals->units)));
    double k = solve_rising(normal_excess, &average, -average.z, fit_log_quantile_se(fit, share) / fit->sigma, 1e12);
    arena_free(arena);
    return exp(fit->mu - k * fit->sigma * sqrt(totals->units / degrees));
}
