#include "stats/design.h"

#include "stats/mtbf.h"
#include "stats/solve.h"
#include "stats/special.h"

#include <inttypes.h>
#include <math.h>

#define MOST_UNITS 1e12
#define HOURS .min = 0.001, .max = 1e12
#define ACCELERATION .fallback = "1", .min = 0.001, .max = 1e6, .doc = "The hours of use that one test hour stands for."

static const struct field design_terms_fields[] = {
    {AS_NUMBER(struct design_terms, confidence), .fallback = "0.9", .min = 0.5, .max = 0.999999, .doc = "One-sided."},
    {AS_INTEGER(struct design_terms, failures), .fallback = "0", .max = 10000,
     .doc = "The most failures that still pass."},
    {0},
};
static const struct shape design_terms_shape = {SHAPE_OF(design_terms)};

static const struct field design_size_fields[] = {
    {AS_INTEGER(struct design_size, units), .optional = true, .min = 1, .max = 1e9,
     .doc = "The panels at hand; gives the hours."},
    {AS_NUMBER(struct design_size, hours), .optional = true, HOURS, .doc = "The hours at hand; gives the panels."},
    {0},
};

static bool check_size(const void *value, struct problem *problem)
{
    const struct design_size *size = value;

    return size->units == NO_INTEGER || isnan(size->hours) ||
           problem_field(problem, "hours",
                         "is given beside units; expected one of them, since the other is the answer");
}

static const struct shape design_size_shape = {SHAPE_OF(design_size), .check = check_size};

static const struct field mtbf_question_fields[] = {
    {AS_NUMBER(struct mtbf_question, target), HOURS, .doc = "The MTBF to show, in hours."},
    {AS_FLATTENED(struct mtbf_question, terms, design_terms)},
    {AS_FLATTENED(struct mtbf_question, size, design_size)},
    {AS_NUMBER(struct mtbf_question, acceleration), ACCELERATION},
    {AS_NUMBER(struct mtbf_question, true_mtbf), .optional = true, HOURS,
     .doc = "For the chance of passing. Default: twice the target."},
    {0},
};
const struct shape mtbf_question_shape = {SHAPE_OF(mtbf_question)};

static const struct field b_life_question_fields[] = {
    {AS_NUMBER(struct b_life_question, target), HOURS, .doc = "The B-life to show, in hours."},
    {AS_NUMBER(struct b_life_question, percentile), .fallback = "10", .min = 0.0001, .max = 99, .doc = "10 is B10."},
    {AS_NUMBER(struct b_life_question, shape), .fallback = "2", .min = 0.1, .max = 50,
     .doc = "The Weibull shape, assumed."},
    {AS_FLATTENED(struct b_life_question, terms, design_terms)},
    {AS_FLATTENED(struct b_life_question, size, design_size)},
    {AS_NUMBER(struct b_life_question, acceleration), ACCELERATION},
    {AS_NUMBER(struct b_life_question, true_life), .optional = true, HOURS,
     .doc = "For the chance of passing. Default: twice the target."},
    {0},
};
const struct shape b_life_question_shape = {SHAPE_OF(b_life_question)};

static const struct field success_run_question_fields[] = {
    {AS_NUMBER(struct success_run_question, reliability), .min = 0.01, .max = 0.9999999,
     .doc = "The share that must be shown to survive the test."},
    {AS_FLATTENED(struct success_run_question, terms, design_terms)},
    {AS_NUMBER(struct success_run_question, true_reliability), .optional = true, .min = 0.01, .max = 1,
     .doc = "For the chance of passing. Default: half as many failures."},
    {0},
};
const struct shape success_run_question_shape = {SHAPE_OF(success_run_question)};

static const struct field test_design_fields[] = {
    {AS_NUMBER(struct test_design, units), .optional = true},
    {AS_NUMBER(struct test_design, hours_each), .optional = true},
    {AS_NUMBER(struct test_design, unit_hours), .optional = true, .doc = "The least that will do, in test hours."},
    {AS_INTEGER(struct test_design, failures_allowed)},
    {AS_NUMBER(struct test_design, confidence)},
    {AS_NUMBER(struct test_design, true_value), .doc = "The MTBF, B-life or reliability of a good product."},
    {AS_NUMBER(struct test_design, pass_probability), .doc = "The chance that such a product passes."},
    {AS_TEXT(struct test_design, assumption)},
    {0},
};
const struct shape test_design_shape = {SHAPE_OF(test_design)};

static struct test_design design_on(struct design_terms terms, double true_value, double usual, const char *assumption)
{
    return (struct test_design){NAN,
                                NAN,
                                NAN,
                                terms.failures,
                                terms.confidence,
                                isnan(true_value) ? usual : true_value,
                                .assumption = assumption};
}

struct test_design design_mtbf(const struct mtbf_question *question)
{
    struct design_terms terms = question->terms;
    struct test_design design =
        design_on(terms, question->true_mtbf, 2 * question->target,
                  "The failure rate is constant, and a panel that fails is replaced or the others run longer.");

    design.unit_hours =
        mtbf_unit_hours_to_show(question->target, terms.failures, terms.confidence) / question->acceleration;
    if (question->size.units != NO_INTEGER) {
        design.units = (double)question->size.units;
        design.hours_each = design.unit_hours / design.units;
    } else if (!isnan(question->size.hours)) {
        design.hours_each = question->size.hours;
        design.units = ceil(design.unit_hours / design.hours_each);
    }
    /* Of the test as it would be run, with its panels rounded up. */
    double run_hours = fmax(design.unit_hours, design.units * design.hours_each);
    design.pass_probability = poisson_at_most(terms.failures, run_hours * question->acceleration / design.true_value);
    return design;
}

/* The fewest units of which so few fail only by a chance that the confidence allows; `hazard` is each one's cumulative.
 */
static bool find_units(struct design_terms terms, double hazard, double *units, struct problem *problem)
{
    double too_few = (double)terms.failures;

    *units = MOST_UNITS;
    if (!(binomial_at_most(terms.failures, *units, -expm1(-hazard)) <= 1 - terms.confidence))
        return problem_set(problem, PROBLEM_INVALID, "the test would need more than %g units; expected longer hours",
                           MOST_UNITS);
    while (*units - too_few > 1) {
        double middle = floor((too_few + *units) / 2);
        *(binomial_at_most(terms.failures, middle, -expm1(-hazard)) <= (1 - terms.confidence) * (1 + 1e-12)
              ? units
              : &too_few) = middle;
    }
    return true;
}

static double doubt_removed(double log_hazard, void *context)
{
    const struct test_design *design = context;

    return 1 - design->confidence - binomial_at_most(design->failures_allowed, design->units, -expm1(-exp(log_hazard)));
}

bool design_b_life(const struct b_life_question *question, struct test_design *design, struct problem *problem)
{
    struct design_terms terms = question->terms;
    double hazard_at_life = -log1p(-question->percentile / 100);
    double target_test_hours = question->target / question->acceleration;

    *design = design_on(
        terms, question->true_life, 2 * question->target,
        "Life is Weibull with the given shape. Where the test is not as long as the target, the result rests on it.");
    if (question->size.units == NO_INTEGER) {
        design->hours_each = isnan(question->size.hours) ? target_test_hours : question->size.hours;
        if (!find_units(terms, hazard_at_life * pow(design->hours_each / target_test_hours, question->shape),
                        &design->units, problem))
            return false;
    } else if (question->size.units <= terms.failures) {
        return problem_field(problem, "units", "is %" PRId64 "; expected more than the %" PRId64 " failures allowed",
                             question->size.units, terms.failures);
    } else {
        design->units = (double)question->size.units;
        double hazard = exp(solve_rising(doubt_removed, design, -log(design->units), 1, 100));
        design->hours_each = target_test_hours * pow(hazard / hazard_at_life, 1 / question->shape);
    }
    design->unit_hours = design->units * design->hours_each;
    double true_hazard =
        hazard_at_life * pow(design->hours_each * question->acceleration / design->true_value, question->shape);
    design->pass_probability = binomial_at_most(terms.failures, design->units, -expm1(-true_hazard));
    return true;
}

bool design_success_run(const struct success_run_question *question, struct test_design *design,
                        struct problem *problem)
{
    *design = design_on(question->terms, question->true_reliability, (1 + question->reliability) / 2,
                        "Each panel passes or fails the whole test, independently of the others.");
    if (!find_units(question->terms, -log(question->reliability), &design->units, problem))
        return false;
    design->pass_probability = binomial_at_most(question->terms.failures, design->units, 1 - design->true_value);
    return true;
}
