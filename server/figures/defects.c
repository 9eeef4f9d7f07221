/* The Pareto of defects. */
#include "figures/figures.h"

struct pareto_query {
    struct figure_filter filter;
    const char *step;
};

static const struct field pareto_query_fields[] = {
    {AS_FLATTENED(struct pareto_query, filter, figure_filter)},
    {AS_TEXT(struct pareto_query, step), .optional = true, .doc = "Only at this step."},
    {0},
};
const struct shape pareto_query_shape = {SHAPE_OF(pareto_query)};

struct pareto_bar {
    const char *defect;
    int64_t failures, panels;
    double share_pct, cumulative_share_pct;
};

static const struct field pareto_bar_fields[] = {
    {AS_TEXT(struct pareto_bar, defect)},
    {AS_INTEGER(struct pareto_bar, failures), .doc = "Failed attempts, retests included."},
    {AS_INTEGER(struct pareto_bar, panels), .doc = "That had them."},
    {AS_NUMBER(struct pareto_bar, share_pct), .doc = "Of all failures."},
    {AS_NUMBER(struct pareto_bar, cumulative_share_pct)},
    {0},
};
static const struct shape pareto_bar_shape = {SHAPE_OF(pareto_bar)};

struct pareto {
    struct figure_window window;
    int64_t failures;
    LIST_OF(struct pareto_bar) items;
};

static const struct field pareto_fields[] = {
    {AS_STRUCT(struct pareto, window, figure_window)},
    {AS_INTEGER(struct pareto, failures)},
    {AS_LIST(struct pareto, items, pareto_bar), .doc = "The most frequent first."},
    {0},
};
const struct shape pareto_shape = {SHAPE_OF(pareto)};

bool show_defects(struct request *request)
{
    static const struct statement select = {
        .name = "figure_defects",
        .sql =
            "SELECT defect, count(*) AS failures, count(DISTINCT panel_id) AS panels FROM step_record s"
            " WHERE result = 'failed' AND ($7::text IS NULL OR step = $7) AND" IN_SCOPE "GROUP BY 1 ORDER BY 2 DESC, 1",
        .plan_each_time = true,
    };
    const struct pareto_query *query = request->query;
    struct pareto pareto = {0};
    struct scope scope;
    int64_t so_far = 0;

    if (!scope_open(request->tx, &query->filter, 0, &scope) ||
        !db_rows(request->tx, &select, PARAMS(SCOPE_PARAMS(&scope), param_text(query->step)), &pareto_bar_shape,
                 &pareto.items))
        return false;
    pareto.window = scope.window;
    LIST_EACH (bar, pareto.items)
        pareto.failures += bar->failures;
    LIST_EACH (bar, pareto.items) {
        so_far += bar->failures;
        bar->share_pct = percent_of(bar->failures, pareto.failures);
        bar->cumulative_share_pct = percent_of(so_far, pareto.failures);
    }
    return reply_with(request, &pareto);
}
