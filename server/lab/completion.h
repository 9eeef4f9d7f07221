/* A run's progress, result and expected end. No database or clock; texts are in the arena. */
#pragma once

#include "lab/run.h"

/* For timeline_replay, once each panel's exposure is known. */
void completion_judge(struct arena *arena, struct run *run);

/* The hours that the run is meant to earn. */
double completion_target_hours(const struct run *run);

/* What an open run still needs, if all goes well from here. */
double completion_remaining_hours(const struct run *run);

/* When an open run meets its rule, if all goes well from `now`; NO_TIME for any other. */
timestamp completion_expected_end(const struct run *run, timestamp now);
