/* Test design: how many panels for how long it takes to show a claim, and the chance that a good product passes.
 * A question that no real test can answer is a problem. */
#pragma once

#include "common/shape.h"

/* What every question has: how sure, and how many failures the test may have and still pass. */
struct design_terms {
    double confidence;
    int64_t failures;
};

/* Give one of the two, and the answer has the other. */
struct design_size {
    int64_t units;
    double hours;
};

struct mtbf_question {
    double target, acceleration, true_mtbf;
    struct design_terms terms;
    struct design_size size;
};

struct b_life_question {
    double target, percentile, shape, acceleration, true_life;
    struct design_terms terms;
    struct design_size size;
};

struct success_run_question {
    double reliability, true_reliability;
    struct design_terms terms;
};

struct test_design {
    double units, hours_each, unit_hours;
    int64_t failures_allowed;
    double confidence;
    double true_value, pass_probability;
    const char *assumption;
};

extern const struct shape mtbf_question_shape, b_life_question_shape, success_run_question_shape, test_design_shape;

struct test_design design_mtbf(const struct mtbf_question *question);
bool design_b_life(const struct b_life_question *question, struct test_design *design, struct problem *problem);
bool design_success_run(const struct success_run_question *question, struct test_design *design,
                        struct problem *problem);
