#include "lab/routes.h"

#include "access/audit.h"
#include "common/shape_write.h"
#include "lab/equipment_store.h"
#include "lab/recording.h"
#include "lab/run_panels.h"
#include "lab/run_store.h"

#include <inttypes.h>

static const struct field run_request_fields[] = {
    {AS_TEXT(struct run_request, model)},
    {AS_TEXT(struct run_request, test), .doc = "A test of the model's plan, such as thb."},
    {AS_TEXTS(struct run_request, panels), .min_items = 1, .max_items = RUN_MAX_PANELS,
     .doc = "The serials of registered panels of that model."},
    {AS_TEXT(struct run_request, note), .optional = true, .max = 2000},
    {AS_FLATTENED(struct run_request, terms, run_terms)},
    {0},
};
static const struct shape run_request_shape = {SHAPE_OF(run_request)};

static const struct field run_filter_fields[] = {
    {AS_TEXT(struct run_filter, model), .optional = true, .doc = "Only this model."},
    {AS_TEXT(struct run_filter, test), .optional = true, .doc = "Only this test."},
    {AS_CHOICE(struct run_filter, state, run_state_names), .optional = true, .doc = "Only this state."},
    {AS_CHOICE(struct run_filter, result, result_names), .optional = true, .doc = "Only this result."},
    {AS_TEXT(struct run_filter, equipment), .optional = true, .doc = "Only those that were in this equipment."},
    {AS_INTEGER(struct run_filter, request), .optional = true, .doc = "Only those of this request."},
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

static bool load_unended(struct request *request, struct run *run)
{
    int64_t id;

    return request_path_id(request, "id", &id) && run_load_locked(request->tx, id, run) &&
           (!run_has_ended(run) || problem_set(request->problem, PROBLEM_CONFLICT, "run %" PRId64 " has ended", id));
}

struct panel_choice {
    text_list panels;
};

static const struct field panel_choice_fields[] = {
    {AS_TEXTS(struct panel_choice, panels), .max_items = RUN_MAX_PANELS, .doc = "All the serials that it is to have."},
    {0},
};
static const struct shape panel_choice_shape = {SHAPE_OF(panel_choice)};

static bool set_panels(struct request *request)
{
    const struct panel_choice *choice = request->body;
    struct run run;

    return load_unended(request, &run) && run_set_panels(request->tx, &run, choice->panels) && show_run(request);
}

static void audit_change(struct request *request, const struct run *run, const char *action, const char *what)
{
    const char *id = arena_format(request->arena, "%" PRId64, run->summary.id);

    audit_record(request->tx, action, id, arena_format(request->arena, "Run %s: %s", id, what));
}

static bool set_terms(struct request *request)
{
    const struct run_terms *terms = request->body;
    struct run run;

    if (!load_unended(request, &run))
        return false;
    run_store_terms(request->tx, run.summary.id, terms);
    audit_change(request, &run, "run_terms_set", shape_json(request->arena, &run_terms_shape, terms));
    return show_run(request);
}

static bool store_pin(struct request *request, const struct run *run, struct pin pin)
{
    static const struct statement update = {
        "run_pin",
        "UPDATE run SET pinned_equipment = $2, pinned_start = date_trunc('minute', $3::timestamptz) WHERE id = $1"};
    bool is_set = pin.equipment || pin.start != NO_TIME;

    db_defer(request->tx, &update,
             PARAMS(param_integer(run->summary.id), param_text(pin.equipment), param_time(pin.start)));
    audit_change(request, run, is_set ? "run_pinned" : "run_unpinned",
                 is_set ? shape_json(request->arena, &pin_shape, &pin) : "unpinned");
    return show_run(request);
}

static bool set_pin(struct request *request)
{
    struct pin pin = *(const struct pin *)request->body;
    struct equipment equipment;
    struct run run;

    if (!load_unended(request, &run))
        return false;
    if (run.summary.state == RUN_RUNNING)
        return problem_set(request->problem, PROBLEM_CONFLICT, "run %" PRId64 " is running, and is never moved",
                           run.summary.id);
    if (pin.start != NO_TIME && pin.start < timestamp_now())
        return problem_field(request->problem, "start", "is %s; expected a time to come",
                             timestamp_text(pin.start).text);
    if (pin.equipment) {
        if (!equipment_of_field(request->tx, pin.equipment, &equipment))
            return false;
        const char *lack = equipment_lack(request->arena, &equipment, &run.conditions);
        if (lack)
            return problem_field(request->problem, "equipment", "is %s, which does not %s", equipment.id, lack);
        pin.equipment = equipment.id;
    }
    return store_pin(request, &run, pin);
}

static bool remove_pin(struct request *request)
{
    struct run run;

    return load_unended(request, &run) && store_pin(request, &run, (struct pin){NULL, NO_TIME});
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
     .record = RECORD_PLAIN, .creates = true},
    {"PUT", "/v1/runs/{id}/panels", ROLE_STATION, set_panels, "setRunPanels", "Choose the panels of a planned run",
     .body = &panel_choice_shape, .reply = &run_shape},
    {"PUT", "/v1/runs/{id}/terms", ROLE_ENGINEER, set_terms, "setRunTerms", "Set its priority, dates and planned hours",
     .body = &run_terms_shape, .reply = &run_shape},
    {"PUT", "/v1/runs/{id}/pin", ROLE_ENGINEER, set_pin, "pinRun", "Fix its equipment or start for every later plan",
     .body = &pin_shape, .reply = &run_shape},
    {"DELETE", "/v1/runs/{id}/pin", ROLE_ENGINEER, remove_pin, "unpinRun", "Leave it to the planner again",
     .reply = &run_shape},
    {0},
};
const struct route_group run_routes = {"Runs", routes};
