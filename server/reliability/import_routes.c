#include "reliability/routes.h"

#include "access/audit.h"
#include "reliability/columns.h"
#include "reliability/imports.h"
#include "reliability/life_data_store.h"
#include "reliability/life_table.h"

#include <inttypes.h>

#define DRY_RUN(owner)                                                                                                 \
    AS_BOOLEAN(owner, dry_run), .fallback = "false", .doc = "Check and report everything, and store nothing."

static const struct field import_query_fields[] = {
    {DRY_RUN(struct import_query)},
    {AS_FLATTENED(struct import_query, table, table_options)},
    {AS_FLATTENED(struct import_query, times, time_options)},
    {0},
};
const struct shape import_query_shape = {SHAPE_OF(import_query)};

struct life_import_query {
    const char *model, *name;
    bool dry_run;
    struct life_table_options table;
};

static const struct field life_import_query_fields[] = {
    {AS_TEXT(struct life_import_query, model), .doc = "The model that the data is of."},
    {AS_TEXT(struct life_import_query, name), .doc = "What the data is, such as Field returns 2025."},
    {DRY_RUN(struct life_import_query)},
    {AS_FLATTENED(struct life_import_query, table, life_table_options)},
    {0},
};
static const struct shape life_import_query_shape = {SHAPE_OF(life_import_query)};

static const struct field imported_run_fields[] = {
    {AS_TEXT(struct imported_run, run), .optional = true, .doc = "As the table names it."},
    {AS_INTEGER(struct imported_run, id), .optional = true, .doc = "Null in a dry run."},
    {AS_TEXT(struct imported_run, model)},
    {AS_TEXT(struct imported_run, test)},
    {AS_INTEGER(struct imported_run, panels)},
    {AS_INTEGER(struct imported_run, failures)},
    {AS_NUMBER(struct imported_run, running_hours)},
    {0},
};
static const struct shape imported_run_shape = {SHAPE_OF(imported_run)};

static const struct field import_result_fields[] = {
    {AS_BOOLEAN(struct import_result, dry_run), .doc = "If so, nothing was stored."},
    {AS_INTEGER(struct import_result, rows)},
    {AS_LIST(struct import_result, runs, imported_run)},
    {AS_INTEGER(struct import_result, registered_panels)},
    {AS_INTEGER(struct import_result, readouts)},
    {AS_INTEGER(struct import_result, life_data_set), .optional = true, .doc = "Its id."},
    {AS_TEXTS(struct import_result, notes), .doc = "What was ignored or assumed."},
    {0},
};
static const struct shape import_result_shape = {SHAPE_OF(import_result)};

bool import_read(struct transaction *tx, struct table_request source, struct column *columns, struct table *table,
                 struct import_result *result)
{
    if (!columns_read(tx->arena, source, columns, table, &result->notes, tx->problem))
        return false;
    result->rows = (int64_t)table->row_count;
    return table->row_count <= IMPORT_MAX_ROWS ||
           problem_set(tx->problem, PROBLEM_TOO_LARGE, "the table has %zu rows; expected at most %d in one import",
                       table->row_count, IMPORT_MAX_ROWS);
}

bool import_blame(struct transaction *tx, const struct table *table, size_t row)
{
    tx->problem->pointer[0] = '\0'; /* a pointer is into JSON */
    if (tx->problem->kind == PROBLEM_NOT_FOUND)
        tx->problem->kind = PROBLEM_INVALID;
    problem_prefix(tx->problem, "line %u", (unsigned)table->lines[row]);
    return false;
}

static struct import_result begin(struct request *request, bool dry_run)
{
    db_begin_trial(request->tx);
    return (struct import_result){dry_run, .life_data_set = NO_INTEGER};
}

static bool conclude(struct request *request, const char *what, struct import_result *result)
{
    audit_record(request->tx, "imported", what,
                 arena_format(request->arena, "Imported %" PRId64 " row%s of %s", result->rows,
                              text_plural(result->rows), what));
    if (!result->dry_run)
        return reply_with(request, result);
    result->life_data_set = NO_INTEGER;
    LIST_EACH (run, result->runs)
        run->id = NO_INTEGER;
    return db_undo_trial(request->tx) && reply_with(request, result);
}

struct table_request import_source(const struct request *request)
{
    const struct import_query *query = request->query;

    return (struct table_request){request->http->body, query->table, query->times, .is_for_api = true};
}

static bool take_runs(struct request *request)
{
    struct import_result result = begin(request, ((const struct import_query *)request->query)->dry_run);

    return import_runs(request->tx, import_source(request), &result) && conclude(request, "runs", &result);
}

static bool take_readouts(struct request *request)
{
    struct import_result result = begin(request, ((const struct import_query *)request->query)->dry_run);

    return import_readouts(request->tx, import_source(request), &result) && conclude(request, "readouts", &result);
}

static bool take_life_data(struct request *request)
{
    const struct life_import_query *query = request->query;
    const struct table_request source = {request->http->body, query->table.table, .is_for_api = true};
    struct import_result result = begin(request, query->dry_run);
    const char *model = query->model;
    struct life_data data;

    if (!catalog_resolve_filter(request->tx, &model) ||
        !life_table_read(request->arena, source, query->table.failed_value, &data, &result.notes, request->problem) ||
        !life_data_store(request->tx, model, query->name, &data, &result.life_data_set))
        return false;
    result.rows = (int64_t)data.row_count;
    return conclude(request, "life data", &result);
}

#define IMPORT .reply = &import_result_shape, .upload_type = "text/csv", .max_body_bytes = MAX_UPLOAD_BYTES

static const struct route routes[] = {
    {"POST", "/v1/imports/runs", ROLE_ENGINEER, take_runs, "importRuns", "Import past runs, all or nothing",
     .query = &import_query_shape, IMPORT},
    {"POST", "/v1/imports/readouts", ROLE_ENGINEER, take_readouts, "importReadouts",
     "Import luminance readouts, all or nothing", .query = &import_query_shape, IMPORT},
    {"POST", "/v1/imports/life-data", ROLE_ENGINEER, take_life_data, "importLifeData",
     "Import life data, all or nothing", .query = &life_import_query_shape, IMPORT},
    {0},
};
const struct route_group import_routes = {"Imports", routes};
