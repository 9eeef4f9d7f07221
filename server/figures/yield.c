/* Yield: of the panels whose first try at a step is in scope, those that passed it then and those that have by now. */
#include "figures/figures.h"

#include "catalog/line_route.h"

#include <math.h>

enum breakdown { BY_SHIFT = 1, BY_DAY, BY_WEEK, BY_STATION, BY_CONTROL_CODE, BY_MODEL };
static const char *const breakdown_names[] = {"shift", "day", "week", "station", "control_code", "model", NULL};
static const enum period_unit units[BY_MODEL + 1] = {
    [BY_SHIFT] = PERIOD_SHIFT, [BY_DAY] = PERIOD_DAY, [BY_WEEK] = PERIOD_WEEK};

struct yield_query {
    struct figure_filter filter;
    enum breakdown by;
};

static const struct field yield_query_fields[] = {
    {AS_FLATTENED(struct yield_query, filter, figure_filter)},
    {AS_CHOICE(struct yield_query, by, breakdown_names), .optional = true, .doc = "What to break it down by."},
    {0},
};
const struct shape yield_query_shape = {SHAPE_OF(yield_query)};

struct step_yield {
    int64_t period_number;
    const char *group;
    timestamp from, until;
    const char *step;
    int64_t panels, passed_first, passed_finally;
    double first_pass_yield_pct, final_yield_pct, rolled_yield_pct;
};
typedef LIST_OF(struct step_yield) step_yield_list;

static const struct field step_yield_fields[] = {
    {AS_INTEGER(struct step_yield, period_number), .hidden = true},
    {AS_TEXT(struct step_yield, group), .optional = true, .doc = "Of the breakdown; null between shifts."},
    {AS_TIME(struct step_yield, from)},
    {AS_TIME(struct step_yield, until)},
    {AS_TEXT(struct step_yield, step)},
    {AS_INTEGER(struct step_yield, panels), .doc = "That had their first try."},
    {AS_INTEGER(struct step_yield, passed_first)},
    {AS_INTEGER(struct step_yield, passed_finally), .doc = "Whose latest try is a pass, whenever that was."},
    {AS_NUMBER(struct step_yield, first_pass_yield_pct), .optional = true},
    {AS_NUMBER(struct step_yield, final_yield_pct), .optional = true},
    {AS_NUMBER(struct step_yield, rolled_yield_pct), .optional = true, .doc = "Over all steps of its group."},
    {0},
};
static const struct shape step_yield_shape = {SHAPE_OF(step_yield)};

struct yields {
    struct figure_window window;
    double rolled_yield_pct;
    step_yield_list items;
};

static const struct field yields_fields[] = {
    {AS_STRUCT(struct yields, window, figure_window)},
    {AS_NUMBER(struct yields, rolled_yield_pct), .optional = true,
     .doc = "The product of the first-pass yields of the steps that have any."},
    {AS_LIST(struct yields, items, step_yield), .doc = "By group, and then in the route's order."},
    {0},
};
const struct shape yields_shape = {SHAPE_OF(yields)};

static bool count_tries(struct transaction *tx, const struct scope *scope, enum breakdown by, step_yield_list *counts)
{
    static const struct statement select = {
        .name = "figure_yield",
        .sql = "SELECT CASE WHEN cardinality($8::timestamptz[]) > 0 THEN width_bucket(at, $8) END AS period_number,"
               " CASE $9::text WHEN 'station' THEN station WHEN 'control_code' THEN control_code"
               "  WHEN 'model' THEN model END AS group, step,"
               " sum(panels) AS panels, sum(passed_first) AS passed_first, sum(passed_finally) AS passed_finally"
               " FROM" COUNTS_IN_SCOPE("tries") "GROUP BY 1, 2, 3 ORDER BY 1, 2, 3",
        .plan_each_time = true,
    };
    struct digest_cover cover;

    return digest_cover(tx, scope->spans, scope->periods, &cover) &&
           db_rows(tx, &select,
                   PARAMS(COUNTS_PARAMS(scope, cover), scope_period_starts(scope), param_choice(breakdown_names, by)),
                   &step_yield_shape, counts);
}

static struct step_yield *step_among(struct arena *arena, step_yield_list *steps, const char *step)
{
    LIST_EACH (known, *steps)
        if (text_equal(known->step, step))
            return known;
    struct step_yield *added = LIST_ADD(arena, *steps);
    added->step = step;
    return added;
}

/* Adds up `counts` for each step of `order`, and then for any other. */
static step_yield_list add_up(struct arena *arena, step_yield_list order, step_yield_list counts)
{
    step_yield_list steps = {0};

    LIST_EACH (step, order)
        step_among(arena, &steps, step->step);
    LIST_EACH (count, counts) {
        struct step_yield *sum = step_among(arena, &steps, count->step);
        sum->panels += count->panels;
        sum->passed_first += count->passed_first;
        sum->passed_finally += count->passed_finally;
    }
    return steps;
}

static double rolled_yield_pct(step_yield_list steps)
{
    double rolled = NAN;

    LIST_EACH (step, steps)
        if (step->panels)
            rolled = (isnan(rolled) ? 100 : rolled) * (double)step->passed_first / (double)step->panels;
    return rolled;
}

static void add_group(struct arena *arena, struct period group, step_yield_list steps, bool shows_empty,
                      step_yield_list *items)
{
    double rolled = rolled_yield_pct(steps);

    LIST_EACH (step, steps) {
        step->group = group.name;
        step->from = group.span.from;
        step->until = group.span.until;
        step->first_pass_yield_pct = percent_of(step->passed_first, step->panels);
        step->final_yield_pct = percent_of(step->passed_finally, step->panels);
        step->rolled_yield_pct = rolled;
        if (step->panels || shows_empty)
            *LIST_ADD(arena, *items) = *step;
    }
}

/* Takes the leading counts that are of this period and group. */
static step_yield_list take(step_yield_list *counts, int64_t period_number, const char *group)
{
    step_yield_list taken = {counts->items};

    for (; counts->count && counts->items->period_number == period_number && text_equal(counts->items->group, group);
         counts->items++, counts->count--)
        taken.count++;
    return taken;
}

/* Without a model, the default route only gives the order: its steps may be nobody's. */
static bool total_by_step(struct transaction *tx, const char *model, step_yield_list counts, step_yield_list *totals)
{
    struct route_revision found;
    step_yield_list order = {0};

    if (!route_in_force(tx, model ? model : DEFAULT_ROUTE, &found))
        return false;
    LIST_EACH (step, found.route.steps)
        step_among(tx->arena, &order, step->step);
    step_yield_list all = add_up(tx->arena, order, counts);
    LIST_EACH (step, all)
        if (model || step->panels)
            *LIST_ADD(tx->arena, *totals) = *step;
    return true;
}

bool show_yield(struct request *request)
{
    const struct yield_query *query = request->query;
    struct arena *arena = request->arena;
    step_yield_list counts = {0};
    step_yield_list totals = {0};
    struct scope scope;

    if (!scope_open(request->tx, &query->filter, units[query->by], &scope) ||
        !count_tries(request->tx, &scope, query->by, &counts) ||
        !total_by_step(request->tx, scope.filter.model, counts, &totals))
        return false;

    struct yields yields = {scope.window, rolled_yield_pct(totals)};
    struct period group = {NULL, {scope.window.from, scope.window.until}};
    if (!query->by)
        add_group(arena, group, totals, true, &yields.items);
    LIST_EACH (period, scope.periods)
        add_group(arena, *period, add_up(arena, totals, take(&counts, period - scope.periods.items + 1, NULL)),
                  period->name != NULL, &yields.items);
    while (query->by >= BY_STATION && counts.count) {
        group.name = counts.items->group;
        add_group(arena, group, add_up(arena, totals, take(&counts, NO_INTEGER, group.name)), false, &yields.items);
    }
    return reply_with(request, &yields);
}
