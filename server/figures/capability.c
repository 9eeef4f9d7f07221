/* A quantity's spread against the model's limits. */
#include "figures/figures.h"

#include "figures/series_spread.h"
#include "stats/capability.h"
#include "stats/control_chart.h"

#include <math.h>

enum capability_table { TABLE_ITEMS = 1, TABLE_HISTOGRAM };
static const char *const table_names[] = {"items", "histogram", NULL};

struct capability_query {
    struct series_query series;
    enum capability_table table;
};

static const struct field capability_query_fields[] = {
    {AS_FLATTENED(struct capability_query, series, series_query)},
    {AS_CHOICE(struct capability_query, table, table_names), .fallback = "items", .doc = "The list to give as CSV."},
    {0},
};
const struct shape capability_query_shape = {SHAPE_OF(capability_query)};

struct histogram_bin {
    double from, until;
    int64_t count;
};
typedef LIST_OF(struct histogram_bin) histogram_bin_list;

static const struct field histogram_bin_fields[] = {
    {AS_NUMBER(struct histogram_bin, from)},
    {AS_NUMBER(struct histogram_bin, until), .doc = "Included only in the last."},
    {AS_INTEGER(struct histogram_bin, count)},
    {0},
};
static const struct shape histogram_bin_shape = {SHAPE_OF(histogram_bin)};

struct capability {
    const char *quantity;
    int64_t n;
    double lsl, usl, mean, min, max, sigma_within, sigma_overall, cp, cpl, cpu, cpk, pp, ppk;
    const char *reason;
};

static const struct field capability_fields[] = {
    {AS_TEXT(struct capability, quantity)},
    {AS_INTEGER(struct capability, n), .doc = "The number of values."},
    {AS_NUMBER(struct capability, lsl), .optional = true, .doc = "The minimum of the model in force."},
    {AS_NUMBER(struct capability, usl), .optional = true, .doc = "Its maximum."},
    {AS_NUMBER(struct capability, mean), .optional = true},
    {AS_NUMBER(struct capability, min), .optional = true, .doc = "The lowest value."},
    {AS_NUMBER(struct capability, max), .optional = true},
    {AS_NUMBER(struct capability, sigma_within), .optional = true, .doc = "The mean range over d2."},
    {AS_NUMBER(struct capability, sigma_overall), .optional = true, .doc = "The sample standard deviation."},
    {AS_NUMBER(struct capability, cp), .optional = true},
    {AS_NUMBER(struct capability, cpl), .optional = true},
    {AS_NUMBER(struct capability, cpu), .optional = true},
    {AS_NUMBER(struct capability, cpk), .optional = true},
    {AS_NUMBER(struct capability, pp), .optional = true},
    {AS_NUMBER(struct capability, ppk), .optional = true},
    {AS_TEXT(struct capability, reason), .optional = true, .doc = "Why an index is null."},
    {0},
};
static const struct shape capability_shape = {SHAPE_OF(capability)};

struct capabilities {
    struct figure_window window;
    const char *model;
    LIST_OF(struct capability) items;
    histogram_bin_list histogram;
};

static const struct field capabilities_fields[] = {
    {AS_STRUCT(struct capabilities, window, figure_window)},
    {AS_TEXT(struct capabilities, model)},
    {AS_LIST(struct capabilities, items, capability),
     .doc = "The quantity asked for; or else each that has values, with only their number and its limits."},
    {AS_LIST(struct capabilities, histogram, histogram_bin)},
    {0},
};
const struct shape capabilities_shape = {SHAPE_OF(capabilities)};

static bool list_quantities(struct transaction *tx, const struct series *series, struct capabilities *reply)
{
    static const struct statement select = {
        .name = "figure_quantities",
        .sql = "SELECT quantity, sum(n) AS n FROM" SERIES_COUNTS "GROUP BY 1 ORDER BY 1",
        .plan_each_time = true,
    };
    struct digest_cover cover;

    return digest_cover(tx, series->scope.spans, series->scope.periods, &cover) &&
           db_rows(tx, &select, PARAMS(COUNTS_PARAMS(&series->scope, cover), SERIES_PARAMS(series)), &capability_shape,
                   &reply->items);
}

static void add_bins(struct arena *arena, const struct spread *spread, histogram_bin_list *bins)
{
    size_t count = spread->bin_count;
    double from = spread->low;

    for (size_t i = 1; i <= count; i++) {
        double until =
            i == count ? spread->high : spread->low + (spread->high - spread->low) * (double)i / (double)count;
        *LIST_ADD(arena, *bins) = (struct histogram_bin){from, until, spread->bins[i - 1]};
        from = until;
    }
}

static bool summarise(struct transaction *tx, const struct series *series, struct capabilities *reply)
{
    struct capability *found = LIST_ADD(tx->arena, reply->items);
    struct spread spread;

    if (!series_spread(tx, series, &spread))
        return false;
    shape_clear(&capability_shape, found);
    found->quantity = series->query->quantity;
    found->n = spread.count;
    found->mean = spread.count ? spread.mean : NAN;
    found->min = spread.low;
    found->max = spread.high;
    found->sigma_overall = spread_sigma(&spread);
    found->sigma_within = sigma_of_mean_range(spread_mean_range(&spread), spread.subgroup_size);
    add_bins(tx->arena, &spread, &reply->histogram);
    return series_check_quantity(series, spread.count, tx->problem);
}

static const char *reason_for_nulls(const struct capability *found, const struct limit *limit)
{
    if (isnan(found->lsl) && isnan(found->usl))
        return limit && limit->tbd ? "its limit is TBD" : "the model has no minimum or maximum for it";
    if (found->n < 2)
        return found->n ? "one value has no spread" : "there are no values";
    if (found->sigma_overall <= 0)
        return "all values are the same";
    if (!(found->sigma_within > 0))
        return isnan(found->sigma_within) ? "no subgroup is complete" : "no subgroup has any spread";
    return isnan(found->lsl) || isnan(found->usl) ? "Cp and Pp need both a minimum and a maximum" : NULL;
}

static void judge(struct capability *found, const struct series *series)
{
    const struct limit *limit = limits_find(&series->model.model.limits, found->quantity);

    found->lsl = limit ? limit->min : NAN;
    found->usl = limit ? limit->max : NAN;
    if (!series->query->quantity)
        return;

    struct capability_indices within = capability_of(found->mean, found->sigma_within, found->lsl, found->usl);
    struct capability_indices overall = capability_of(found->mean, found->sigma_overall, found->lsl, found->usl);
    found->cp = within.potential;
    found->cpl = within.lower;
    found->cpu = within.upper;
    found->cpk = within.worst;
    found->pp = overall.potential;
    found->ppk = overall.worst;
    found->reason = reason_for_nulls(found, limit);
}

bool show_capability(struct request *request)
{
    const struct capability_query *query = request->query;
    struct capabilities reply = {0};
    struct series series;

    if (!series_open(request->tx, &query->series, &series) ||
        !(query->series.quantity ? summarise : list_quantities)(request->tx, &series, &reply))
        return false;
    reply.window = series.scope.window;
    reply.model = series.model.model.id;
    LIST_EACH (found, reply.items)
        judge(found, &series);
    return request->wants_csv && query->table == TABLE_HISTOGRAM
               ? reply_csv(request, "histogram.csv", &histogram_bin_shape, &reply.histogram)
               : reply_with(request, &reply);
}
