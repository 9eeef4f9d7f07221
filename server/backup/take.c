#include "backup/backup.h"

#include "backup/inventory.h"
#include "backup/output.h"
#include "common/shape_write.h"

#include <string.h>

struct taking {
    struct arena *arena;
    struct direct *db;
    struct output *output;
    struct digest digest;
};

/* A snapshot does not cover a table that is rewritten. So no migration may run until the tables are locked; after that,
 * a server that starts and has nothing to migrate need not wait. */
static bool begin_snapshot(const struct taking *taking, struct manifest *manifest, struct problem *problem)
{
    static const char step[] = "taking a snapshot";
    struct direct *db = taking->db;
    const char *schema;

    if (!direct_run(db, step, "SELECT pg_advisory_lock_shared(" MIGRATION_LOCK ")") ||
        !direct_run(db, step, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY") ||
        !direct_text(db, step, "SELECT to_regclass('schema_migration')", NULL, &schema))
        return false;
    if (!schema)
        return problem_set(problem, PROBLEM_INVALID,
                           "the database holds no Panelproof data, so there is nothing to back up");
    return inventory_take(taking->arena, db, manifest, problem) &&
           direct_run(db, step,
                      arena_format(taking->arena,
                                   "LOCK %s IN ACCESS SHARE MODE; SELECT pg_advisory_unlock_shared(" MIGRATION_LOCK ")",
                                   manifest_table_names(taking->arena, db, manifest)));
}

static bool write_text(const struct taking *taking, const char *text)
{
    return output_add(taking->output, (struct bytes){text, strlen(text)});
}

static bool write_row(void *context, struct bytes row)
{
    struct taking *taking = context;

    digest_add(&taking->digest, row);
    return output_add(taking->output, row);
}

static bool write_manifest(struct taking *taking, const struct manifest *manifest)
{
    const char *line = arena_format(taking->arena, "%s\n", shape_json(taking->arena, &manifest_shape, manifest));

    return write_text(taking, arena_format(taking->arena, BACKUP_SIGNATURE "%d\n", BACKUP_FORMAT)) &&
           write_row(taking, (struct bytes){line, strlen(line)}) &&
           write_text(taking, digest_line(taking->digest).text);
}

static bool write_table(struct taking *taking, const struct saved_table *table)
{
    struct arena *arena = taking->arena;

    taking->digest = (struct digest){0};
    return write_text(taking, table_opening(arena, table)) &&
           direct_copy_out(taking->db, arena_format(arena, "reading the table %s", table->name),
                           arena_format(arena, "COPY %s TO STDOUT", table_for_copy(arena, taking->db, table)),
                           write_row, taking) &&
           write_text(taking, digest_line(taking->digest).text);
}

bool backup_take(struct arena *arena, const char *conninfo, const char *path, struct backup_summary *summary,
                 struct problem *problem)
{
    struct taking taking = {arena, direct_open(arena, conninfo, problem)};
    struct manifest manifest;

    if (!taking.db || !begin_snapshot(&taking, &manifest, problem))
        return false;
    taking.output = output_open(arena, path, problem);
    if (!taking.output || !write_manifest(&taking, &manifest))
        return false;
    *summary = summary_of(&manifest);
    LIST_EACH (table, manifest.tables) {
        if (!write_table(&taking, table))
            return false;
        summary_add(arena, summary, table->name, taking.digest);
    }
    return direct_commit(taking.db) && write_text(&taking, BACKUP_END) && output_finish(taking.output);
}
