#include "line/routes.h"

#include "line/passage.h"

struct step_filter {
    const char *serial, *model, *control_code, *step, *station, *defect;
    enum step_result result;
    timestamp from, until;
    struct page page;
};

static const struct field step_filter_fields[] = {
    {AS_TEXT(struct step_filter, serial), .optional = true, .doc = "Only of this panel."},
    {AS_TEXT(struct step_filter, model), .optional = true, .doc = "Only of this model."},
    {AS_TEXT(struct step_filter, control_code), .optional = true, .doc = "Only of this control code."},
    {AS_TEXT(struct step_filter, step), .optional = true, .doc = "Only at this step."},
    {AS_TEXT(struct step_filter, station), .optional = true, .doc = "Only at this station."},
    {AS_TEXT(struct step_filter, defect), .optional = true, .doc = "Only with this defect."},
    {AS_CHOICE(struct step_filter, result, step_result_names), .optional = true, .doc = "Only this result."},
    {AS_TIME(struct step_filter, from), .optional = true, .doc = "Only from then on."},
    {AS_TIME(struct step_filter, until), .optional = true, .doc = "Only before then."},
    {AS_FLATTENED(struct step_filter, page, page)},
    {0},
};
static const struct shape step_filter_shape = {SHAPE_OF(step_filter)};

struct block_bounds {
    int64_t first, last;
};

static const struct field block_bounds_fields[] = {
    {AS_INTEGER(struct block_bounds, first)},
    {AS_INTEGER(struct block_bounds, last)},
    {0},
};
static const struct shape block_bounds_shape = {SHAPE_OF(block_bounds)};

#define FILTER_PARAMS(filter)                                                                                          \
    param_text((filter)->model), param_text((filter)->control_code), param_text((filter)->step),                       \
        param_text((filter)->station), param_choice(step_result_names, (filter)->result),                              \
        param_text((filter)->defect), param_time((filter)->from), param_time((filter)->until)

#define FIRST_AND_LAST                                                                                                 \
    " SELECT coalesce(min(block), 0) AS first, coalesce(max(block), -1) AS last FROM step_facet WHERE "

/* Both are absent without a filter. */
static bool find_bounds(struct transaction *tx, const struct step_filter *filter, struct block_bounds *bounds)
{
    static const struct statement select = {
        .name = "step_bounds",
        .sql = "SELECT max(first) AS first, min(last) AS last FROM ("
               " SELECT b.* FROM unnest(step_facets($1, upper($2), $3, $4, $5, $6)) own, LATERAL (" FIRST_AND_LAST
               "facet = own) b"
               " UNION ALL" FIRST_AND_LAST
               "facet BETWEEN coalesce(day_facet($7), 'day ') AND coalesce(day_facet($8), 'day ~')"
               " HAVING num_nonnulls($7, $8) > 0) each",
    };

    return db_row(tx, &select, PARAMS(FILTER_PARAMS(filter)), &block_bounds_shape, bounds, NULL);
}

/* IS TRUE keeps the planner from the index by time, by which it would read and sort all of a long window. */
#define IN_WINDOW                                                                                                      \
    " ($7::timestamptz IS NULL OR date_bin('1 day', at, 'epoch') >= date_bin('1 day', $7, 'epoch')"                    \
    "  AND (at >= $7) IS TRUE)"                                                                                        \
    " AND ($8::timestamptz IS NULL OR date_bin('1 day', at, 'epoch') < $8 AND (at < $8) IS TRUE) "

static bool list_records(struct request *request)
{
    static const struct statement select = {
        .name = "step_list",
        .sql = "SELECT" STEP_RECORD_COLUMNS "FROM step_record s WHERE ($1::text IS NULL OR model = $1)"
               " AND ($2::text IS NULL OR control_code = upper($2)) AND ($3::text IS NULL OR step = $3)"
               " AND ($4::text IS NULL OR station = $4) AND ($5::text IS NULL OR result = $5)"
               " AND ($6::text IS NULL OR defect = $6) AND" IN_WINDOW "AND ($9::bigint IS NULL OR panel_id = $9)"
               " AND ($10::bigint IS NULL OR id >> 12 BETWEEN $10 AND $11::bigint)"
               " AND" BLOCK_PAGE_SQL("s.id", "$12", "$13"),
        .plan_each_time = true,
    };
    struct step_filter filter = *(const struct step_filter *)request->query;
    struct panel panel = {.id = NO_INTEGER};
    step_record_list records = {0};
    struct block_bounds bounds;

    return (!filter.serial || panel_find(request->tx, filter.serial, &panel)) &&
           catalog_resolve_filter(request->tx, &filter.model) && find_bounds(request->tx, &filter, &bounds) &&
           db_rows(request->tx, &select,
                   PARAMS(FILTER_PARAMS(&filter), param_integer(panel.id), param_integer(bounds.first),
                          param_integer(bounds.last), PAGE_PARAMS(filter.page)),
                   &step_record_shape, &records) &&
           reply_page(request, &records, filter.page.limit);
}

static const struct route routes[] = {
    {"GET", "/v1/steps", ROLE_VIEWER, list_records, "listSteps", "List attempts, waivers, repairs and scrappings",
     .query = &step_filter_shape, .reply = &step_record_shape, .paged_by = "id"},
    {0},
};
const struct route_group step_list_routes = {"Line", routes};
