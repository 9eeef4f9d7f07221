/* A workload from JSON, in the format of docs/planner.md. */
#pragma once

#include "schedules/workload.h"

/* What it yields has passed workload_check. */
bool workload_parse(struct arena *arena, const char *bytes, size_t size, struct workload *workload,
                    struct problem *problem);
