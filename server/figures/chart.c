/* The control chart of a quantity's latest values. */
#include "figures/figures.h"

#include "figures/series.h"
#include "stats/control_chart.h"

#include <math.h>

enum { MAX_POINTS = 1000 };

struct chart_query {
    struct series_query series;
    int64_t points;
    const char *baseline;
};

static const struct field chart_query_fields[] = {
    {AS_FLATTENED(struct chart_query, series, series_query)},
    {AS_INTEGER(struct chart_query, points), .fallback = "200", .min = 1, .max = MAX_POINTS,
     .doc = "At most so many, the latest."},
    {AS_TEXT(struct chart_query, baseline), .fallback = "all",
     .doc = "What the limits come from: all points shown, or this number of the window's first."},
    {0},
};
const struct shape chart_query_shape = {SHAPE_OF(chart_query)};

static const struct field control_limits_fields[] = {
    {AS_NUMBER(struct control_limits, center), .optional = true},
    {AS_NUMBER(struct control_limits, lcl), .optional = true},
    {AS_NUMBER(struct control_limits, ucl), .optional = true},
    {AS_NUMBER(struct control_limits, range_center), .optional = true},
    {AS_NUMBER(struct control_limits, range_lcl), .optional = true},
    {AS_NUMBER(struct control_limits, range_ucl), .optional = true},
    {AS_NUMBER(struct control_limits, sigma_within), .optional = true},
    {0},
};
static const struct shape control_limits_shape = {SHAPE_OF(control_limits)};

struct control_point {
    timestamp at;
    double value, range;
    text_list serials;
    LIST_OF(enum run_rule) rules;
};

static const struct field control_point_fields[] = {
    {AS_TIME(struct control_point, at), .doc = "Of its last value."},
    {AS_NUMBER(struct control_point, value), .doc = "A subgroup's mean."},
    {AS_NUMBER(struct control_point, range), .optional = true, .doc = "For individuals, from the point before."},
    {AS_TEXTS(struct control_point, serials)},
    {AS_CHOICES(struct control_point, rules, run_rule_names), .doc = "Whose pattern this point completes."},
    {0},
};
static const struct shape control_point_shape = {SHAPE_OF(control_point)};

enum chart_kind { CHART_INDIVIDUALS = 1, CHART_XBAR_R };
static const char *const kind_names[] = {"individuals", "xbar_r", NULL};

struct control_chart {
    struct figure_window window;
    const char *model, *quantity;
    enum chart_kind kind;
    int64_t subgroup_size, baseline_points;
    timestamp baseline_from, baseline_until;
    struct control_limits limits;
    const char *reason;
    bool has_earlier_values;
    LIST_OF(struct control_point) items;
};

static const struct field control_chart_fields[] = {
    {AS_STRUCT(struct control_chart, window, figure_window)},
    {AS_TEXT(struct control_chart, model)},
    {AS_TEXT(struct control_chart, quantity)},
    {AS_CHOICE(struct control_chart, kind, kind_names)},
    {AS_INTEGER(struct control_chart, subgroup_size)},
    {AS_INTEGER(struct control_chart, baseline_points), .doc = "That the limits come from."},
    {AS_TIME(struct control_chart, baseline_from), .optional = true, .doc = "The time of their first value."},
    {AS_TIME(struct control_chart, baseline_until), .optional = true, .doc = "And of their last."},
    {AS_FLATTENED(struct control_chart, limits, control_limits)},
    {AS_TEXT(struct control_chart, reason), .optional = true, .doc = "Why there are no limits."},
    {AS_BOOLEAN(struct control_chart, has_earlier_values), .doc = "In the window, before the points shown."},
    {AS_LIST(struct control_chart, items, control_point), .doc = "The earliest first."},
    {0},
};
const struct shape control_chart_shape = {SHAPE_OF(control_chart)};

struct chart_value {
    timestamp at;
    const char *serial;
    double value;
};
typedef LIST_OF(struct chart_value) chart_value_list;

static const struct field chart_value_fields[] = {
    {AS_TIME(struct chart_value, at)},
    {AS_TEXT(struct chart_value, serial)},
    {AS_NUMBER(struct chart_value, value)},
    {0},
};
static const struct shape chart_value_shape = {SHAPE_OF(chart_value)};

#define VALUES_FROM_END(order)                                                                                         \
    "SELECT at, (SELECT serial FROM panel WHERE id = panel_id) AS serial, figure_value(figures -> $9::text) AS value"  \
    " FROM (SELECT at, id, panel_id, figures FROM step_record s WHERE" IN_SCOPE "AND ($7::text IS NULL OR step = $7)"  \
    " AND ($8 OR try = 1) AND figures IS NOT NULL AND figures ? $9 ORDER BY " order " LIMIT $10) s ORDER BY at, id"
static const struct statement latest = {"figure_latest", VALUES_FROM_END("at DESC, id DESC"), .plan_each_time = true};
static const struct statement earliest = {"figure_earliest", VALUES_FROM_END("at, id"), .plan_each_time = true};

static bool load(struct transaction *tx, const struct statement *end, const struct series *series, size_t count,
                 chart_value_list *values)
{
    return db_rows(tx, end,
                   PARAMS(SCOPE_PARAMS(&series->scope), SERIES_PARAMS(series), param_text(series->query->quantity),
                          param_integer((int64_t)count)),
                   &chart_value_shape, values);
}

static struct subgroup *subgroups_of(struct arena *arena, chart_value_list values, size_t size)
{
    double *numbers = arena_array(arena, values.count + 1, sizeof *numbers);
    struct subgroup *subgroups = arena_array(arena, values.count / size + 1, sizeof *subgroups);

    for (size_t i = 0; i < values.count; i++)
        numbers[i] = values.items[i].value;
    for (size_t i = 0; i < values.count / size; i++)
        subgroups[i] = subgroup_at(numbers, size, i);
    return subgroups;
}

static void set_limits(struct arena *arena, chart_value_list baseline, size_t size, struct control_chart *chart)
{
    size_t count = baseline.count / size;

    chart->baseline_points = (int64_t)count;
    chart->baseline_from = count ? baseline.items[0].at : NO_TIME;
    chart->baseline_until = count ? baseline.items[count * size - 1].at : NO_TIME;
    chart->limits = control_limits_of(subgroups_of(arena, baseline, size), count, size);
    if (isnan(chart->limits.ucl))
        chart->reason = count < 2 ? "the baseline has fewer than two points" : "the baseline has no spread";
}

static void plot(struct arena *arena, chart_value_list values, size_t size, struct control_chart *chart)
{
    const struct subgroup *subgroups = subgroups_of(arena, values, size);

    for (size_t i = 0; i < values.count / size; i++) {
        const struct chart_value *members = values.items + i * size;
        struct control_point *point = LIST_ADD(arena, chart->items);
        *point = (struct control_point){members[size - 1].at, subgroups[i].mean, subgroups[i].range};
        for (size_t member = 0; member < size; member++)
            *LIST_ADD(arena, point->serials) = members[member].serial;
        for (enum run_rule rule = RULE_BEYOND_LIMITS; rule <= RULE_RANGE; rule++)
            if (run_rule_fires(rule, &chart->limits, subgroups, i))
                *LIST_ADD(arena, point->rules) = rule;
    }
}

/* A table has no lists, and no place for the limits but its rows. */
struct chart_row {
    struct control_point point;
    struct control_limits limits;
    const char *serials, *rules;
};

static const struct field chart_row_fields[] = {
    {AS_FLATTENED(struct chart_row, point, control_point)},
    {AS_FLATTENED(struct chart_row, limits, control_limits)},
    {AS_TEXT(struct chart_row, serials)},
    {AS_TEXT(struct chart_row, rules), .optional = true},
    {0},
};
static const struct shape chart_row_shape = {SHAPE_OF(chart_row)};

static bool reply_table(struct request *request, const struct control_chart *chart)
{
    LIST_OF(struct chart_row) rows = {0};

    LIST_EACH (point, chart->items) {
        struct buffer serials = {.arena = request->arena};
        struct buffer rules = {.arena = request->arena};
        LIST_EACH (serial, point->serials)
            buffer_join(&serials, " ", *serial);
        LIST_EACH (rule, point->rules)
            buffer_join(&rules, " ", choice_name(run_rule_names, *rule));
        *LIST_ADD(request->arena, rows) = (struct chart_row){*point, chart->limits, serials.bytes, rules.bytes};
    }
    return reply_csv(request, NULL, &chart_row_shape, &rows);
}

/* 0 for all. */
static bool read_baseline(const char *text, int64_t *points, struct problem *problem)
{
    *points = 0;
    return text_equal(text, "all") || (text_to_integer(text, points) && *points >= 2 && *points <= MAX_POINTS) ||
           problem_field(problem, "baseline", "is %s; expected all, or a number of points from 2 to %d",
                         text_quote(text).text, MAX_POINTS);
}

bool show_control_chart(struct request *request)
{
    const struct chart_query *query = request->query;
    struct transaction *tx = request->tx;
    size_t size = (size_t)query->series.subgroup_size;
    size_t most = (size_t)query->points * size;
    chart_value_list values = {0};
    chart_value_list baseline = {0};
    int64_t baseline_points;
    struct series series;

    if (!read_baseline(query->baseline, &baseline_points, tx->problem) || !series_open(tx, &query->series, &series) ||
        !load(tx, &latest, &series, most + 1, &values) ||
        !series_check_quantity(&series, (int64_t)values.count, tx->problem) ||
        (baseline_points && !load(tx, &earliest, &series, (size_t)baseline_points * size, &baseline)))
        return false;

    struct control_chart chart = {series.scope.window,    series.model.model.id,
                                  query->series.quantity, size == 1 ? CHART_INDIVIDUALS : CHART_XBAR_R,
                                  (int64_t)size,          .has_earlier_values = values.count > most};
    if (chart.has_earlier_values)
        values = (chart_value_list){values.items + 1, most};
    set_limits(request->arena, baseline_points ? baseline : values, size, &chart);
    plot(request->arena, values, size, &chart);
    return request->wants_csv ? reply_table(request, &chart) : reply_with(request, &chart);
}
