/* A run's event as a client sends it, and which fields each type takes. The station checks an event by the same rules
 * as the server, so that a slip is caught while it is offline too. */
#pragma once

#include "common/progress_report.h"

enum event_type {
    EVENT_START = 1,
    EVENT_PAUSE,
    EVENT_RESUME,
    EVENT_INSPECTION, /* one panel, or all that are still in the run, seen working */
    EVENT_READOUT,    /* one panel's luminance, which also shows it working */
    EVENT_PROGRESS,
    EVENT_FAILURE,
    EVENT_REMOVE, /* a working panel taken out early */
    EVENT_FINISH,
    EVENT_ABORT,
    EVENT_VOID, /* this and the rest correct another event */
    EVENT_RETIME,
    EVENT_RECLASSIFY,
    EVENT_REASSIGN, /* gives a start or resume its right equipment */
};

enum cause {
    CAUSE_BACKLIGHT = 1, /* the lamp or LEDs alone */
    CAUSE_INVERTER,
    CAUSE_ELECTRONICS,
    CAUSE_CELL,
    CAUSE_POLARIZER,
    CAUSE_MECHANICAL,
    CAUSE_UNKNOWN,
};

extern const char *const event_type_names[], *const cause_names[];

/* What a person says. */
struct event_statement {
    enum event_type type;
    timestamp at, until, new_at;
    const char *panel, *equipment;
    enum cause cause;
    bool moment_unknown;
    double luminance_cd_m2;
    struct progress_report progress;
    int64_t event;
    const char *reason, *note;
};

struct event_request {
    struct event_statement said;
    timestamp queued_at;
};

extern const struct shape event_statement_shape, event_request_shape;

/* A statement with nothing else in it. */
struct event_statement event_statement_of(enum event_type type, timestamp at);
