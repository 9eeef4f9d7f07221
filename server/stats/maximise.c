/* Newton's method on the likelihood, within a subspace of its parameters. */
#include "stats/likelihood.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { MAX_ITERATIONS = 200, MAX_HALVINGS = 60 };

#define SETTLED_STEP 1e-9
#define LONGEST_STEP 30.0
/* A direction with less than this share of its curvature left is one in which the data says nothing. */
#define SINGULAR_SHARE 1e-13

struct freedom likelihood_freedom(const struct sample *sample, enum family family, double held_y)
{
    struct freedom freedom = {0};

    if (family != FAMILY_EXPONENTIAL) {
        freedom.directions[freedom.count][PARAMETER_A] = 1;
        freedom.directions[freedom.count++][PARAMETER_B] = isnan(held_y) ? 0 : held_y;
    }
    if (isnan(held_y))
        freedom.directions[freedom.count++][PARAMETER_B] = 1;
    for (size_t i = 0; i < sample->stress_count; i++)
        freedom.directions[freedom.count++][PARAMETER_C + i] = 1;
    return freedom;
}

static double dot(const double *a, const double *b)
{
    double sum = 0;

    for (size_t i = 0; i < MAX_PARAMETERS; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Solves (information + damping) * step = gradient within the freedom. Yields the information's log determinant, or NAN
 * where it is singular. */
static double newton_step(const struct likelihood *point, const struct freedom *freedom, const double *gradient,
                          double damping, double *step)
{
    double cells[MAX_PARAMETERS][MAX_PARAMETERS], diagonal[MAX_PARAMETERS], solution[MAX_PARAMETERS];
    gsl_matrix_view information =
        gsl_matrix_view_array_with_tda(cells[0], freedom->count, freedom->count, MAX_PARAMETERS);
    gsl_vector_view solved = gsl_vector_view_array(solution, freedom->count);
    double log_determinant = 0;

    for (size_t i = 0; i < freedom->count; i++) {
        double bent[MAX_PARAMETERS];
        for (size_t k = 0; k < MAX_PARAMETERS; k++)
            bent[k] = -dot(point->hessian[k], freedom->directions[i]);
        for (size_t j = 0; j < freedom->count; j++)
            cells[i][j] = dot(bent, freedom->directions[j]) + (i == j ? damping : 0);
        diagonal[i] = cells[i][i];
        solution[i] = dot(gradient, freedom->directions[i]);
    }
    if (gsl_linalg_cholesky_decomp1(&information.matrix) != GSL_SUCCESS ||
        gsl_linalg_cholesky_svx(&information.matrix, &solved.vector) != GSL_SUCCESS)
        return NAN;
    for (size_t i = 0; i < freedom->count; i++)
        log_determinant += cells[i][i] * cells[i][i] > SINGULAR_SHARE * diagonal[i] ? 2 * log(cells[i][i]) : NAN;
    for (size_t k = 0; k < MAX_PARAMETERS; k++) {
        step[k] = 0;
        for (size_t i = 0; i < freedom->count; i++)
            step[k] += solution[i] * freedom->directions[i][k];
    }
    return log_determinant;
}

static double longest_of(const double *vector)
{
    double longest = 0;

    for (size_t k = 0; k < MAX_PARAMETERS; k++)
        longest = fmax(longest, fabs(vector[k]));
    return longest;
}

static bool climb(const struct sample *sample, enum family family, const double *step, struct likelihood *point)
{
    double rounding = 1e-13 * (fabs(point->value) + sample->totals.units);
    double share = fmin(1, (LONGEST_STEP + 2 * longest_of(point->parameters)) / longest_of(step));

    for (int halving = 0; halving < MAX_HALVINGS; halving++) {
        struct likelihood trial = *point;
        for (size_t k = 0; k < MAX_PARAMETERS; k++)
            trial.parameters[k] += ldexp(share, -halving) * step[k];
        likelihood_evaluate(sample, family, &trial);
        if (trial.value >= point->value - rounding) {
            *point = trial;
            return true;
        }
    }
    return false;
}

bool likelihood_maximise(const struct sample *sample, enum family family, const struct freedom *freedom,
                         struct likelihood *point)
{
    point->log_information = 0;
    for (int iteration = 0; isfinite(point->value) && freedom->count; iteration++) {
        double step[MAX_PARAMETERS] = {0};
        double log_information = newton_step(point, freedom, point->gradient, 0, step);
        /* Far out in a tail the likelihood is all but flat, and a damped step leads back from there. */
        double damping = 1e-6 * (1 + longest_of(point->gradient) + fabs(point->hessian[PARAMETER_B][PARAMETER_B]));
        if (iteration == MAX_ITERATIONS ||
            (isnan(log_information) && isnan(newton_step(point, freedom, point->gradient, damping, step))))
            return false;

        bool is_settled = longest_of(step) <= SETTLED_STEP * (1 + longest_of(point->parameters));
        if (!climb(sample, family, step, point) && !is_settled)
            return false;
        point->log_information = log_information;
        if (is_settled)
            break;
    }
    return isfinite(point->value) && !isnan(point->log_information);
}

double likelihood_variance(const struct likelihood *point, const struct freedom *freedom, const double *gradient)
{
    double step[MAX_PARAMETERS] = {0};

    return isnan(newton_step(point, freedom, gradient, 0, step)) ? NAN : dot(gradient, step);
}
