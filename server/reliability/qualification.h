/* Where each test of a model's plan stands, by the lab's runs. No database or clock; results are in the arena. */
#pragma once

#include "lab/run.h"

enum test_status {
    TEST_PASSED = 1,
    TEST_FAILED,
    TEST_RUNNING,
    TEST_PLANNED,
    TEST_INCOMPLETE,
    TEST_NOT_STARTED,
};

struct qualifying_run {
    int64_t run;
    enum run_state state;
    enum result result;
    timestamp started_at, ended_at;
    int64_t passed_panels, failed_panels;
    const char *left_out;
    text_list shortfalls, warnings;
};

struct test_standing {
    const char *test, *name;
    enum test_status status;
    int64_t sample_size, passed_panels, failed_panels;
    const char *missing;
    LIST_OF(struct qualifying_run) runs;
};

extern const struct shape test_standing_shape;

/* Only panels that now are of the model count. Runs that started before `since` are listed and left out. */
struct test_standing qualification_of_test(struct arena *arena, const char *model, const struct test *test,
                                           run_list runs, timestamp since);
