#include "lab/run_routes.h"

#include "lab/recording.h"
#include "lab/run_store.h"

#include <inttypes.h>

static const struct field run_request_fields[] = {
    {AS_TEXT(struct run_request, model)},
    {AS_TEXT(struct run_request, test), .doc = "A test of the model's plan, such as thb."},
    {AS_TEXTS(struct run_request, panels), .min_items = 1, .max_items = RUN_MAX_PANELS,
     .doc = "The serials of registered panels of that model."},
    {AS_TEXT(struct run_request, note), .optional = true, .max = 2000},
    {0},
};
static const struct shape run_request_shape = {SHAPE_OF(run_request)};

static const struct field run_filter_fields[] = {
    {AS_TEXT(struct run_filter, model), .optional = true, .doc = "Only this model."},
    {AS_TEXT(struct run_filter, test), .optional = true, .doc = "Only this test."},
    {AS_CHOICE(struct run_filter, state, run_state_names), .optional = true, .doc = "Only this state."},
    {AS_FLATTENED(struct run_filter, page, page)},
    {0},
};
static const struct shape run_filter_shape = {SHAPE_OF(run_filter)};

static bool create_run(struct request *request)
{
    struct run run;
    int64_t id;

    if (!run_create(request->tx, request->body, &id) || !run_load(request->tx, id, &run))
        return false;
    request->location = arena_format(request->arena, "/v1/runs/%" PRId64, id);
    return reply_with(request, &run);
}

static bool list_runs(struct request *request)
{
    const struct run_filter *filter = request->query;
    run_summary_list runs = {0};

    return run_list_page(request->tx, *filter, &runs) && reply_page(request, &runs, filter->page.limit);
}

static bool show_run(struct request *request)
{
    struct run run;
    int64_t id;

    return request_path_id(request, "id", &id) && run_load(request->tx, id, &run) && reply_with(request, &run);
}

static bool add_event(struct request *request)
{
    const struct run_event *recorded;
    struct run run;
    int64_t id;

    return request_path_id(request, "id", &id) && run_load_locked(request->tx, id, &run) &&
           record_event(request->tx, request->role, &run, request->body, &recorded) && reply_with(request, recorded);
}

static const struct route routes[] = {
    {"POST", "/v1/runs", ROLE_STATION, create_run, "createRun", "Put panels on a test", .body = &run_request_shape,
     .reply = &run_shape, .creates = true},
    {"GET", "/v1/runs", ROLE_VIEWER, list_runs, "listRuns", "List runs", .query = &run_filter_shape,
     .reply = &run_summary_shape, .paged_by = "id"},
    {"GET", "/v1/runs/{id}", ROLE_VIEWER, show_run, "showRun", "Show a run with its events and each panel's exposure",
     .reply = &run_shape},
    {"POST", "/v1/runs/{id}/events", ROLE_STATION, add_event, "addRunEvent",
     "Record an event; a correction needs an engineer", .body = &event_request_shape, .reply = &run_event_shape,
     .creates = true},
    {0},
};
const struct route_group run_routes = {"Runs", routes};
