#include "lab/routes.h"

#include "lab/equipment_store.h"
#include "lab/recording.h"
#include "lab/run_store.h"
#include "line/history.h"

#include <strings.h>

enum service {
    SERVICE_READY = 1,
    SERVICE_IN_USE,
    SERVICE_MAINTENANCE,
    SERVICE_BROKEN,
    SERVICE_UNCALIBRATED,
    SERVICE_RETIRED
};
static const char *const service_names[] = {"ready",        "in_use",  "maintenance", "broken",
                                            "uncalibrated", "retired", NULL};

struct equipment_status {
    enum service state;
    timestamp calibrated_until;
    const char *condition;
    LIST_OF(int64_t) runs;
    int64_t panels;
    timestamp last_reading_at;
    double temperature_c, humidity_pct;
};

static const struct field equipment_status_fields[] = {
    {AS_CHOICE(struct equipment_status, state, service_names)},
    {AS_TIME(struct equipment_status, calibrated_until), .optional = true, .doc = "Null unless it is calibrated now."},
    {AS_TEXT(struct equipment_status, condition), .optional = true, .doc = "That of the runs in it."},
    {AS_INTEGERS(struct equipment_status, runs)},
    {AS_INTEGER(struct equipment_status, panels), .doc = "In it now."},
    {AS_TIME(struct equipment_status, last_reading_at), .optional = true},
    {AS_NUMBER(struct equipment_status, temperature_c), .optional = true},
    {AS_NUMBER(struct equipment_status, humidity_pct), .optional = true},
    {0},
};
static const struct shape equipment_status_shape = {SHAPE_OF(equipment_status)};

struct equipment_record {
    struct equipment_revision stored;
    struct equipment_status status;
};

static const struct field equipment_revision_fields[] = {
    {AS_FLATTENED(struct equipment_revision, equipment, equipment)},
    {AS_FLATTENED(struct equipment_revision, revision, revision)},
    {0},
};
static const struct shape equipment_revision_shape = {SHAPE_OF(equipment_revision)};

static const struct field equipment_record_fields[] = {
    {AS_FLATTENED(struct equipment_record, stored, equipment_revision)},
    {AS_STRUCT(struct equipment_record, status, equipment_status), .read_only = true, .doc = "As it is now."},
    {0},
};
static const struct shape equipment_record_shape = {SHAPE_OF(equipment_record), .omits_absent = true};

static bool load_status(struct transaction *tx, const struct equipment *equipment, struct equipment_status *status)
{
    static const struct statement select = {
        .name = "equipment_status",
        .sql = "SELECT held.*, at AS last_reading_at, temperature_c, humidity_pct FROM equipment,"
               " LATERAL (SELECT min(condition) AS condition, json_agg(DISTINCT run_id) AS runs,"
               "   count(*) FILTER (WHERE outcome = 'in_test') AS panels FROM run_place JOIN run_panel USING (run_id)"
               "  WHERE equipment = equipment.id AND upper_inf(during)) held"
               " LEFT JOIN LATERAL (SELECT at, temperature_c, humidity_pct FROM reading WHERE equipment_no = number"
               "  AND num_nonnulls(temperature_c, humidity_pct) > 0 ORDER BY at DESC LIMIT 1) latest ON true"
               " WHERE id = $1",
    };
    timestamp now = timestamp_now();
    const struct outage *outage = equipment_outage_at(equipment, now);
    const struct span *calibrated = spans_find(equipment_calibrated(tx->arena, equipment), now);

    if (!db_row(tx, &select, PARAMS(param_text(equipment->id)), &equipment_status_shape, status, NULL))
        return false;
    status->calibrated_until = calibrated ? calibrated->until : NO_TIME;
    status->state = equipment->retired   ? SERVICE_RETIRED
                    : outage             ? (outage->breakdown ? SERVICE_BROKEN : SERVICE_MAINTENANCE)
                    : !calibrated        ? SERVICE_UNCALIBRATED
                    : status->runs.count ? SERVICE_IN_USE
                                         : SERVICE_READY;
    return true;
}

static bool load_record(struct transaction *tx, const char *id, int64_t revision, struct equipment_record *record)
{
    return equipment_load(tx, id, revision, &record->stored) &&
           load_status(tx, &record->stored.equipment, &record->status);
}

static bool reply_equipment(struct request *request, const char *id, int64_t revision)
{
    struct equipment_record record;

    return load_record(request->tx, id, revision, &record) && reply_with(request, &record);
}

static bool list_equipment(struct request *request)
{
    const struct name_page *page = request->query;
    LIST_OF(struct equipment_record) records = {0};
    equipment_list all = {0};

    if (!equipment_load_all(request->tx, page->after, page->limit + 1, &all))
        return false;
    LIST_EACH (equipment, all)
        if (!load_record(request->tx, equipment->id, NO_INTEGER, LIST_ADD(request->arena, records)))
            return false;
    return reply_page(request, &records, page->limit);
}

static bool show_equipment(struct request *request)
{
    const struct revision_query *query = request->query;

    return reply_equipment(request, request_path(request, "id"), query->revision);
}

static bool add_equipment(struct request *request)
{
    const struct equipment_revision *given = &((const struct equipment_record *)request->body)->stored;
    const char *id = given->equipment.id;
    struct equipment_revision known;

    document_lock(request->tx);
    if (equipment_load(request->tx, id, NO_INTEGER, &known))
        return problem_set(request->problem, PROBLEM_DUPLICATE,
                           "id is %s, which exists; revise that equipment with PUT /v1/equipment/%s",
                           text_quote(id).text, known.equipment.id);
    request->location = arena_format(request->arena, "/v1/equipment/%s", id);
    return request->problem->kind == PROBLEM_NOT_FOUND && equipment_store(request->tx, given) &&
           reply_equipment(request, id, NO_INTEGER);
}

static bool load_for_change(struct request *request, struct equipment_revision *current)
{
    document_lock(request->tx);
    return equipment_load(request->tx, request_path(request, "id"), NO_INTEGER, current);
}

static bool revise_equipment(struct request *request)
{
    struct equipment_revision given = ((const struct equipment_record *)request->body)->stored;
    struct equipment_revision current;

    if (!load_for_change(request, &current))
        return false;
    if (strcasecmp(given.equipment.id, current.equipment.id) != 0)
        return problem_field(request->problem, "id", "is %s; expected %s, as in the path",
                             text_quote(given.equipment.id).text, current.equipment.id);
    given.equipment.id = current.equipment.id;
    return equipment_store(request->tx, &given) && reply_equipment(request, given.equipment.id, NO_INTEGER);
}

struct breakdown {
    timestamp at, until;
    const char *reason;
};

static const struct field breakdown_fields[] = {
    {AS_TIME(struct breakdown, at), .optional = true, .doc = "Now by default."},
    {AS_TIME(struct breakdown, until), .optional = true, .doc = "When it should work again, if that is known."},
    {AS_TEXT(struct breakdown, reason)},
    {0},
};
static const struct shape breakdown_shape = {SHAPE_OF(breakdown)};

static bool pause_runs(struct request *request, const struct equipment *equipment, const struct outage *outage)
{
    struct equipment_status status;

    if (!load_status(request->tx, equipment, &status))
        return false;
    LIST_EACH (id, status.runs) {
        const struct run_event *recorded;
        struct run run;
        if (!run_load_locked(request->tx, *id, &run))
            return false;
        if (run.summary.state != RUN_RUNNING)
            continue;
        timestamp at = timestamp_later(outage->from, run.spans.items[run.spans.count - 1].from);
        struct event_request pause = {event_statement_of(EVENT_PAUSE, at), NO_TIME};
        pause.said.note = arena_format(request->arena, "%s broke down: %s", equipment->id, outage->reason);
        if (!record_event(request->tx, request->role, &run, &pause, &recorded))
            return false;
    }
    return true;
}

static bool report_breakdown(struct request *request)
{
    const struct breakdown *given = request->body;
    struct outage outage = {given->at, given->until, given->reason, .breakdown = true};
    struct equipment_revision current;

    if (!load_for_change(request, &current) || !history_settle_time(&outage.from, "at", request->problem))
        return false;
    if (outage.until != NO_TIME && outage.until <= timestamp_now())
        return problem_field(
            request->problem, "until",
            "is %s; expected a time to come. Enter a past breakdown as maintenance, and pause its runs",
            timestamp_text(outage.until).text);
    if (!pause_runs(request, &current.equipment, &outage))
        return false;
    *LIST_ADD(request->arena, current.equipment.maintenance) = outage;
    current.revision.reason = arena_format(request->arena, "Broke down: %s", given->reason);
    return equipment_store(request->tx, &current) && reply_equipment(request, current.equipment.id, NO_INTEGER);
}

struct repair {
    timestamp at;
    const char *note;
};

static const struct field repair_fields[] = {
    {AS_TIME(struct repair, at), .optional = true, .doc = "Now by default."},
    {AS_TEXT(struct repair, note), .optional = true},
    {0},
};
static const struct shape repair_shape = {SHAPE_OF(repair)};

static bool report_repair(struct request *request)
{
    struct repair repair = *(const struct repair *)request->body;
    struct equipment_revision current;
    bool was_out = false;

    if (!load_for_change(request, &current) || !history_settle_time(&repair.at, "at", request->problem))
        return false;
    LIST_EACH (outage, current.equipment.maintenance) {
        if (outage->from < repair.at && repair.at < span_of(outage->from, outage->until).until) {
            outage->until = repair.at;
            was_out = true;
        }
    }
    if (!was_out)
        return problem_set(request->problem, PROBLEM_CONFLICT, "%s was in service at %s", current.equipment.id,
                           timestamp_text(repair.at).text);
    current.revision.reason = repair.note ? arena_format(request->arena, "Repaired: %s", repair.note) : "Repaired";
    return equipment_store(request->tx, &current) && reply_equipment(request, current.equipment.id, NO_INTEGER);
}

static const struct route routes[] = {
    {"GET", "/v1/equipment", ROLE_VIEWER, list_equipment, "listEquipment", "List the lab's equipment",
     .query = &name_page_shape, .reply = &equipment_record_shape, .paged_by = "id"},
    {"POST", "/v1/equipment", ROLE_ENGINEER, add_equipment, "addEquipment", "Add equipment",
     .body = &equipment_record_shape, .reply = &equipment_record_shape, .creates = true},
    {"GET", "/v1/equipment/{id}", ROLE_VIEWER, show_equipment, "showEquipment", "Show equipment with what is in it",
     .query = &revision_query_shape, .reply = &equipment_record_shape},
    {"PUT", "/v1/equipment/{id}", ROLE_ENGINEER, revise_equipment, "reviseEquipment",
     "Store a new revision of equipment", .body = &equipment_record_shape, .reply = &equipment_record_shape},
    {"POST", "/v1/equipment/{id}/breakdown", ROLE_STATION, report_breakdown, "reportBreakdown",
     "Take equipment out of service and pause its runs", .body = &breakdown_shape, .reply = &equipment_record_shape},
    {"POST", "/v1/equipment/{id}/repair", ROLE_ENGINEER, report_repair, "reportRepair", "Put equipment back in service",
     .body = &repair_shape, .reply = &equipment_record_shape},
    {0},
};
const struct route_group equipment_routes = {"Equipment", routes};
