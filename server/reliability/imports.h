/* Past runs and readouts from a user's table. They go through the same rules as events recorded one by one.
 * docs/imports.md gives the layouts. A problem names the line; the caller's transaction makes it all or nothing. */
#pragma once

#include "common/table.h"
#include "db/db.h"
#include "http/route.h"

enum { IMPORT_MAX_ROWS = 50000 };

struct import_query {
    bool dry_run;
    struct table_options table;
    struct time_options times;
};

extern const struct shape import_query_shape;

/* The table in a request whose query starts with a struct import_query. */
struct table_request import_source(const struct request *request);

struct imported_run {
    const char *run; /* as the table names it */
    int64_t id;
    const char *model, *test;
    int64_t panels, failures;
    double running_hours;
};

struct import_result {
    bool dry_run;
    int64_t rows, registered_panels, readouts;
    int64_t life_data_set;
    LIST_OF(struct imported_run) runs;
    text_list notes;
};

/* `source` has the content and the options, but no columns. */
bool import_runs(struct transaction *tx, struct table_request source, struct import_result *result);
bool import_readouts(struct transaction *tx, struct table_request source, struct import_result *result);

/* For the two above: reads the table, and refuses one with too many rows. */
bool import_read(struct transaction *tx, struct table_request source, struct column *columns, struct table *table,
                 struct import_result *result);

/* Puts the row's line before the problem that is set. Yields false. */
bool import_blame(struct transaction *tx, const struct table *table, size_t row);
