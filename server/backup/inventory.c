#include "backup/inventory.h"

#include "common/shape_read.h"

#include <string.h>

bool inventory_take(struct arena *arena, struct direct *db, struct manifest *manifest, struct problem *problem)
{
    /* Sequences are outside the snapshot, and so are never behind the rows that it has. */
    static const char select[] = WITH_OURS
        ", tables AS (SELECT relname AS name, columns, pg_get_expr(relpartbound, oid) AS bound,"
        "  (SELECT relname FROM pg_inherits JOIN pg_class parent ON parent.oid = inhparent"
        "   WHERE inhrelid = ours.oid AND ours.relispartition) AS partition_of"
        "  FROM ours, LATERAL (SELECT json_agg(attname ORDER BY attnum) AS columns FROM pg_attribute"
        "   WHERE attrelid = ours.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '') stored"
        "  WHERE relkind = 'r' AND columns IS NOT NULL),"
        " sequences AS MATERIALIZED (SELECT relname AS name, pg_sequence_last_value(oid)::text AS last_value"
        "  FROM ours WHERE relkind = 'S')"
        " SELECT json_build_object('release', $1::text, 'taken_at', now(),"
        "  'migrations', (SELECT json_agg(json_build_object('name', name, 'checksum', checksum) ORDER BY name)"
        "   FROM schema_migration),"
        "  'tables', (SELECT json_agg(tables ORDER BY name) FROM tables),"
        "  'sequences', (SELECT json_agg(sequences ORDER BY name) FROM sequences WHERE last_value IS NOT NULL))";
    const char *json;

    /* As strictly as a restore will read it. */
    return direct_text(db, "listing the tables", select, PANELPROOF_VERSION, &json) &&
           shape_parse(arena, &manifest_shape, json, strlen(json), manifest, problem);
}

const struct saved_table *manifest_table(const struct manifest *manifest, const char *name)
{
    LIST_EACH (table, manifest->tables)
        if (text_equal(table->name, name))
            return table;
    return NULL;
}

const char *manifest_table_names(struct arena *arena, struct direct *db, const struct manifest *manifest)
{
    struct buffer names = {.arena = arena};

    LIST_EACH (table, manifest->tables)
        buffer_join(&names, ", ", direct_name(db, table->name));
    return buffer_string(&names);
}
