/* Storing a run's event, and what the panels' histories and the audit trail get of it. */
#pragma once

#include "lab/run.h"

/* For a new event of a locked, replayed run. Sets its id and authorship. */
bool event_store(struct transaction *tx, const struct run *run, struct run_event *event, bool is_audited);
