/* Getting what waits in the spool to the server, oldest first. */
#pragma once

#include "station/station.h"

struct delivery {
    int64_t delivered, set_aside, waiting;
    int64_t too_early;    /* of those delivered: the server keeps them until an earlier step arrives */
    const char *obstacle; /* why some are still waiting; in the caller's arena */
};

/* Each record that is set aside is reported on standard error. */
struct delivery station_deliver(struct station *station, struct arena *arena);

/* The same, unless another client is delivering. */
bool station_deliver_if_free(struct station *station, struct arena *arena, struct delivery *delivery);

/* Stops before the record `own`. The caller holds the spool's lock. */
struct delivery station_deliver_before(struct station *station, struct arena *arena, const char *own);
