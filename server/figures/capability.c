/* A quantity's spread against the model's limits. */
#include "figures/figures.h"

#include "figures/series.h"
#include "stats/capability.h"
#include "stats/control_chart.h"

#include <math.h>

enum { MAX_BINS = 30 };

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
    double mean_range;
    LIST_OF(int64_t) bin_counts;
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
    {AS_NUMBER(struct capability, mean_range), .hidden = true},
    {AS_INTEGERS(struct capability, bin_counts), .hidden = true},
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

static bool summarise(struct transaction *tx, const struct series *series, struct capabilities *reply)
{
    static const struct statement list = {
        .name = "figure_quantities",
        .sql = "SELECT quantity, count(*) AS n FROM (SELECT jsonb_object_keys(figures) COLLATE \"C\" AS quantity"
               " FROM" SERIES_RECORDS ") named GROUP BY 1 ORDER BY 1",
        .plan_each_time = true,
    };
    static const struct statement select = {
        .name = "figure_capability",
        .sql = "WITH v AS (SELECT value, abs(value - lag(value) OVER w) AS moved, row_number() OVER w - 1 AS place"
               "  FROM (SELECT at, id," SERIES_VALUE "FROM" SERIES_RECORDS "AND figures ? $9 OFFSET 0) s"
               "  WINDOW w AS (ORDER BY at, id)),"
               " t AS MATERIALIZED (SELECT count(*) AS n, avg(value) AS mean, stddev_samp(value) AS sigma, avg(moved) "
               "AS moved,"
               "  min(value) AS low, max(value) AS high, least(ceil(sqrt(count(*)))::integer, $11::integer) AS bins "
               "FROM v)"
               " SELECT $9 AS quantity, n, mean, low AS min, high AS max,"
               " CASE WHEN n > 1 AND low = high THEN 0 ELSE sigma END AS sigma_overall,"
               " CASE WHEN $10::bigint = 1 THEN moved ELSE (SELECT avg(spread) FROM (SELECT max(value) - min(value) AS "
               "spread"
               "  FROM v GROUP BY place / $10 HAVING count(*) = $10) subgroups) END AS mean_range,"
               " CASE WHEN low = high THEN json_build_array(n) ELSE (SELECT json_agg(coalesce(found, 0) ORDER BY bin)"
               "  FROM generate_series(1, bins) bin LEFT JOIN (SELECT least(width_bucket(value, low, high, bins), "
               "bins) AS bin,"
               "  count(*) AS found FROM v GROUP BY 1) filled USING (bin)) END AS bin_counts FROM t",
        .plan_each_time = true,
    };
    const struct series_query *query = series->query;

    if (!query->quantity)
        return db_rows(tx, &list, PARAMS(SERIES_PARAMS(series)), &capability_shape, &reply->items);
    return db_rows(tx, &select,
                   PARAMS(SERIES_PARAMS(series), param_text(query->quantity), param_integer(query->subgroup_size),
                          param_integer(MAX_BINS)),
                   &capability_shape, &reply->items) &&
           series_check_quantity(series, reply->items.items[0].n, tx->problem);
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
    found->sigma_within = sigma_of_mean_range(found->mean_range, (size_t)series->query->subgroup_size);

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

static void add_bins(struct arena *arena, const struct capability *found, histogram_bin_list *bins)
{
    size_t count = found->bin_counts.count;
    double from = found->min;

    for (size_t i = 1; i <= count; i++) {
        double until = i == count ? found->max : found->min + (found->max - found->min) * (double)i / (double)count;
        *LIST_ADD(arena, *bins) = (struct histogram_bin){from, until, found->bin_counts.items[i - 1]};
        from = until;
    }
}

bool show_capability(struct request *request)
{
    const struct capability_query *query = request->query;
    struct capabilities reply = {0};
    struct series series;

    if (!series_open(request->tx, &query->series, &series) || !summarise(request->tx, &series, &reply))
        return false;
    reply.window = series.scope.window;
    reply.model = series.model.model.id;
    LIST_EACH (found, reply.items) {
        judge(found, &series);
        add_bins(request->arena, found, &reply.histogram);
    }
    return request->wants_csv && query->table == TABLE_HISTOGRAM
               ? reply_csv(request, "histogram.csv", &histogram_bin_shape, &reply.histogram)
               : reply_with(request, &reply);
}
