/* Recording an event: who may, whether the history stays possible, and what the panels' histories get. */
#pragma once

#include "http/route.h"
#include "lab/run.h"

/* Adds the event to a locked run and replays it. `*recorded` then points into the run. */
bool record_event(struct transaction *tx, enum role role, struct run *run, const struct event_request *sent,
                  const struct run_event **recorded);

/* The same for many events of an engineer's import, which are judged together. `*faulty` is the index of the one that
 * was refused, or `count` if the fault is in the whole. */
bool record_imported(struct transaction *tx, struct run *run, const struct event_statement *events, size_t count,
                     size_t *faulty);
