#include "line/routes.h"

#include "access/token.h"
#include "catalog/line_route.h"
#include "common/batch.h"
#include "common/shape_write.h"
#include "line/station.h"

#include <strings.h>

struct station_status {
    timestamp last_seen_at;
    double clock_offset_seconds;
    int64_t waiting, set_aside;
};

static const struct field station_status_fields[] = {
    {AS_TIME(struct station_status, last_seen_at), .optional = true, .read_only = true},
    {AS_NUMBER(struct station_status, clock_offset_seconds), .optional = true, .read_only = true,
     .doc = "By which its clock is ahead."},
    {AS_INTEGER(struct station_status, waiting), .read_only = true,
     .doc = "Its records that wait for an earlier step."},
    {AS_INTEGER(struct station_status, set_aside), .read_only = true,
     .doc = "Its records that were refused; see /v1/backlog."},
    {0},
};
static const struct shape station_status_shape = {SHAPE_OF(station_status)};

struct station_record {
    struct line_station station;
    struct station_status status;
    struct revision revision;
    const char *token;
};

static const struct field station_record_fields[] = {
    {AS_FLATTENED(struct station_record, station, line_station)},
    {AS_FLATTENED(struct station_record, status, station_status)},
    {AS_FLATTENED(struct station_record, revision, revision)},
    {AS_TEXT(struct station_record, token), .optional = true, .read_only = true, .doc = "Shown once, when it is made."},
    {0},
};
static const struct shape station_record_shape = {SHAPE_OF(station_record), .omits_absent = true};

static bool load_status(struct transaction *tx, const char *name, struct station_status *status)
{
    static const struct statement select = {
        .name = "station_status",
        .sql =
            "SELECT last_seen_at, clock_offset_seconds, counts.* FROM (SELECT count(*) FILTER (WHERE state = 'waiting')"
            "  AS waiting, count(*) FILTER (WHERE state = 'set_aside') AS set_aside FROM backlog WHERE station = $1"
            "  AND state IN ('waiting', 'set_aside')) counts LEFT JOIN station ON id = $1",
    };

    return db_row(tx, &select, PARAMS(param_text(name)), &station_status_shape, status, NULL);
}

static bool load_station(struct transaction *tx, const char *id, struct station_record *record)
{
    record->token = NULL;
    return document_read(tx, &station_kind, id, NO_INTEGER, &record->station, &record->revision) &&
           load_status(tx, record->station.id, &record->status);
}

static bool show_station(struct request *request)
{
    struct station_record record;

    return load_station(request->tx, request_path(request, "id"), &record) && reply_with(request, &record);
}

static bool list_stations(struct request *request)
{
    const struct name_page *page = request->query;
    LIST_OF(struct station_record) records = {0};
    LIST_OF(struct line_station) stations = {0};

    if (!document_read_all(request->tx, &station_kind, page->after, page->limit + 1, &stations))
        return false;
    LIST_EACH (station, stations)
        if (!load_station(request->tx, station->id, LIST_ADD(request->arena, records)))
            return false;
    return reply_page(request, &records, page->limit);
}

static bool reply_with_new_token(struct request *request, const char *id)
{
    struct station_record record;
    struct issued_token issued;

    if (!load_station(request->tx, id, &record) || !token_revoke_named(request->tx, record.station.id, ROLE_STATION) ||
        !token_create(request->tx, (struct token_request){record.station.id, ROLE_STATION}, &issued))
        return false;
    request->body_for_repeats = shape_json(request->arena, &station_record_shape, &record);
    record.token = issued.token;
    return reply_with(request, &record);
}

static bool add_station(struct request *request)
{
    static const struct statement insert = {"station_insert", "INSERT INTO station (id) VALUES ($1)"};
    const struct station_record *given = request->body;
    const char *id = given->station.id;

    if (!document_add(request->tx, &station_kind, id, &given->station, &given->revision))
        return false;
    db_defer(request->tx, &insert, PARAMS(param_text(id)));
    request->location = arena_format(request->arena, "/v1/stations/%s", id);
    return reply_with_new_token(request, id);
}

static bool renew_token(struct request *request)
{
    return reply_with_new_token(request, request_path(request, "id"));
}

static bool take_id(struct request *request, const char *field, const char **given, const char *known)
{
    if (strcasecmp(*given, known) != 0)
        return problem_field(request->problem, field, "is %s; expected %s, as in the path", text_quote(*given).text,
                             known);
    *given = known;
    return true;
}

static bool revise_station(struct request *request)
{
    struct station_record given = *(const struct station_record *)request->body;
    struct station_record known;

    return load_station(request->tx, request_path(request, "id"), &known) &&
           take_id(request, "id", &given.station.id, known.station.id) &&
           document_store(request->tx, &station_kind, known.station.id, &given.station, &given.revision) &&
           show_station(request);
}

static bool list_operators(struct request *request)
{
    const struct name_page *page = request->query;
    LIST_OF(struct line_operator) operators = {0};

    return document_read_all(request->tx, &operator_kind, page->after, page->limit + 1, &operators) &&
           reply_page(request, &operators, page->limit);
}

static bool add_operator(struct request *request)
{
    struct line_operator given = *(const struct line_operator *)request->body;

    given.badge = text_upper(request->arena, given.badge);
    return document_add(request->tx, &operator_kind, given.badge, &given, &(struct revision){NO_INTEGER}) &&
           reply_with(request, &given);
}

static bool revise_operator(struct request *request)
{
    struct line_operator given = *(const struct line_operator *)request->body;
    struct line_operator known;
    struct revision revision;

    return document_read(request->tx, &operator_kind, request_path(request, "badge"), NO_INTEGER, &known, &revision) &&
           take_id(request, "badge", &given.badge, known.badge) &&
           document_store(request->tx, &operator_kind, known.badge, &given, &revision) && reply_with(request, &given);
}

struct briefing {
    const char *name;
    struct line_station *station;
    struct clock_check clock;
    struct station_status status;
    LIST_OF(struct line_operator) operators;
    LIST_OF(struct defect) defects;
};

static const struct field briefing_fields[] = {
    {AS_TEXT(struct briefing, name), .doc = "The token's."},
    {AS_POINTER(struct briefing, station, line_station), .doc = "Null where the token is no station's."},
    {AS_FLATTENED(struct briefing, clock, clock_check)},
    {AS_FLATTENED(struct briefing, status, station_status)},
    {AS_LIST(struct briefing, operators, line_operator), .doc = "So that a badge is known offline too."},
    {AS_LIST(struct briefing, defects, defect), .doc = "Of all routes."},
    {0},
};
static const struct shape briefing_shape = {SHAPE_OF(briefing)};

static bool check_in(struct request *request)
{
    const struct check_in *sent = request->body;
    struct briefing briefing = {request->actor_name,
                                .clock = clock_compare(request->arena, sent->sent_at, timestamp_now())};
    struct line_route merged = {0};
    LIST_OF(struct line_route) routes = {0};
    struct workplace workplace;

    station_mark_seen(request->tx, request->actor_name, sent->sent_at);
    if (!workplace_of(request, NULL, timestamp_now(), &workplace) ||
        !load_status(request->tx, workplace.station, &briefing.status) ||
        !document_read_all(request->tx, &operator_kind, NULL, NO_INTEGER, &briefing.operators) ||
        !document_read_all(request->tx, &line_route_kind, NULL, NO_INTEGER, &routes))
        return false;
    briefing.station = workplace.record ? arena_copy(request->arena, workplace.record, sizeof *workplace.record) : NULL;
    LIST_EACH (route, routes) {
        LIST_EACH (defect, route->defects) {
            if (!route_defect(&merged, defect->code))
                *LIST_ADD(request->arena, briefing.defects) = *LIST_ADD(request->arena, merged.defects) = *defect;
        }
    }
    return reply_with(request, &briefing);
}

static const struct route routes[] = {
    {"GET", "/v1/stations", ROLE_VIEWER, list_stations, "listStations", "List stations with when each was last seen",
     .query = &name_page_shape, .reply = &station_record_shape, .paged_by = "id"},
    {"POST", "/v1/stations", ROLE_ADMIN, add_station, "addStation", "Add a station, and make its token",
     .body = &station_record_shape, .reply = &station_record_shape, .creates = true},
    {"GET", "/v1/stations/{id}", ROLE_VIEWER, show_station, "showStation", "Show a station",
     .reply = &station_record_shape},
    {"PUT", "/v1/stations/{id}", ROLE_ENGINEER, revise_station, "reviseStation", "Revise a station",
     .body = &station_record_shape, .reply = &station_record_shape},
    {"POST", "/v1/stations/{id}/token", ROLE_ADMIN, renew_token, "renewStationToken", "Replace a station's token",
     .reply = &station_record_shape, .creates = true},
    {"POST", "/v1/check-ins", ROLE_STATION, check_in, "checkIn",
     "As a station, show life and learn what it needs offline", .body = &check_in_shape, .reply = &briefing_shape,
     .creates = true},
    {"GET", "/v1/operators", ROLE_VIEWER, list_operators, "listOperators", "List operators", .query = &name_page_shape,
     .reply = &line_operator_shape, .paged_by = "badge"},
    {"POST", "/v1/operators", ROLE_ENGINEER, add_operator, "addOperator", "Add an operator's badge",
     .body = &line_operator_shape, .reply = &line_operator_shape, .creates = true},
    {"PUT", "/v1/operators/{badge}", ROLE_ENGINEER, revise_operator, "reviseOperator", "Rename or retire an operator",
     .body = &line_operator_shape, .reply = &line_operator_shape},
    {0},
};
const struct route_group station_routes = {"Line", routes};
