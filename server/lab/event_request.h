/* An event as a client sends it, and which fields each type of event takes. */
#pragma once

#include "lab/run.h"

struct event_request {
    enum event_type type;
    timestamp at, until, new_at;
    const char *panel;
    enum cause cause;
    bool moment_unknown;
    int64_t event;
    const char *reason, *note;
};

extern const struct shape event_request_shape;
