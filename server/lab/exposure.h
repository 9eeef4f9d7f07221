/* From a run's running time and the traces of its places to the time that earns exposure. No database or clock. */
#pragma once

#include "lab/run.h"

/* Fills in `earning`, `excursions`, `gaps` and the cycles that the traces show. For timeline_replay. */
void exposure_settle(struct arena *arena, struct run *run);

/* The hours that a replayed run had earned by that moment. */
double exposure_hours(const struct run *run, timestamp until);
