/* A request for tests on a model, and the runs that it stands for. No database or clock. */
#pragma once

#include "lab/run.h"

struct test_override {
    const char *test;
    int64_t sample_size, priority;
    double planned_hours;
};

struct sequence {
    text_list tests;
    double recovery_hours;
};

struct recurrence {
    int64_t every_days;
    timestamp until;
};

struct lab_request {
    const char *model, *control_code;
    struct run_terms terms; /* of its first round */
    text_list tests;
    int64_t sample_size;
    LIST_OF(struct test_override) overrides;
    LIST_OF(struct sequence) sequences;
    struct recurrence *repeat;
    const char *note;
};

extern const struct shape lab_request_shape;

/* One run of a round. */
struct wanted_run {
    struct test conditions;
    double recovery_hours; /* after the run just before it in the list, whose panels it takes; else NAN */
};
typedef LIST_OF(struct wanted_run) wanted_run_list;

/* Reports on the request's fields where it does not fit the plan. */
bool request_expand(struct arena *arena, const struct lab_request *request, const struct test_plan *plan,
                    wanted_run_list *runs, struct problem *problem);

/* Rounds count from 1. With a `test` of NULL, the request's own. */
struct run_terms request_terms(const struct lab_request *request, const char *test, int64_t round);
