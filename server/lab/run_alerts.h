/* The alerts that runs raise. All are stored with the transaction. */
#pragma once

#include "lab/equipment.h"
#include "lab/run.h"

/* For a stored event of a replayed run: a failure, or its end. */
void alert_of_event(struct transaction *tx, const struct run *run, const struct run_event *event);

/* For the excursions of a replayed run that touch the window, after readings of the equipment have come in. */
void alert_of_excursions(struct transaction *tx, const struct run *run, const struct equipment *equipment,
                         struct span window);
