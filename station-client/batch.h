/* The readings and faults that are still only in memory, and their way into the spool. */
#pragma once

#include "station/sample.h"
#include "station/station.h"

/* Starts with the first three fields. */
struct batch {
    struct station *station;
    const char *equipment, *path;
    struct arena *arena; /* NULL while nothing is held */
    LIST_OF(struct readings_request) requests;
    size_t spooled_count; /* of the requests */
    double held_since;    /* monotonic */
};

void batch_add_reading(struct batch *batch, struct reading reading);
void batch_add_fault(struct batch *batch, const struct sample *sample, timestamp since);

bool batch_is_empty(const struct batch *batch);

/* What the spool does not take stays in the batch, for the next try. */
bool batch_spool(struct batch *batch, struct problem *problem);

void batch_discard(struct batch *batch);
