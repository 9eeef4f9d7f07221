/* Each kind of test's completion rule, as criteria that one panel has met or not. No database or clock. */
#pragma once

#include "lab/run.h"

enum { RULE_MAX_CRITERIA = 6 };

struct standing {
    struct criterion criteria[RULE_MAX_CRITERIA];
    size_t count;
    bool is_met;
};

/* What the panel had achieved by `until`, from the run's exposure and progress reports. With NO_INTEGER, one that no
 * report names. */
struct standing rule_measure(const struct run *run, int64_t panel_id, timestamp until);

/* Whether a report fits the test. Reports on its fields. */
bool rule_check_report(const struct test *test, const struct progress_report *report, struct problem *problem);

/* A discharge within the test's level, after which the panel did worse than the test allows. */
bool rule_report_is_failure(const struct test *test, const struct progress_report *report);

/* The hours that one cycle takes at the least; 0 for a test that has none. */
double rule_cycle_hours(const struct test *test);
