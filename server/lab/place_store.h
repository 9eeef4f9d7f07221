/* Runs' places in the database, and the traces that are kept with them. The database refuses overbooking. */
#pragma once

#include "lab/equipment.h"
#include "lab/run.h"

/* Appends the places of these runs (an SQL array of ids), by run and time. */
bool places_load(struct transaction *tx, struct param run_ids, place_list *places);

/* Stores the places that a locked, replayed run's events call for. If they changed, it is replayed again. */
bool places_store(struct transaction *tx, struct run *run);

/* Draws again, from the stored readings, that window of the runs' places in the locked equipment; all of a place that
 * was drawn by another `max_gap_minutes`. The runs must then be replayed. */
bool places_retrace(struct transaction *tx, const struct equipment *equipment, run_list runs, struct span window);
