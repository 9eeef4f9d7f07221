/* The planner: a workload in, a plan out. No I/O; the one clock is the caller's. The arena owns every result. */
#pragma once

#include "schedules/workload.h"

/* Jobs that go in and come out together. */
struct batch {
    size_t machine;
    int64_t start, duration;
    index_list jobs;
};

/* A job that is in no batch is unplaced. Placing jobs, weighed by priority, comes before every other cost. */
struct plan {
    LIST_OF(struct batch) batches;
};

struct search_limits {
    double seconds;
    double (*clock_seconds)(void);
    int64_t steps; /* if not 0, ends the search instead of `seconds`, which makes it repeatable */
    uint64_t seed;
    int threads;
};

/* The best plan found in the limits. It is never worse than plan_dispatch's, or than the announced one where that still
 * holds. Refuses a workload that is inconsistent or too large. */
bool plan_solve(struct arena *arena, const struct workload *workload, struct search_limits limits, struct plan *plan,
                struct problem *problem);

/* Earliest due date first, each job where it ends soonest: what a lab does without a planner. */
bool plan_dispatch(struct arena *arena, const struct workload *workload, struct plan *plan, struct problem *problem);

struct plan_score {
    int64_t objective, run_time, setup_cost;
    int64_t late_jobs, late_time, moved_jobs, unplaced_jobs; /* not weighed; an unplaced job is in no other figure */
};

/* Checks every rule and scores the plan, sharing no code with the search. A broken rule is a conflict that names it,
 * with the job and machine. */
bool plan_validate(struct arena *arena, const struct workload *workload, const struct plan *plan,
                   struct plan_score *score, struct problem *problem);

enum obstacle {
    OBSTACLE_NONE,       /* placed and on time */
    OBSTACLE_NO_MACHINE, /* it has none to choose from */
    OBSTACLE_TOO_LARGE,  /* for each of its machines */
    OBSTACLE_TOO_LONG,   /* even from its release, or its start if it is running, it ends after its due time */
    OBSTACLE_SEQUENCE,   /* the job before it is unplaced, or ends too late */
    OBSTACLE_PIN,        /* its pin cannot be kept, or makes it late */
    OBSTACLE_WINDOWS,    /* alone in the lab, windows and setups would still keep it out or make it late */
    OBSTACLE_SHIFTS,     /* the same, but only because of staffed hours */
    OBSTACLE_BUSY,       /* other jobs have its machines */
};

/* Where a job stands in a plan, and why if it is late or unplaced. */
struct job_outcome {
    size_t batch; /* NO_INDEX if it is unplaced */
    enum obstacle obstacle;
    int64_t earliest_end;  /* alone in the lab with those that it follows; NO_INTEGER where it has no place even then */
    index_list in_the_way; /* for OBSTACLE_BUSY, and a pin that others block: a few of the jobs that it waits for */
};

/* One for each job of a valid plan. */
struct job_outcome *plan_explain(struct arena *arena, const struct workload *workload, const struct plan *plan);
