/* What a chamber's readings show of a test's conditions. No database or clock; results are in the arena. */
#pragma once

#include "catalog/test_plan.h"
#include "common/readings.h"
#include "lab/run.h"

/* `readings` are ascending, and one with no value marks a fault. The time between two readings is covered unless a
 * fault or more than `max_gap` lies between them, and is in a band only if both are. */
struct trace trace_draw(struct arena *arena, const struct test *test, reading_list readings, int64_t max_gap);

/* Replaces that part of `whole` with that of `part`. */
void trace_patch(struct arena *arena, struct trace *whole, struct span window, struct trace part);
