/* Keeps a panel out of two runs at once, and its state in step with its runs. */
#pragma once

#include "lab/run.h"

/* Stores what follows from a locked, replayed run: when each panel was in it, and the panels' states.
 * A panel that was in another run at the time is a conflict. */
bool occupancy_store(struct transaction *tx, const struct run *run);
