/* When failed polls amount to an outage, which is reported once. Each sensor is followed by itself, so that a broken
 * humidity sensor does not hide the later death of the controller. */
#pragma once

#include "station/sample.h"

/* Starts zeroed. */
struct outage {
    struct silence {
        int64_t polls;
        timestamp since;
    } sensors[2]; /* by the bits of a sample's `misses` */
};

/* Yields when the outage began, if this sample is the one that calls for a report; else NO_TIME. */
timestamp outage_follow(struct outage *outage, const struct sample *sample, int64_t fault_after_polls);
