/* What the planner is given: machines, and jobs to place on them. Times are whole numbers in any one unit, and things
 * refer to each other by index. The caller owns it, and the planner never changes it. docs/planner.md has the rules. */
#pragma once

#include "common/shape.h"

#define NO_INDEX SIZE_MAX

enum { WORKLOAD_MAX_JOBS = 20000, WORKLOAD_MAX_MACHINES = 500, WORKLOAD_MAX_FAMILIES = 1000 };
enum { WORKLOAD_MAX_PERIODS = 20000, WORKLOAD_MAX_PRIORITY = 1000 };

/* No time, size, cost or weight lies further from zero. */
#define WORKLOAD_MAX_NUMBER INT64_C(1000000000000)

/* Both ends belong to it. */
struct period {
    int64_t open, close;
};
typedef LIST_OF(struct period) period_list; /* ascending, never overlapping */
typedef LIST_OF(size_t) index_list;

struct machine {
    const char *id;
    int64_t capacity;
    size_t initial_family;
    period_list windows;       /* a batch and its setup lie in one */
    const int64_t *setup_time; /* instead of the workload's; may be NULL */
    /* Batches of one family may overlap, within the capacity. One that starts while another is in, or as it comes out,
     * joins it: it has no setup, and costs no run time for what they share. */
    bool shared;
};

/* Either part may be absent: NO_INDEX, NO_INTEGER. */
struct placement {
    size_t machine;
    int64_t start;
};

struct job {
    const char *id;
    size_t family;
    int64_t size, release, min_duration; /* it lasts at least 1 */
    int64_t due, max_duration;           /* NO_INTEGER for none */
    index_list machines;
    int64_t priority; /* multiplies what its lateness, or leaving it out, costs */
    bool attended;    /* lies wholly in one staffed period */
    size_t after;     /* the job that must end first, by at least `gap`; or NO_INDEX */
    int64_t gap;
    /* A fact, which no window, capacity or shift overrules. The job keeps its machine and start, and comes out at the
     * first staffed moment after its `min_duration`. It has both parts or neither, and is a batch of its own. Nothing
     * new starts on its machine before it. */
    struct placement running;
    struct placement pin;       /* it goes there or stays unplaced */
    struct placement announced; /* in the plan in force */
};

struct weights {
    int64_t run_time, setup_cost;
    int64_t late_job, late_time;   /* for each late job, and each unit by which it is late */
    int64_t moved_job, moved_time; /* for each job off its announced place, and each unit by which its start moves */
    int64_t wait_time;             /* for each unit from a job's release to its start, so that idle machines get work */
};

struct workload {
    struct weights weights;
    text_list families;
    const int64_t *setup_time, *setup_cost; /* [from * families.count + to]; NULL is all zero */
    LIST_OF(struct machine) machines;
    LIST_OF(struct job) jobs;
    bool has_shifts; /* a batch then starts and ends in `staffed` periods, and stays in longer if it must */
    period_list staffed;
};

/* A job with priority 1 and nothing optional. */
struct job job_blank(void);

/* Refuses what is inconsistent, too large, or weighed so that a cost could overflow, naming the field at fault. */
bool workload_check(struct arena *arena, const struct workload *workload, struct problem *problem);

/* Whether the job may use the machine: it is not too large, and not pinned to another. Its list is not consulted. */
bool job_suits(const struct workload *workload, const struct job *job, size_t machine);

/* Every job, each after the one that it follows. The workload has no cycle. */
size_t *workload_sequence_order(struct arena *arena, const struct workload *workload);

static inline bool job_is_running(const struct job *job)
{
    return job->running.machine != NO_INDEX;
}

static inline int64_t larger(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int64_t smaller(int64_t a, int64_t b)
{
    return a < b ? a : b;
}
