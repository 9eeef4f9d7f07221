#include "line/routes.h"

#include "line/history.h"
#include "line/hold.h"
#include "line/step.h"

struct step_outcome {
    struct step_record record;
    enum stage stage;
    const char *due_step;
    int64_t retests_left;
    bool is_repeat, is_held;
};

static const struct field step_outcome_fields[] = {
    {AS_FLATTENED(struct step_outcome, record, step_record)},
    {AS_CHOICE(struct step_outcome, stage, stage_names), .doc = "Where this leaves the panel."},
    {AS_TEXT(struct step_outcome, due_step), .optional = true},
    {AS_INTEGER(struct step_outcome, retests_left), .optional = true, .doc = "Of a panel in repair."},
    {AS_BOOLEAN(struct step_outcome, is_repeat),
     .doc = "Its source_id was known, and this is the record of that time."},
    {AS_BOOLEAN(struct step_outcome, is_held), .doc = "A component of this record has put the panel on hold."},
    {0},
};
static const struct shape step_outcome_shape = {SHAPE_OF(step_outcome)};

static bool begin(struct request *request, const char *scan, const char *badge, timestamp *at,
                  struct workplace *workplace, struct passage *passage)
{
    struct panel panel;

    return history_settle_time(at, "at", request->problem) && workplace_of(request, badge, *at, workplace) &&
           panel_find_locked(request->tx, scan, &panel) && passage_open(request->tx, &panel, passage);
}

static bool reply_outcome(struct request *request, const struct passage *passage, struct step_outcome outcome)
{
    outcome.stage = passage->panel.stage;
    outcome.due_step = passage->due ? passage->due->step : NULL;
    outcome.retests_left = NO_INTEGER;
    outcome.record.values = NULL; /* the sender has them */
    return (outcome.stage != STAGE_REPAIR || passage_retests_left(passage, &outcome.retests_left)) &&
           reply_with(request, &outcome);
}

static bool record_attempt(struct request *request)
{
    struct step_report report = *(const struct step_report *)request->body;
    struct workplace workplace;
    struct step_record record;
    struct passage passage;
    hold_list holds = {0};
    bool is_repeat = false;

    return begin(request, report.build.serial, report.operator, & report.build.at, &workplace, &passage) &&
           (!report.source_id || passage_find_source(&passage, report.source_id, &record, &is_repeat)) &&
           (is_repeat || step_attempt(&passage, &workplace, &report, &record)) &&
           (!report.build.components.count || holds_on(request->tx, passage.panel.id, &holds)) &&
           reply_outcome(request, &passage,
                         (struct step_outcome){record, .is_repeat = is_repeat, .is_held = holds.count > 0});
}

static bool record_repair(struct request *request)
{
    struct repair_report report = *(const struct repair_report *)request->body;
    struct workplace workplace;
    struct step_record record;
    struct passage passage;

    return begin(request, report.build.serial, report.operator, & report.build.at, &workplace, &passage) &&
           step_repair(&passage, &workplace, &report, &record) &&
           reply_outcome(request, &passage, (struct step_outcome){record});
}

static bool record_scrap(struct request *request)
{
    struct scrap_report report = *(const struct scrap_report *)request->body;
    struct workplace workplace;
    struct step_record record;
    struct passage passage;

    return begin(request, report.serial, report.operator, & report.at, &workplace, &passage) &&
           step_scrap(&passage, &workplace, &report, &record) &&
           reply_outcome(request, &passage, (struct step_outcome){record});
}

struct waiver {
    const char *serial, *step, *reason;
};

static const struct field waiver_fields[] = {
    {AS_TEXT(struct waiver, serial)},
    {AS_TEXT(struct waiver, step), .doc = "The one that is due, or that has just failed."},
    {AS_TEXT(struct waiver, reason), .max = 2000},
    {0},
};
static const struct shape waiver_shape = {SHAPE_OF(waiver)};

static bool record_waiver(struct request *request)
{
    const struct waiver *waiver = request->body;
    struct workplace workplace;
    struct step_record record;
    struct passage passage;

    return begin(request, waiver->serial, NULL, &(timestamp){NO_TIME}, &workplace, &passage) &&
           step_waive(&passage, &workplace, waiver->step, waiver->reason, &record) &&
           reply_outcome(request, &passage, (struct step_outcome){record});
}

static bool show_route(struct request *request)
{
    const struct revision_query *query = request->query;
    struct model_revision model;
    struct route_revision found;

    return catalog_model(request->tx, request_path(request, "id"), NO_INTEGER, &model) &&
           route_in_force(request->tx, model.model.id, &found) &&
           (query->revision == NO_INTEGER || document_read(request->tx, &line_route_kind, found.route.model,
                                                           query->revision, &found.route, &found.revision)) &&
           reply_with(request, &found);
}

static bool check_measurements(const struct model *model, const struct line_route *route, struct problem *problem)
{
    for (size_t i = 0; i < route->steps.count; i++) {
        LIST_EACH (quantity, route->steps.items[i].measurements) {
            if (measurement_may_be_required(model, *quantity))
                continue;
            problem_field(problem, "measurements", "has %s; expected quantities that %s has a limit for", *quantity,
                          model->id);
            return problem_within_list(problem, "steps", i);
        }
    }
    return true;
}

/* What GET gave may be the default, or another model's route. */
static bool revise_route(struct request *request)
{
    struct route_revision given = *(const struct route_revision *)request->body;
    struct model_revision model;

    if (!catalog_model(request->tx, request_path(request, "id"), NO_INTEGER, &model) ||
        !check_measurements(&model.model, &given.route, request->problem))
        return false;
    if (given.route.model && !text_equal(given.route.model, model.model.id))
        given.revision.revision = NO_INTEGER;
    given.route.model = model.model.id;
    return document_store(request->tx, &line_route_kind, model.model.id, &given.route, &given.revision) &&
           route_in_force(request->tx, model.model.id, &given) && reply_with(request, &given);
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/route", ROLE_VIEWER, show_route, "showRoute", "Show a model's route through the line",
     .query = &revision_query_shape, .reply = &route_revision_shape},
    {"PUT", "/v1/models/{id}/route", ROLE_ENGINEER, revise_route, "reviseRoute", "Store a new revision of its route",
     .body = &route_revision_shape, .reply = &route_revision_shape},
    {"POST", "/v1/steps", ROLE_STATION, record_attempt, "recordStep", "Have an attempt at a step judged and kept",
     .body = &step_report_shape, .reply = &step_outcome_shape, .creates = true, .record = RECORD_ON_PANEL},
    {"POST", "/v1/repairs", ROLE_STATION, record_repair, "recordRepair", "Send a repaired panel to its retest",
     .body = &repair_report_shape, .reply = &step_outcome_shape, .creates = true, .record = RECORD_ON_PANEL},
    {"POST", "/v1/scraps", ROLE_STATION, record_scrap, "recordScrap",
     "Scrap a panel; one that has not failed needs an engineer", .body = &scrap_report_shape,
     .reply = &step_outcome_shape, .creates = true, .record = RECORD_ON_PANEL},
    {"POST", "/v1/waivers", ROLE_ENGINEER, record_waiver, "waiveStep", "Let a panel go on without a step",
     .body = &waiver_shape, .reply = &step_outcome_shape, .creates = true, .record = RECORD_ON_PANEL},
    {0},
};
const struct route_group step_routes = {"Line", routes};
