/* Which panels a run has. */
#pragma once

#include "lab/run.h"

/* Makes these the panels of a locked run that has not started, and of the runs that follow it in a sequence. The run
 * itself is then stale. */
bool run_set_panels(struct transaction *tx, const struct run *run, text_list scans);

/* For a run that was just created, and has none. */
bool run_add_panels(struct transaction *tx, const struct run_summary *run, text_list scans);
