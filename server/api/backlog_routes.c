#include "api/backlog.h"

#include "access/audit.h"
#include "http/page.h"
#include "line/station.h"

#include <inttypes.h>

#define SELECT_ENTRIES "SELECT id, station, key, path, body, serial, at, state, reason, recorded_at FROM backlog "

enum entry_state { ENTRY_WAITING = 1, ENTRY_SET_ASIDE, ENTRY_APPLIED, ENTRY_DISMISSED };
static const char *const state_names[] = {"waiting", "set_aside", "applied", "dismissed", NULL};

struct backlog_entry {
    int64_t id;
    const char *station, *key, *path, *body, *serial;
    timestamp at;
    enum entry_state state;
    const char *reason;
    timestamp recorded_at;
};

static const struct field backlog_entry_fields[] = {
    {AS_INTEGER(struct backlog_entry, id)},
    {AS_TEXT(struct backlog_entry, station), .doc = "The name of the token that sent it."},
    {AS_TEXT(struct backlog_entry, key)},
    {AS_TEXT(struct backlog_entry, path)},
    {AS_TEXT(struct backlog_entry, body)},
    {AS_TEXT(struct backlog_entry, serial), .optional = true},
    {AS_TIME(struct backlog_entry, at), .optional = true},
    {AS_CHOICE(struct backlog_entry, state, state_names)},
    {AS_TEXT(struct backlog_entry, reason), .doc = "Why it was last not applied."},
    {AS_TIME(struct backlog_entry, recorded_at), .doc = "When it arrived."},
    {0},
};
static const struct shape backlog_entry_shape = {SHAPE_OF(backlog_entry)};

static bool take_batch(struct request *request)
{
    const struct batch_request *batch = request->body;
    struct batch_reply reply = {clock_compare(request->arena, batch->sent_at, timestamp_now())};

    station_mark_seen(request->tx, request->actor_name, batch->sent_at);
    LIST_EACH (record, batch->records) {
        struct spooled spooled = {NO_INTEGER,   request->actor_name, record->key,          record->path,
                                  record->body, request->role,       request->tx->actor_id};
        if (!backlog_deliver(request->tx, &spooled, LIST_ADD(request->arena, reply.results)))
            return false;
    }
    return reply_with(request, &reply);
}

struct backlog_filter {
    const char *station;
    enum entry_state state;
    struct page page;
};

static const struct field backlog_filter_fields[] = {
    {AS_TEXT(struct backlog_filter, station), .optional = true, .doc = "Only from this station."},
    {AS_CHOICE(struct backlog_filter, state, state_names), .optional = true,
     .doc = "By default those that wait or are set aside."},
    {AS_FLATTENED(struct backlog_filter, page, page)},
    {0},
};
static const struct shape backlog_filter_shape = {SHAPE_OF(backlog_filter)};

static bool list_entries(struct request *request)
{
    static const struct statement select = {
        .name = "backlog_list",
        .sql = SELECT_ENTRIES
        "WHERE ($1::text IS NULL OR station = $1)"
        " AND (state = $2 OR $2::text IS NULL AND state IN ('waiting', 'set_aside')) AND" PAGE_SQL("id", "$3", "$4"),
        .plan_each_time = true,
    };
    const struct backlog_filter *filter = request->query;
    LIST_OF(struct backlog_entry) entries = {0};

    return db_rows(
               request->tx, &select,
               PARAMS(param_text(filter->station), param_choice(state_names, filter->state), PAGE_PARAMS(filter->page)),
               &backlog_entry_shape, &entries) &&
           reply_page(request, &entries, filter->page.limit);
}

static bool load_open(struct request *request, struct spooled *record)
{
    static const struct statement select = {"backlog_open",
                                            "SELECT id, station, key, path, body, role, actor_id FROM backlog"
                                            " WHERE id = $1 AND state IN ('waiting', 'set_aside') FOR UPDATE"};
    int64_t id;
    bool found;

    return request_path_id(request, "id", &id) &&
           db_row(request->tx, &select, PARAMS(param_integer(id)), &spooled_shape, record, &found) &&
           (found ||
            problem_set(request->problem, PROBLEM_NOT_FOUND, "no record %" PRId64 " waits or is set aside", id));
}

static bool conclude(struct request *request, const struct spooled *record, const char *action, const char *what)
{
    static const struct statement select = {"backlog_entry", SELECT_ENTRIES "WHERE id = $1"};
    struct backlog_entry entry;

    audit_record(request->tx, action, record->station,
                 arena_format(request->arena, "Record %" PRId64 " of %s: %s", record->id, record->station, what));
    return db_row(request->tx, &select, PARAMS(param_integer(record->id)), &backlog_entry_shape, &entry, NULL) &&
           reply_with(request, &entry);
}

static bool retry(struct request *request)
{
    struct batch_result result;
    struct spooled record;

    return load_open(request, &record) && backlog_deliver(request->tx, &record, &result) &&
           conclude(request, &record, "backlog_retried", "tried again");
}

static bool dismiss(struct request *request)
{
    static const struct statement update = {"backlog_dismiss", "UPDATE backlog SET state = 'dismissed' WHERE id = $1"};
    const struct justification *given = request->body;
    struct spooled record;

    if (!load_open(request, &record))
        return false;
    db_defer(request->tx, &update, PARAMS(param_integer(record.id)));
    return conclude(request, &record, "backlog_dismissed",
                    arena_format(request->arena, "dismissed: %s", given->reason));
}

static const struct route routes[] = {
    {"POST", "/v1/batches", ROLE_STATION, take_batch, "deliverBatch", "Deliver spooled records, each exactly once",
     .body = &batch_request_shape, .reply = &batch_reply_shape, .max_body_bytes = BATCH_MAX_BYTES,
     .carries_records = true, .creates = true},
    {"GET", "/v1/backlog", ROLE_VIEWER, list_entries, "listBacklog", "List delivered records that wait or were refused",
     .query = &backlog_filter_shape, .reply = &backlog_entry_shape, .paged_by = "id"},
    {"POST", "/v1/backlog/{id}/retry", ROLE_ENGINEER, retry, "retryRecord", "Try one again",
     .reply = &backlog_entry_shape},
    {"POST", "/v1/backlog/{id}/dismissal", ROLE_ENGINEER, dismiss, "dismissRecord", "Give one up",
     .body = &justification_shape, .reply = &backlog_entry_shape},
    {0},
};
const struct route_group backlog_routes = {"Line", routes};
