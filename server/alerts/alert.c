#include "alerts/alert.h"

#include "http/page.h"

#include <inttypes.h>

#define COLUMNS                                                                                                        \
    " id, kind, at, cleared_at, summary, equipment, run, model, panel, raised_at, acknowledged_at, note,"              \
    " (SELECT name FROM actor WHERE actor.id = acknowledged_by) AS acknowledged_by "

const char *const alert_kind_names[] = {"excursion",    "silent_chamber",  "failure",
                                        "run_finished", "calibration_due", NULL};

static const struct field alert_fields[] = {
    {AS_INTEGER(struct alert, id)},
    {AS_CHOICE(struct alert, kind, alert_kind_names)},
    {AS_TIME(struct alert, at), .doc = "When it happened or began."},
    {AS_TIME(struct alert, cleared_at), .optional = true, .doc = "When it ended; null while it lasts."},
    {AS_TEXT(struct alert, summary)},
    {AS_TEXT(struct alert, equipment), .optional = true},
    {AS_INTEGER(struct alert, run), .optional = true},
    {AS_TEXT(struct alert, model), .optional = true},
    {AS_TEXT(struct alert, panel), .optional = true},
    {AS_TIME(struct alert, raised_at), .doc = "When the server learnt of it."},
    {AS_TIME(struct alert, acknowledged_at), .optional = true},
    {AS_TEXT(struct alert, acknowledged_by), .optional = true},
    {AS_TEXT(struct alert, note), .optional = true},
    {0},
};
const struct shape alert_shape = {SHAPE_OF(alert)};

void alert_raise(struct transaction *tx, const struct alert *alert)
{
    static const struct statement raise = {
        .name = "alert_raise",
        .sql = "WITH known AS (SELECT id FROM alert WHERE kind = $1 AND subject = $2"
               "  AND tstzrange(at, cleared_at, '[]') && tstzrange($3, $4, '[]')),"
               " revised AS (UPDATE alert SET at = least(at, $3), cleared_at = $4, summary = $5"
               "  WHERE id IN (TABLE known) AND (at > $3 OR (cleared_at, summary) IS DISTINCT FROM ($4, $5))),"
               " raised AS (INSERT INTO alert (kind, subject, at, cleared_at, summary, equipment, run, model, panel)"
               "  SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9 WHERE NOT EXISTS (SELECT FROM known) RETURNING id)"
               " INSERT INTO delivery (webhook_id, alert_id) SELECT webhook.id, raised.id FROM webhook, raised"
               " WHERE removed_at IS NULL AND (kinds = '{}' OR $1 = ANY (kinds))",
    };

    db_defer(tx, &raise,
             PARAMS(param_choice(alert_kind_names, alert->kind), param_text(alert->subject), param_time(alert->at),
                    param_time(alert->cleared_at), param_text(alert->summary), param_text(alert->equipment),
                    param_integer(alert->run ? alert->run : NO_INTEGER), param_text(alert->model),
                    param_text(alert->panel)));
}

void alert_clear(struct transaction *tx, enum alert_kind kind, const char *subject, timestamp at)
{
    static const struct statement clear = {
        .name = "alert_clear",
        .sql = "UPDATE alert SET cleared_at = $3 WHERE kind = $1 AND subject = $2 AND cleared_at IS NULL AND at <= $3",
    };

    db_defer(tx, &clear, PARAMS(param_choice(alert_kind_names, kind), param_text(subject), param_time(at)));
}

bool alert_load(struct transaction *tx, int64_t id, struct alert *alert)
{
    static const struct statement select = {"alert_load", "SELECT" COLUMNS "FROM alert WHERE id = $1"};
    bool found;

    return db_row(tx, &select, PARAMS(param_integer(id)), &alert_shape, alert, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no alert %" PRId64, id));
}

struct alert_filter {
    enum alert_kind kind;
    const char *equipment;
    int64_t run;
    bool unacknowledged, lasting;
    struct page page;
};

static const struct field alert_filter_fields[] = {
    {AS_CHOICE(struct alert_filter, kind, alert_kind_names), .optional = true, .doc = "Only this kind."},
    {AS_TEXT(struct alert_filter, equipment), .optional = true, .doc = "Only about this equipment."},
    {AS_INTEGER(struct alert_filter, run), .optional = true, .doc = "Only about this run."},
    {AS_BOOLEAN(struct alert_filter, unacknowledged), .optional = true, .doc = "Only those that nobody has seen to."},
    {AS_BOOLEAN(struct alert_filter, lasting), .optional = true, .doc = "Only those that have not ended."},
    {AS_FLATTENED(struct alert_filter, page, page)},
    {0},
};
static const struct shape alert_filter_shape = {SHAPE_OF(alert_filter)};

static bool list_alerts(struct request *request)
{
    static const struct statement select = {
        .name = "alert_list",
        .sql = "SELECT" COLUMNS "FROM alert WHERE ($1::text IS NULL OR kind = $1)"
               " AND ($2::text IS NULL OR upper(equipment) = upper($2)) AND ($3::bigint IS NULL OR run = $3)"
               " AND (NOT $4 OR acknowledged_at IS NULL) AND (NOT $5 OR cleared_at IS NULL)"
               " AND" PAGE_SQL("alert.id", "$6", "$7"),
        .plan_each_time = true,
    };
    const struct alert_filter *filter = request->query;
    LIST_OF(struct alert) alerts = {0};

    return db_rows(request->tx, &select,
                   PARAMS(param_choice(alert_kind_names, filter->kind), param_text(filter->equipment),
                          param_integer(filter->run), param_boolean(filter->unacknowledged),
                          param_boolean(filter->lasting), PAGE_PARAMS(filter->page)),
                   &alert_shape, &alerts) &&
           reply_page(request, &alerts, filter->page.limit);
}

struct acknowledgement {
    const char *note;
};

static const struct field acknowledgement_fields[] = {
    {AS_TEXT(struct acknowledgement, note), .optional = true, .max = 2000, .doc = "What was done about it."},
    {0},
};
static const struct shape acknowledgement_shape = {SHAPE_OF(acknowledgement)};

static bool acknowledge(struct request *request)
{
    static const struct statement update = {
        .name = "alert_acknowledge",
        .sql = "UPDATE alert SET acknowledged_at = now(), acknowledged_by = $2, note = $3"
               " WHERE id = $1 AND acknowledged_at IS NULL RETURNING id",
    };
    const struct acknowledgement *given = request->body;
    struct transaction *tx = request->tx;
    struct alert alert;
    int64_t id;
    int64_t changed;

    if (!request_path_id(request, "id", &id) ||
        !db_integer(tx, &update, PARAMS(param_integer(id), param_integer(tx->actor_id), param_text(given->note)),
                    &changed) ||
        !alert_load(tx, id, &alert))
        return false;
    return changed == id ? reply_with(request, &alert)
                         : problem_set(request->problem, PROBLEM_CONFLICT, "%s acknowledged the alert at %s",
                                       alert.acknowledged_by, timestamp_text(alert.acknowledged_at).text);
}

static const struct route routes[] = {
    {"GET", "/v1/alerts", ROLE_VIEWER, list_alerts, "listAlerts", "List alerts", .query = &alert_filter_shape,
     .reply = &alert_shape, .paged_by = "id"},
    {"POST", "/v1/alerts/{id}/acknowledgement", ROLE_ENGINEER, acknowledge, "acknowledgeAlert",
     "Mark an alert as seen to", .body = &acknowledgement_shape, .reply = &alert_shape},
    {0},
};
const struct route_group alert_routes = {"Alerts", routes};
