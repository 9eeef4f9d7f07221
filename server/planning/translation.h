/* The lab in the planner's terms, with time in minutes since 1970. No database or clock; results are in the arena. */
#pragma once

#include "planning/outlook.h"
#include "schedules/planner.h"

/* Machine n is the outlook's equipment n. Every run has a job, but for an open one that is in no equipment. */
struct translation {
    const struct outlook *outlook;
    struct workload workload;
    LIST_OF(const struct run *) run_of_job;
};

struct translation translate(struct arena *arena, const struct outlook *outlook);

/* Rounded up and down. */
int64_t minute_from(timestamp moment);
int64_t minute_until(timestamp moment);
