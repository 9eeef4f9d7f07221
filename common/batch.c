#include "common/batch.h"

#include <math.h>

#define SENT_AT_FIELD(type)                                                                                            \
    AS_TIME(type, sent_at), .optional = true, .doc = "By the station's clock, to have that checked."

static const struct field batch_record_fields[] = {
    {AS_TEXT(struct batch_record, key), .max = 255, .doc = "Its Idempotency-Key."},
    {AS_TEXT(struct batch_record, path), .max = 500, .doc = "Where it would be posted, such as /v1/steps."},
    {AS_TEXT(struct batch_record, body), .max = 1 << 20,
     .doc = "The JSON as a string, since a repeat must have the same bytes."},
    {0},
};
static const struct shape batch_record_shape = {SHAPE_OF(batch_record)};

static const struct field batch_request_fields[] = {
    {SENT_AT_FIELD(struct batch_request)},
    {AS_LIST(struct batch_request, records, batch_record), .max_items = BATCH_MAX_RECORDS, .doc = "Oldest first."},
    {0},
};
const struct shape batch_request_shape = {SHAPE_OF(batch_request), .omits_absent = true};

static const char *const fate_names[] = {"stored", "waiting", "set_aside", NULL};

static const struct field batch_result_fields[] = {
    {AS_TEXT(struct batch_result, key)},
    {AS_CHOICE(struct batch_result, status, fate_names),
     .doc = "The server keeps it in each case. One that waits is applied after an earlier step."},
    {AS_TEXT(struct batch_result, reason), .optional = true},
    {0},
};
static const struct shape batch_result_shape = {SHAPE_OF(batch_result)};

static const struct field clock_check_fields[] = {
    {AS_TIME(struct clock_check, server_time)},
    {AS_TEXT(struct clock_check, clock_warning), .optional = true,
     .doc = "If the station's clock is more than a minute off."},
    {0},
};
const struct shape clock_check_shape = {SHAPE_OF(clock_check)};

static const struct field batch_reply_fields[] = {
    {AS_FLATTENED(struct batch_reply, clock, clock_check)},
    {AS_LIST(struct batch_reply, results, batch_result), .doc = "In the order of the records."},
    {0},
};
const struct shape batch_reply_shape = {SHAPE_OF(batch_reply)};

static const struct field check_in_fields[] = {{SENT_AT_FIELD(struct check_in)}, {0}};
const struct shape check_in_shape = {SHAPE_OF(check_in), .omits_absent = true};

struct clock_check clock_compare(struct arena *arena, timestamp sent_at, timestamp server_time)
{
    double minutes = sent_at == NO_TIME ? 0 : timestamp_hours_between(server_time, sent_at) * 60;
    struct clock_check check = {server_time};

    if (fabs(minutes) * 60 > CLOCK_FAR_OFF_SECONDS)
        check.clock_warning = arena_format(arena, "this station's clock is %s minutes %s the server's; set it right",
                                           text_grouped(fabs(minutes), 1).text, minutes > 0 ? "ahead of" : "behind");
    return check;
}
