/* From a run's events to its state and each panel's exposure. No database or clock. */
#pragma once

#include "lab/run.h"

/* Applies the corrections, replays the events in the order in which they happened, and fills in all that follows from
 * them. An impossible history is a conflict that names the event. Pointers into `run->events` are kept. */
bool timeline_replay(struct arena *arena, struct run *run, struct problem *problem);

/* When a replayed run had been running so long by the clock; NO_TIME where it has not, and is not running. */
timestamp timeline_moment_after(const struct run *run, double running_hours);

/* A finish or abort that tidied away a forgotten run, and has not been given its real time. */
bool event_is_undated_end(const struct run_event *event);

/* "the pause at 2025-01-06T00:00:00Z (event 12)" */
const char *timeline_name_event(struct arena *arena, const struct run_event *event);
