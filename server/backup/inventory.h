/* Panelproof's tables as PostgreSQL's catalog has them, so that no list of them is kept by hand. */
#pragma once

#include "backup/format.h"

/* The rows of pg_class that no extension brought. */
#define NOT_OF_EXTENSION                                                                                               \
    "NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (pg_class.tableoid, pg_class.oid, 'e'))"

/* Opens a query with `ours`: those of them in the schema of schema_migration. Whoever owns them, since a table that
 * cannot be read must be an error and not a gap. */
#define WITH_OURS                                                                                                      \
    "WITH ours AS (SELECT * FROM pg_class WHERE " NOT_OF_EXTENSION " AND relnamespace ="                               \
    " (SELECT relnamespace FROM pg_class WHERE oid = 'schema_migration'::regclass)) "

/* The database as the transaction sees it. */
bool inventory_take(struct arena *arena, struct direct *db, struct manifest *manifest, struct problem *problem);

/* NULL where there is none of that name. */
const struct saved_table *manifest_table(const struct manifest *manifest, const char *name);

/* Their names for SQL, with commas between them. */
const char *manifest_table_names(struct arena *arena, struct direct *db, const struct manifest *manifest);
