/* Whether the lab's equipment could serve a run at all, if it had nothing else to do. No database or clock. */
#pragma once

#include "lab/equipment.h"
#include "lab/run.h"

#define PLANNING_HORIZON (3 * 365 * MICROSECONDS_PER_DAY)

/* The slots that a run needs: before it starts, for its whole sample even if the panels are not chosen yet. */
int64_t feasibility_panels(const struct run *run);

/* How long the rest of the run would take on that equipment. */
double feasibility_hours(const struct equipment *equipment, const struct run *run);

/* Why no equipment can take the run from `now` on, in the arena; NULL if some can. */
const char *feasibility_obstacle(struct arena *arena, equipment_list all, const struct run *run, timestamp now);
