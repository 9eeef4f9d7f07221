/* What must hold for a run to start, or to go on elsewhere. Slots and shared conditions are the database's to check. */
#pragma once

#include "lab/run.h"

/* For a start, resume or reassignment that is about to be added to a locked run; other events pass. Gives `equipment`
 * its own spelling. `*left_behind` gets the panels that failed in the run before this one in a sequence. */
bool start_check(struct transaction *tx, const struct run *run, struct event_statement *event, text_list *left_behind);
