#include "line/routes.h"

#include "access/audit.h"
#include "line/history.h"
#include "line/hold.h"

#include <inttypes.h>

struct hold_record {
    struct hold hold;
    struct hold_reach reach;
};

static const struct field hold_record_fields[] = {
    {AS_FLATTENED(struct hold_record, hold, hold)},
    {AS_FLATTENED(struct hold_record, reach, hold_reach)},
    {0},
};
static const struct shape hold_record_shape = {SHAPE_OF(hold_record)};

static bool reply_hold(struct request *request, int64_t id)
{
    struct hold_record record;

    return hold_load(request->tx, id, &record.hold) && hold_count(request->tx, &record.hold.scope, id, &record.reach) &&
           reply_with(request, &record);
}

static void audit(struct transaction *tx, int64_t id, const char *action, const char *verb, const char *reason)
{
    const char *name = arena_format(tx->arena, "%" PRId64, id);

    audit_record(tx, action, name, arena_format(tx->arena, "%s hold %s: %s", verb, name, reason));
}

/* The line waits from a hold's placing until its commit, so the count, which may take seconds, comes first. */
static bool put_in_force(struct request *request, int64_t id, const struct hold_scope *scope, const char *verb,
                         const char *reason)
{
    struct hold_record record;

    if (!hold_count(request->tx, scope, id, &record.reach))
        return false;
    hold_set_state(request->tx, id, HOLD_ACTIVE, NULL);
    audit(request->tx, id, "hold_placed", verb, reason);
    return hold_load(request->tx, id, &record.hold) && reply_with(request, &record);
}

static bool preview(struct request *request)
{
    struct hold_scope scope = *(const struct hold_scope *)request->body;
    struct hold_reach reach;

    return hold_scope_settle(request->tx, &scope) && hold_count(request->tx, &scope, NO_INTEGER, &reach) &&
           reply_with(request, &reach);
}

struct new_hold {
    struct hold_scope scope;
    const char *reason;
};

static const struct field new_hold_fields[] = {
    {AS_FLATTENED(struct new_hold, scope, hold_scope)},
    {AS_TEXT(struct new_hold, reason), .max = 2000, .doc = "Operators see it."},
    {0},
};
static const struct shape new_hold_shape = {SHAPE_OF(new_hold)};

static bool place(struct request *request)
{
    struct new_hold given = *(const struct new_hold *)request->body;
    int64_t id;

    if (!hold_scope_settle(request->tx, &given.scope) || !hold_insert(request->tx, &given.scope, given.reason, &id))
        return false;
    request->location = arena_format(request->arena, "/v1/holds/%" PRId64, id);
    return put_in_force(request, id, &given.scope, "Placed", given.reason);
}

struct hold_filter {
    enum hold_state state;
    struct page page;
};

static const struct field hold_filter_fields[] = {
    {AS_CHOICE(struct hold_filter, state, hold_state_names), .optional = true, .doc = "Only this state."},
    {AS_FLATTENED(struct hold_filter, page, page)},
    {0},
};
static const struct shape hold_filter_shape = {SHAPE_OF(hold_filter)};

static bool list_holds(struct request *request)
{
    const struct hold_filter *filter = request->query;
    hold_list holds = {0};

    return hold_list_page(request->tx, filter->state, filter->page, &holds) &&
           reply_page(request, &holds, filter->page.limit);
}

static bool show_hold(struct request *request)
{
    int64_t id;

    return request_path_id(request, "id", &id) && reply_hold(request, id);
}

static bool list_held(struct request *request)
{
    const struct page *page = request->query;
    panel_list panels = {0};
    struct hold hold;
    int64_t id;

    return request_path_id(request, "id", &id) && hold_load(request->tx, id, &hold) &&
           hold_list_panels(request->tx, &hold.scope, id, *page, &panels) &&
           panel_describe(request->tx, panels.items, panels.count) && reply_page(request, &panels, page->limit);
}

static bool load_in_state(struct request *request, enum hold_state state, struct hold *hold)
{
    int64_t id;

    if (!request_path_id(request, "id", &id))
        return false;
    db_lock(request->tx, arena_format(request->arena, "hold %" PRId64, id));
    return hold_load(request->tx, id, hold) &&
           (hold->state == state ||
            problem_set(request->problem, PROBLEM_CONFLICT, "hold %" PRId64 " is %s; expected one that is %s", id,
                        choice_name(hold_state_names, hold->state), choice_name(hold_state_names, state)));
}

static bool confirm(struct request *request)
{
    struct hold hold;

    return load_in_state(request, HOLD_PROPOSED, &hold) &&
           put_in_force(request, hold.id, &hold.scope, "Confirmed", hold.reason);
}

static bool dismiss(struct request *request)
{
    const struct justification *given = request->body;
    struct hold hold;

    if (!load_in_state(request, HOLD_PROPOSED, &hold))
        return false;
    hold_set_state(request->tx, hold.id, HOLD_DISMISSED, given->reason);
    audit(request->tx, hold.id, "hold_dismissed", "Dismissed", given->reason);
    return reply_hold(request, hold.id);
}

struct hold_release {
    const char *reason;
    text_list serials;
};

static const struct field hold_release_fields[] = {
    {AS_TEXT(struct hold_release, reason), .max = 2000},
    {AS_TEXTS(struct hold_release, serials), .optional = true, .min_items = 1, .max_items = 5000,
     .doc = "Only these; the hold goes on for the rest."},
    {0},
};
static const struct shape hold_release_shape = {SHAPE_OF(hold_release)};

static bool exempt(struct transaction *tx, int64_t id, const struct hold_release *given)
{
    static const struct statement insert = {
        .name = "hold_exempt",
        .sql = "WITH added AS (INSERT INTO hold_exemption SELECT $1, id FROM panel WHERE serial = ANY ($2::text[])"
               " ON CONFLICT DO NOTHING RETURNING panel_id) SELECT ARRAY (TABLE added)",
    };
    struct hold_scope named = {.edid_version = NO_INTEGER, .serials = given->serials};
    struct buffer serials = {.arena = tx->arena};
    const char *ids;

    if (!hold_scope_settle(tx, &named))
        return false;
    LIST_EACH (serial, named.serials)
        array_add(&serials, param_text(*serial));
    if (!db_text(tx, &insert, PARAMS(param_integer(id), param_array(&serials)), &ids))
        return false;
    history_append_to_all(
        tx, param_text(ids),
        &(struct history_entry){"hold_released", timestamp_now(),
                                arena_format(tx->arena, "Released from hold %" PRId64 ": %s", id, given->reason),
                                arena_format(tx->arena, "{\"hold\":%" PRId64 "}", id)});
    audit(tx, id, "hold_panels_released",
          arena_format(tx->arena, "Released %zu panel%s from", named.serials.count,
                       text_plural((int64_t)named.serials.count)),
          given->reason);
    return true;
}

static bool release(struct request *request)
{
    const struct hold_release *given = request->body;
    struct hold hold;

    if (!load_in_state(request, HOLD_ACTIVE, &hold))
        return false;
    if (given->serials.count)
        return exempt(request->tx, hold.id, given) && reply_hold(request, hold.id);
    hold_set_state(request->tx, hold.id, HOLD_RELEASED, given->reason);
    audit(request->tx, hold.id, "hold_released", "Released", given->reason);
    return reply_hold(request, hold.id);
}

static const struct route routes[] = {
    {"POST", "/v1/hold-previews", ROLE_VIEWER, preview, "previewHold", "Count what a hold would catch",
     .body = &hold_scope_shape, .reply = &hold_reach_shape, .only_reads = true},
    {"POST", "/v1/holds", ROLE_ENGINEER, place, "placeHold", "Place a hold", .body = &new_hold_shape,
     .reply = &hold_record_shape, .creates = true},
    {"GET", "/v1/holds", ROLE_VIEWER, list_holds, "listHolds", "List holds", .query = &hold_filter_shape,
     .reply = &hold_shape, .paged_by = "id"},
    {"GET", "/v1/holds/{id}", ROLE_VIEWER, show_hold, "showHold", "Show a hold with what it catches",
     .reply = &hold_record_shape},
    {"GET", "/v1/holds/{id}/panels", ROLE_VIEWER, list_held, "listHeldPanels", "List the panels that it catches",
     .query = &page_shape, .reply = &panel_shape, .paged_by = "id"},
    {"POST", "/v1/holds/{id}/confirmation", ROLE_ENGINEER, confirm, "confirmHold", "Put a proposed hold in force",
     .reply = &hold_record_shape},
    {"POST", "/v1/holds/{id}/dismissal", ROLE_ENGINEER, dismiss, "dismissHold", "Turn a proposed hold down",
     .body = &justification_shape, .reply = &hold_record_shape},
    {"POST", "/v1/holds/{id}/release", ROLE_ENGINEER, release, "releaseHold",
     "End a hold, or let some panels out of it", .body = &hold_release_shape, .reply = &hold_record_shape},
    {0},
};
const struct route_group hold_routes = {"Holds", routes};
