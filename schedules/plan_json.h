/* A plan to and from JSON, in the format of docs/planner.md. */
#pragma once

#include "schedules/planner.h"

struct batch_text {
    const char *machine;
    int64_t start, duration;
    text_list jobs;
};

/* A late or unplaced job. */
struct trouble {
    const char *job;
    enum obstacle obstacle;
    int64_t late_by, earliest_end;
    text_list in_the_way;
};

struct plan_report {
    struct plan_score score;
    LIST_OF(struct trouble) late, unplaced;
    LIST_OF(struct batch_text) batches;
};

extern const struct shape plan_score_shape, plan_report_shape;

/* For AS_CHOICE: OBSTACLE_NONE is absent. */
extern const char *const obstacle_names[];

/* Validates the plan, and describes it by names. */
bool plan_report(struct arena *arena, const struct workload *workload, const struct plan *plan,
                 struct plan_report *report, struct problem *problem);

/* Reads the batches, and checks only their form and names. */
bool plan_parse(struct arena *arena, const struct workload *workload, const char *bytes, size_t size, struct plan *plan,
                struct problem *problem);
