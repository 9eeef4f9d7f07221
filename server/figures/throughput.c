/* Throughput: panels started, finished and scrapped in each period. */
#include "figures/figures.h"

static const char *const unit_names[] = {"hour", "shift", "day", "week", NULL};

struct throughput_query {
    struct figure_filter filter;
    enum period_unit by;
};

static const struct field throughput_query_fields[] = {
    {AS_FLATTENED(struct throughput_query, filter, figure_filter)},
    {AS_CHOICE(struct throughput_query, by, unit_names), .fallback = "day", .doc = "The length of a period."},
    {0},
};
const struct shape throughput_query_shape = {SHAPE_OF(throughput_query)};

struct panel_flow {
    int64_t started, finished, scrapped;
};

static const struct field panel_flow_fields[] = {
    {AS_INTEGER(struct panel_flow, started), .doc = "Panels that had their first step."},
    {AS_INTEGER(struct panel_flow, finished), .doc = "Panels that became ready to pack, for the first time."},
    {AS_INTEGER(struct panel_flow, scrapped)},
    {0},
};
static const struct shape panel_flow_shape = {SHAPE_OF(panel_flow)};

struct throughput_period {
    int64_t number;
    const char *period;
    timestamp from, until;
    struct panel_flow flow;
};
typedef LIST_OF(struct throughput_period) throughput_period_list;

static const struct field throughput_period_fields[] = {
    {AS_INTEGER(struct throughput_period, number), .hidden = true},
    {AS_TEXT(struct throughput_period, period), .optional = true, .doc = "In local time; null between shifts."},
    {AS_TIME(struct throughput_period, from)},
    {AS_TIME(struct throughput_period, until)},
    {AS_FLATTENED(struct throughput_period, flow, panel_flow)},
    {0},
};
static const struct shape throughput_period_shape = {SHAPE_OF(throughput_period)};

struct throughput {
    struct figure_window window;
    struct panel_flow total;
    throughput_period_list items;
};

static const struct field throughput_fields[] = {
    {AS_STRUCT(struct throughput, window, figure_window)},
    {AS_FLATTENED(struct throughput, total, panel_flow)},
    {AS_LIST(struct throughput, items, throughput_period)},
    {0},
};
const struct shape throughput_shape = {SHAPE_OF(throughput)};

bool show_throughput(struct request *request)
{
    static const struct statement select = {
        .name = "figure_throughput",
        .sql = "SELECT width_bucket(at, $8::timestamptz[]) AS number, sum(started) AS started,"
               " sum(finished) AS finished, sum(scrapped) AS scrapped FROM" COUNTS_IN_SCOPE("flow") "GROUP BY 1",
        .plan_each_time = true,
    };
    const struct throughput_query *query = request->query;
    throughput_period_list counted = {0};
    struct digest_cover cover;
    struct scope scope;

    if (!scope_open(request->tx, &query->filter, query->by, &scope) ||
        !digest_cover(request->tx, scope.spans, scope.periods, &cover) ||
        !db_rows(request->tx, &select, PARAMS(COUNTS_PARAMS(&scope, cover), scope_period_starts(&scope)),
                 &throughput_period_shape, &counted))
        return false;

    struct throughput throughput = {scope.window};
    struct panel_flow *flows = arena_array(request->arena, scope.periods.count + 1, sizeof *flows);
    LIST_EACH (row, counted) {
        flows[row->number - 1] = row->flow;
        throughput.total.started += row->flow.started;
        throughput.total.finished += row->flow.finished;
        throughput.total.scrapped += row->flow.scrapped;
    }
    LIST_EACH (period, scope.periods) {
        struct panel_flow flow = flows[period - scope.periods.items];
        if (period->name || flow.started || flow.finished || flow.scrapped)
            *LIST_ADD(request->arena, throughput.items) =
                (struct throughput_period){0, period->name, period->span.from, period->span.until, flow};
    }
    return reply_with(request, &throughput);
}
