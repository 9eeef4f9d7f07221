#include "figures/series.h"

#include "line/measurement.h"
#include "stats/control_chart.h"

static const char *const tries_names[] = {"first", "all", NULL};

static const struct field series_query_fields[] = {
    {AS_FLATTENED(struct series_query, filter, figure_filter)},
    {AS_TEXT(struct series_query, quantity), .optional = true, .doc = "Such as luminance_cd_m2. It needs a model."},
    {AS_TEXT(struct series_query, step), .optional = true, .doc = "Only as measured at this step."},
    {AS_CHOICE(struct series_query, tries, tries_names), .fallback = "first", .doc = "With all, retests count too."},
    {AS_INTEGER(struct series_query, subgroup_size), .fallback = "1", .min = 1, .max = MAX_SUBGROUP_SIZE,
     .doc = "Consecutive values to a subgroup. With 1, moving ranges give the sigma within."},
    {0},
};
const struct shape series_query_shape = {SHAPE_OF(series_query)};

bool series_open(struct transaction *tx, const struct series_query *query, struct series *series)
{
    series->query = query;
    if (!query->filter.model)
        return problem_field(tx->problem, "model", "is missing; expected an id of /v1/models");
    return scope_open(tx, &query->filter, 0, &series->scope) &&
           catalog_model_of_field(tx, query->filter.model, &series->model);
}

bool series_check_quantity(const struct series *series, int64_t values, struct problem *problem)
{
    const char *quantity = series->query->quantity;

    return values || (quantity && measurement_is_known(&series->model.model, quantity)) ||
           problem_field(problem, "quantity", "is %s; expected one that /v1/figures/capability?model=%s lists",
                         quantity ? text_quote(quantity).text : "missing", series->model.model.id);
}
