/* POST /v1/batches, by which a station delivers its spool, and POST /v1/check-ins, by which it learns what it is. */
#pragma once

#include "common/shape.h"

enum { BATCH_MAX_RECORDS = 500, BATCH_MAX_BYTES = 8 << 20, CLOCK_FAR_OFF_SECONDS = 60 };

struct batch_record {
    const char *key, *path, *body;
};

struct batch_request {
    timestamp sent_at;
    LIST_OF(struct batch_record) records;
};

enum record_fate { RECORD_STORED = 1, RECORD_WAITING, RECORD_SET_ASIDE };

struct batch_result {
    const char *key;
    enum record_fate status;
    const char *reason;
};

/* How a station's clock compares with the server's. */
struct clock_check {
    timestamp server_time;
    const char *clock_warning;
};

struct batch_reply {
    struct clock_check clock;
    LIST_OF(struct batch_result) results;
};

struct check_in {
    timestamp sent_at;
};

extern const struct shape batch_request_shape, batch_reply_shape, clock_check_shape, check_in_shape;

/* `sent_at` may be absent. The warning is in the arena. */
struct clock_check clock_compare(struct arena *arena, timestamp sent_at, timestamp server_time);
