#include "lab/routes.h"

#include "access/audit.h"
#include "lab/equipment_store.h"
#include "lab/reading_chart.h"
#include "lab/run_store.h"
#include "lab/upload.h"
#include "line/history.h"

enum { MAX_BATCH_BYTES = 2 * 1024 * 1024, EXPORT_PAGE_ROWS = 10000 };

static bool load_from_path(struct request *request, struct equipment *equipment)
{
    struct equipment_revision found;

    if (!equipment_load(request->tx, request_path(request, "id"), NO_INTEGER, &found))
        return false;
    *equipment = found.equipment;
    return true;
}

static bool add_readings(struct request *request)
{
    struct readings_request sent = *(const struct readings_request *)request->body;
    struct upload_result result;
    struct equipment equipment;

    for (size_t i = 0; i < sent.readings.count; i++)
        if (!history_settle_time(&sent.readings.items[i].at, "at", request->problem))
            return problem_within_list(request->problem, "readings", i);
    return load_from_path(request, &equipment) && history_settle_time(&sent.fault_at, "fault_at", request->problem) &&
           upload_store(request->tx, &equipment, UPLOAD_STATION, &sent, &result) && reply_with(request, &result);
}

static bool check_window(const void *value, struct problem *problem)
{
    const struct time_window *window = value;

    return window->until == NO_TIME || window->from <= window->until ||
           problem_field(problem, "until", "is %s; expected no earlier than `from`",
                         timestamp_text(window->until).text);
}

static const struct field time_window_fields[] = {
    {AS_TIME(struct time_window, from), .optional = true,
     .doc = "By default a day before `until`, a run's start, or for an export the first."},
    {AS_TIME(struct time_window, until), .optional = true, .doc = "By default the latest reading, or a run's end."},
    {0},
};
static const struct shape time_window_shape = {SHAPE_OF(time_window), .check = check_window};

struct chart_query {
    struct time_window window;
    int64_t points;
};

static const struct field chart_query_fields[] = {
    {AS_FLATTENED(struct chart_query, window, time_window)},
    {AS_INTEGER(struct chart_query, points), .fallback = "1000", .min = 2, .max = 10000, .doc = "The most to give."},
    {0},
};
static const struct shape chart_query_shape = {SHAPE_OF(chart_query)};

static bool settle_window(struct transaction *tx, const struct equipment *equipment, struct time_window *window)
{
    static const struct statement select = {"reading_latest",
                                            "SELECT coalesce(max(at), now()) FROM reading"
                                            " WHERE equipment_no = (SELECT number FROM equipment WHERE id = $1)"};

    if (window->until == NO_TIME && !db_time(tx, &select, PARAMS(param_text(equipment->id)), &window->until))
        return false;
    if (window->from == NO_TIME)
        window->from = timestamp_add_hours(window->until, -24);
    window->until = timestamp_later(window->until, window->from);
    return true;
}

static bool show_readings(struct request *request)
{
    struct chart_query query = *(const struct chart_query *)request->query;
    struct equipment equipment;
    struct chart chart;

    return load_from_path(request, &equipment) && settle_window(request->tx, &equipment, &query.window) &&
           chart_draw(request->tx, &equipment, query.window, query.points, &chart) && reply_with(request, &chart);
}

struct export_query {
    struct time_window window;
    timestamp after;
};

static const struct field export_query_fields[] = {
    {AS_FLATTENED(struct export_query, window, time_window)},
    {AS_TIME(struct export_query, after), .optional = true,
     .doc = "Only later ones, as to go on from an earlier export."},
    {0},
};
static const struct shape export_query_shape = {SHAPE_OF(export_query)};

static bool export_readings(struct request *request)
{
    static const struct statement select = {"reading_export",
                                            "SELECT at, temperature_c, humidity_pct" READINGS_WITH_VALUES
                                            "ORDER BY at FETCH FIRST $4 ROWS WITH TIES",
                                            .plan_each_time = true};
    const struct export_query *query = request->query;
    struct time_window window = query->window;
    struct equipment equipment;
    reading_list readings = {0};

    window.from = timestamp_later(window.from, 0);
    if (!load_from_path(request, &equipment) || !settle_window(request->tx, &equipment, &window) ||
        !db_rows(request->tx, &select,
                 PARAMS(param_text(equipment.id), param_time(timestamp_later(window.from, query->after + 1)),
                        param_time(window.until), param_integer(EXPORT_PAGE_ROWS)),
                 &reading_shape, &readings))
        return false;
    if (readings.count >= EXPORT_PAGE_ROWS)
        request->next_cursor = arena_text(request->arena, timestamp_text(readings.items[readings.count - 1].at).text);
    return reply_csv(request, arena_format(request->arena, "%s-readings.csv", equipment.id), &reading_shape, &readings);
}

static bool show_run_readings(struct request *request)
{
    const struct chart_query *query = request->query;
    struct span asked = span_of(query->window.from, query->window.until);
    struct run_chart chart;
    struct run run;
    int64_t id;

    return request_path_id(request, "id", &id) && run_load(request->tx, id, &run) &&
           run_chart_draw(request->tx, &run, asked, query->points, &chart) && reply_with(request, &chart);
}

static bool list_uploads(struct request *request)
{
    static const struct statement select = {
        .name = "upload_list",
        .sql =
            "SELECT id, equipment, source, first_at, last_at, received, fault, withdrawal_reason," AUTHORSHIP_COLUMNS(
                "upload") "FROM upload WHERE equipment = $1 AND" PAGE_SQL("id", "$2", "$3"),
    };
    const struct page *page = request->query;
    LIST_OF(struct upload) uploads = {0};
    struct equipment equipment;

    return load_from_path(request, &equipment) &&
           db_rows(request->tx, &select, PARAMS(param_text(equipment.id), PAGE_PARAMS(*page)), &upload_shape,
                   &uploads) &&
           reply_page(request, &uploads, page->limit);
}

static bool withdraw_upload(struct request *request)
{
    const struct justification *given = request->body;
    struct upload_result result;
    int64_t id;

    return request_path_id(request, "id", &id) && upload_withdraw(request->tx, id, given->reason, &result) &&
           reply_with(request, &result);
}

static const struct route routes[] = {
    {"POST", "/v1/equipment/{id}/readings", ROLE_STATION, add_readings, "addReadings", "Store a chamber's readings",
     .body = &readings_request_shape, .reply = &upload_result_shape, .max_body_bytes = MAX_BATCH_BYTES,
     .record = RECORD_PLAIN, .creates = true},
    {"GET", "/v1/equipment/{id}/readings", ROLE_VIEWER, show_readings, "showReadings",
     "Give readings, thinned for a chart", .query = &chart_query_shape, .reply = &chart_shape},
    {"GET", "/v1/equipment/{id}/readings.csv", ROLE_VIEWER, export_readings, "exportReadings", "Export every reading",
     .query = &export_query_shape, .reply_type = CSV_TYPE},
    {"GET", "/v1/runs/{id}/readings", ROLE_VIEWER, show_run_readings, "showRunReadings",
     "Give a run's trace with its band, excursions and gaps", .query = &chart_query_shape, .reply = &run_chart_shape},
    {"GET", "/v1/equipment/{id}/uploads", ROLE_VIEWER, list_uploads, "listUploads", "List who sent readings, and when",
     .query = &page_shape, .reply = &upload_shape, .paged_by = "id"},
    {"POST", "/v1/uploads/{id}/withdrawal", ROLE_ENGINEER, withdraw_upload, "withdrawUpload",
     "Take back readings that were sent in error", .body = &justification_shape, .reply = &upload_result_shape},
    {0},
};
const struct route_group reading_routes = {"Readings", routes};
