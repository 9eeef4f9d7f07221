#include "api/backlog.h"

#include "api/api.h"
#include "api/call.h"
#include "common/log.h"
#include "common/scan.h"
#include "line/panel.h"

#include <string.h>

#define SPOOLED_COLUMNS " id, station, key, path, body, role, actor_id "
#define WAITING_FOR_PANEL                                                                                              \
    " FROM backlog WHERE state = 'waiting' AND (serial = $1 OR panel_id = " PANEL_OF_SCAN("$1", "$2") ") "

static const struct field spooled_fields[] = {
    {AS_INTEGER(struct spooled, id)},       {AS_TEXT(struct spooled, station)},
    {AS_TEXT(struct spooled, key)},         {AS_TEXT(struct spooled, path)},
    {AS_TEXT(struct spooled, body)},        {AS_CHOICE(struct spooled, role, role_names)},
    {AS_INTEGER(struct spooled, actor_id)}, {0},
};
const struct shape spooled_shape = {SHAPE_OF(spooled)};

/* What any record may say of itself, read before the record is known to be sound. */
struct heading {
    const char *serial, *ppid_unit;
    timestamp at;
};

static struct heading heading_of(struct arena *arena, struct bytes body)
{
    const cJSON *json = json_parse(arena, body.start, body.size, &(struct problem){0});
    const char *scan = json_member_text(json, "serial");
    struct heading heading = {scan ? scan_normalise(arena, arena_format(arena, "%.200s", scan)) : NULL};

    if (heading.serial) {
        text_make_printable((char *)heading.serial);
        heading.ppid_unit = serial_ppid_unit(arena, heading.serial);
    }
    if (!json_member_text(json, "at") || !timestamp_parse(json_member_text(json, "at"), &heading.at))
        heading.at = NO_TIME;
    return heading;
}

static struct bytes body_of(const struct spooled *record)
{
    return (struct bytes){record->body, strlen(record->body)};
}

static void keep(struct transaction *tx, const struct spooled *record, const struct batch_result *result)
{
    static const struct statement upsert = {
        .name = "backlog_keep",
        .sql = "INSERT INTO backlog (serial, ppid_unit, station, key, role, path, body, at, state, reason, actor_id, "
               "panel_id,"
               " tried_event) SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, id,"
               "  (SELECT max(id) FROM panel_event WHERE panel_id = found.id) FROM (SELECT " PANEL_OF_SCAN(
                   "$1", "$2") " AS id) found"
                               " ON CONFLICT (station, key) DO UPDATE SET state = $9, reason = $10, panel_id = "
                               "excluded.panel_id,"
                               " tried_event = excluded.tried_event WHERE backlog.state IN ('waiting', 'set_aside')",
    };
    struct heading heading = heading_of(tx->arena, body_of(record));

    db_defer(tx, &upsert,
             PARAMS(param_text(heading.serial), param_text(heading.ppid_unit), param_text(record->station),
                    param_text(record->key), param_choice(role_names, record->role), param_text(record->path),
                    param_text(record->body), param_time(heading.at),
                    param_text(result->status == RECORD_WAITING ? "waiting" : "set_aside"), param_text(result->reason),
                    param_integer(record->actor_id)));
}

static bool route_record(struct request *request)
{
    return request_route(request, api_routes) && call_check_role(request) &&
           (request->route->record ||
            problem_set(request->problem, PROBLEM_INVALID, "%s needs the server's answer, and is not taken in a batch",
                        text_quote(request->http->raw_path).text));
}

/* As its sender, and with a problem of its own. */
static bool apply_record(const struct transaction *tx, const struct spooled *record, const struct route **route,
                         struct problem *problem)
{
    static const struct statement settle = {
        "backlog_applied", "UPDATE backlog SET state = 'applied' WHERE station = $1 AND key = $2 AND body = $3"};
    struct transaction as_sender = {tx->arena,        problem,           tx->connection,
                                    record->actor_id, tx->setup_version, tx->is_hasty};
    struct http_request http = {tx->arena, "POST", record->path, .body = body_of(record)};
    struct request request = {
        tx->arena, problem, &as_sender, .http = &http, .role = record->role, .actor_name = record->station};
    bool is_applied = route_record(&request) && call_route(&request, record->key);

    *route = request.route;
    if (is_applied)
        db_defer(&as_sender, &settle,
                 PARAMS(param_text(record->station), param_text(record->key), param_text(record->body)));
    return is_applied;
}

/* In haste any refusal fails the whole transaction, so that only the careful attempt keeps a record back. */
static bool try_record(struct transaction *tx, const struct spooled *record, struct batch_result *result)
{
    struct problem problem = {0};
    const struct route *route;

    *result = (struct batch_result){record->key, RECORD_STORED};
    if (tx->is_hasty)
        return apply_record(tx, record, &route, tx->problem);
    db_begin_trial(tx);
    if (apply_record(tx, record, &route, &problem)) {
        db_keep_trial(tx);
        return true;
    }
    if (db_must_begin_again(tx) || problem.kind == PROBLEM_UNAVAILABLE) {
        *tx->problem = problem;
        return false;
    }
    if (problem.kind == PROBLEM_INTERNAL)
        log_line("a record of %s is set aside: %s", record->station, problem.detail);
    bool may_wait = route && route->record == RECORD_ON_PANEL &&
                    (problem.kind == PROBLEM_TOO_EARLY || problem.kind == PROBLEM_NOT_FOUND);
    result->status = may_wait ? RECORD_WAITING : RECORD_SET_ASIDE;
    result->reason = problem.kind == PROBLEM_INTERNAL ? "the server failed on it; its log has the cause"
                                                      : arena_text(tx->arena, problem.detail);
    if (!db_undo_trial(tx))
        return false;
    keep(tx, record, result);
    return true;
}

/* In the order in which they happened, and again as long as that helps. Sets `*some_wait`. */
static bool apply_waiting(struct transaction *tx, struct heading heading, bool *some_wait)
{
    static const struct statement assume_none = {"backlog_assume_none", "SELECT fail_assumption()" WAITING_FOR_PANEL};
    static const struct statement select = {
        .name = "backlog_waiting",
        .sql = "SELECT" SPOOLED_COLUMNS WAITING_FOR_PANEL "ORDER BY at, id",
    };
    bool has_moved = heading.serial && !tx->is_hasty;

    if (tx->is_hasty)
        db_defer(tx, &assume_none, PARAMS(param_text(heading.serial), param_text(heading.ppid_unit)));
    for (*some_wait = has_moved; has_moved && *some_wait;) {
        LIST_OF(struct spooled) records = {0};
        if (!db_rows(tx, &select, PARAMS(param_text(heading.serial), param_text(heading.ppid_unit)), &spooled_shape,
                     &records))
            return false;
        has_moved = *some_wait = false;
        LIST_EACH (record, records) {
            struct batch_result result;
            if (!try_record(tx, record, &result))
                return false;
            has_moved |= result.status == RECORD_STORED;
            *some_wait |= result.status == RECORD_WAITING;
        }
    }
    return true;
}

bool backlog_deliver(struct transaction *tx, const struct spooled *record, struct batch_result *result)
{
    struct heading heading = heading_of(tx->arena, body_of(record));
    bool some_wait;

    return apply_waiting(tx, heading, &some_wait) && try_record(tx, record, result) &&
           (!some_wait || result->status != RECORD_STORED || apply_waiting(tx, heading, &some_wait));
}

bool backlog_call_in_turn(struct request *request, const char *key)
{
    struct heading heading = heading_of(request->arena, request->http->body);
    bool some_wait;

    return apply_waiting(request->tx, heading, &some_wait) && call_route(request, key) &&
           (!some_wait || apply_waiting(request->tx, heading, &some_wait));
}

static bool review(struct transaction *tx, void *has_more)
{
    static const struct statement select = {
        .name = "backlog_due",
        .sql = "SELECT serial FROM backlog WHERE state = 'waiting' AND tried_event IS DISTINCT FROM"
               " (SELECT max(id) FROM panel_event WHERE panel_id = " PANEL_OF_SCAN("backlog.serial",
                                                                                   "backlog.ppid_unit") ") LIMIT 1",
    };
    const char *serial;
    bool some_wait;

    if (!db_text(tx, &select, NO_PARAMS, &serial))
        return false;
    *(bool *)has_more = serial != NULL;
    return !serial || apply_waiting(tx, (struct heading){serial, serial_ppid_unit(tx->arena, serial)}, &some_wait);
}

const struct chore backlog_review = {"applying records that waited", 2, review};
