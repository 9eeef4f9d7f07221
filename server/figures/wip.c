/* Work in progress: where the panels are now. */
#include "figures/figures.h"

#include "line/hold_sql.h"
#include "line/panel.h"

struct wip_queue {
    const char *model;
    enum stage stage;
    const char *due_step;
    int64_t panels, held;
    timestamp oldest_since;
    double oldest_wait_hours;
};

static const struct field wip_queue_fields[] = {
    {AS_TEXT(struct wip_queue, model)},
    {AS_CHOICE(struct wip_queue, stage, stage_names)},
    {AS_TEXT(struct wip_queue, due_step), .optional = true, .doc = "In repair, the one that failed."},
    {AS_INTEGER(struct wip_queue, panels)},
    {AS_INTEGER(struct wip_queue, held), .doc = "Of those."},
    {AS_TIME(struct wip_queue, oldest_since), .doc = "The last move of the one that has waited longest."},
    {AS_NUMBER(struct wip_queue, oldest_wait_hours)},
    {0},
};
static const struct shape wip_queue_shape = {SHAPE_OF(wip_queue)};

struct wip {
    struct figure_window window;
    int64_t panels, held;
    LIST_OF(struct wip_queue) items;
};

static const struct field wip_fields[] = {
    {AS_STRUCT(struct wip, window, figure_window), .doc = "Of their last move."},
    {AS_INTEGER(struct wip, panels), .doc = "From their first step until they ship or are scrapped."},
    {AS_INTEGER(struct wip, held)},
    {AS_LIST(struct wip, items, wip_queue)},
    {0},
};
const struct shape wip_shape = {SHAPE_OF(wip)};

bool show_wip(struct request *request)
{
    static const struct statement select = {
        .name = "figure_wip",
        .sql = "WITH h AS MATERIALIZED (SELECT * FROM hold WHERE state = 'active')"
               " SELECT model, stage, due_step, count(*) AS panels, min(moved_at) AS oldest_since,"
               " count(*) FILTER (WHERE EXISTS (SELECT FROM h WHERE" HOLD_CATCHES ")) AS held"
               " FROM panel p WHERE stage IN ('in_work', 'repair', 'finished', 'packed')"
               " AND ($1::timestamptz IS NULL OR moved_at >= $1) AND ($2::timestamptz IS NULL OR moved_at < $2)"
               " AND ($3::text IS NULL OR model = $3) AND ($4::text IS NULL OR control_code = $4)"
               " AND ($5::text IS NULL OR $5 = (SELECT station FROM step_record"
               "  WHERE panel_id = p.id AND result <> 'invalid' ORDER BY id DESC LIMIT 1))"
               " AND ($6::tstzmultirange IS NULL OR moved_at <@ $6) GROUP BY 1, 2, 3"
               " ORDER BY 1, array_position('{in_work,repair,finished,packed}', stage), 3",
        .plan_each_time = true,
    };
    struct scope scope;
    struct wip wip = {0};

    if (!scope_open(request->tx, request->query, 0, &scope))
        return false;
    /* The default window would hide the very panels that were forgotten. */
    if (!scope.filter.shift) {
        scope.window.from = scope.filter.from ? scope.window.from : NO_TIME;
        scope.window.until = scope.filter.until ? scope.window.until : NO_TIME;
    }
    wip.window = scope.window;
    if (!db_rows(request->tx, &select, PARAMS(SCOPE_PARAMS(&scope)), &wip_queue_shape, &wip.items))
        return false;

    timestamp now = timestamp_now();
    LIST_EACH (queue, wip.items) {
        queue->oldest_wait_hours = timestamp_hours_between(timestamp_earlier(queue->oldest_since, now), now);
        wip.panels += queue->panels;
        wip.held += queue->held;
    }
    return reply_with(request, &wip);
}
