#include "lab/routes.h"

#include "access/audit.h"
#include "lab/equipment_store.h"
#include "lab/feasibility.h"
#include "lab/request_store.h"
#include "lab/run_store.h"

#include <inttypes.h>

enum request_state { REQUEST_OPEN = 1, REQUEST_UNPLACEABLE, REQUEST_DONE, REQUEST_CANCELLED };
static const char *const state_names[] = {"open", "unplaceable", "done", "cancelled", NULL};

struct requested_run {
    int64_t id, round;
    const char *test;
    int64_t sample_size, panels, after_run;
    enum run_state state;
    enum result result;
    const char *unplaceable;
};

static const struct field requested_run_fields[] = {
    {AS_INTEGER(struct requested_run, id)},
    {AS_INTEGER(struct requested_run, round)},
    {AS_TEXT(struct requested_run, test)},
    {AS_INTEGER(struct requested_run, sample_size)},
    {AS_INTEGER(struct requested_run, panels), .doc = "Chosen so far."},
    {AS_INTEGER(struct requested_run, after_run), .optional = true},
    {AS_CHOICE(struct requested_run, state, run_state_names)},
    {AS_CHOICE(struct requested_run, result, result_names), .optional = true},
    {AS_TEXT(struct requested_run, unplaceable), .optional = true, .doc = "Why today's equipment cannot serve it."},
    {0},
};
static const struct shape requested_run_shape = {SHAPE_OF(requested_run)};

struct request_record {
    int64_t id;
    struct lab_request request;
    enum request_state state;
    const char *reason;
    LIST_OF(struct requested_run) runs;
    struct authorship authorship;
};

static const struct field request_record_fields[] = {
    {AS_INTEGER(struct request_record, id)},
    {AS_FLATTENED(struct request_record, request, lab_request)},
    {AS_CHOICE(struct request_record, state, state_names), .doc = "Unplaceable if any of its runs is."},
    {AS_TEXT(struct request_record, reason), .optional = true, .doc = "Why it is unplaceable."},
    {AS_LIST(struct request_record, runs, requested_run), .doc = "Those that have not ended, and the latest 200."},
    {AS_FLATTENED(struct request_record, authorship, authorship)},
    {0},
};
static const struct shape request_record_shape = {SHAPE_OF(request_record)};

static void add_run(struct arena *arena, equipment_list equipment, const struct run *run, struct request_record *record)
{
    const struct run_summary *summary = &run->summary;
    struct requested_run entry = {summary->id,
                                  summary->origin.round,
                                  summary->test,
                                  run->conditions.sample_size,
                                  (int64_t)run->panels.count,
                                  summary->origin.after_run,
                                  summary->state,
                                  summary->result};

    if (summary->state == RUN_PLANNED)
        entry.unplaceable = feasibility_obstacle(arena, equipment, run, timestamp_now());
    if (entry.unplaceable && !record->reason)
        record->reason = arena_format(arena, "%s: %s", entry.test, entry.unplaceable);
    LIST_EACH (earlier, record->runs)
        if (!entry.unplaceable && summary->state == RUN_PLANNED && earlier->id == entry.after_run &&
            earlier->unplaceable)
            entry.unplaceable = arena_format(arena, "it follows %s, which is unplaceable", earlier->test);
    if (!run_has_ended(run))
        record->state = REQUEST_OPEN;
    *LIST_ADD(arena, record->runs) = entry;
}

static bool describe(struct transaction *tx, equipment_list equipment, const struct stored_request *stored,
                     struct request_record *record)
{
    static const struct statement select = {
        .name = "request_runs",
        .sql = "SELECT ARRAY (SELECT id FROM run WHERE request_id = $1 AND ended_at IS NULL"
               " UNION (SELECT id FROM run WHERE request_id = $1 ORDER BY id DESC LIMIT 200))",
    };
    run_list runs = {0};
    const char *ids;

    if (!db_text(tx, &select, PARAMS(param_integer(stored->id)), &ids) || !run_load_all(tx, param_text(ids), &runs))
        return false;
    *record =
        (struct request_record){stored->id, stored->content, stored->expand_at == NO_TIME ? REQUEST_DONE : REQUEST_OPEN,
                                stored->last_error, .authorship = stored->authorship};
    LIST_EACH (run, runs)
        add_run(tx->arena, equipment, run, record);
    if (stored->cancelled_at != NO_TIME)
        record->state = REQUEST_CANCELLED;
    else if (record->reason)
        record->state = REQUEST_UNPLACEABLE;
    return true;
}

static bool reply_request(struct request *request, int64_t id)
{
    equipment_list equipment = {0};
    struct stored_request stored;
    struct request_record record;

    return request_load(request->tx, id, &stored) && equipment_load_all(request->tx, NULL, NO_INTEGER, &equipment) &&
           describe(request->tx, equipment, &stored, &record) && reply_with(request, &record);
}

static bool create_request(struct request *request)
{
    int64_t id;

    if (!request_create(request->tx, *(const struct lab_request *)request->body, &id))
        return false;
    request->location = arena_format(request->arena, "/v1/requests/%" PRId64, id);
    return reply_request(request, id);
}

static bool show_request(struct request *request)
{
    int64_t id;

    return request_path_id(request, "id", &id) && reply_request(request, id);
}

struct request_filter {
    const char *model;
    struct page page;
};

static const struct field request_filter_fields[] = {
    {AS_TEXT(struct request_filter, model), .optional = true, .doc = "Only this model."},
    {AS_FLATTENED(struct request_filter, page, page)},
    {0},
};
static const struct shape request_filter_shape = {SHAPE_OF(request_filter)};

static bool list_requests(struct request *request)
{
    const struct request_filter *filter = request->query;
    LIST_OF(struct request_record) records = {0};
    stored_request_list page = {0};
    equipment_list equipment = {0};

    if (!request_list_page(request->tx, filter->model, filter->page, &page) ||
        !equipment_load_all(request->tx, NULL, NO_INTEGER, &equipment))
        return false;
    LIST_EACH (stored, page)
        if (!describe(request->tx, equipment, stored, LIST_ADD(request->arena, records)))
            return false;
    return reply_page(request, &records, filter->page.limit);
}

static bool lock_from_path(struct request *request, struct stored_request *stored)
{
    int64_t id;

    return request_path_id(request, "id", &id) && request_load_locked(request->tx, id, stored);
}

static bool set_terms(struct request *request)
{
    struct stored_request stored;

    return lock_from_path(request, &stored) &&
           request_set_terms(request->tx, &stored, *(const struct run_terms *)request->body) && show_request(request);
}

static bool cancel(struct request *request)
{
    const struct justification *given = request->body;
    struct stored_request stored;

    return lock_from_path(request, &stored) && request_cancel(request->tx, &stored, given->reason) &&
           show_request(request);
}

static const struct route routes[] = {
    {"POST", "/v1/requests", ROLE_ENGINEER, create_request, "createRequest",
     "Ask for a qualification, or for tests that recur", .body = &lab_request_shape, .reply = &request_record_shape,
     .creates = true},
    {"GET", "/v1/requests", ROLE_VIEWER, list_requests, "listRequests", "List requests", .query = &request_filter_shape,
     .reply = &request_record_shape, .paged_by = "id"},
    {"GET", "/v1/requests/{id}", ROLE_VIEWER, show_request, "showRequest", "Show a request with its runs",
     .reply = &request_record_shape},
    {"PUT", "/v1/requests/{id}/terms", ROLE_ENGINEER, set_terms, "setRequestTerms",
     "Set the priority and dates of a request and its runs", .body = &run_terms_shape, .reply = &request_record_shape},
    {"POST", "/v1/requests/{id}/cancellation", ROLE_ENGINEER, cancel, "cancelRequest",
     "Abort its runs that have not started, and end its recurrence", .body = &justification_shape,
     .reply = &request_record_shape},
    {0},
};
const struct route_group request_routes = {"Planning", routes};
