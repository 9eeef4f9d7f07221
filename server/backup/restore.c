#include "backup/backup.h"

#include "backup/inventory.h"
#include "common/shape_write.h"

struct restoring {
    struct arena *arena;
    struct problem *problem;
    struct backup_reader *reader;
    struct direct *db;
    struct manifest target; /* the database as the backup's migrations made it */
};

static bool check_empty(const struct restoring *restoring)
{
    static const char select[] = "SELECT min(relname) FROM pg_class WHERE relkind IN ('r', 'p') AND " NOT_OF_EXTENSION
                                 " AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())";
    const char *table;

    return direct_text(restoring->db, "looking at the database", select, NULL, &table) &&
           (!table ||
            problem_set(restoring->problem, PROBLEM_CONFLICT,
                        "the database is not empty: it has the table %s; restore into a new folder or database",
                        table));
}

static bool make_schema(struct restoring *restoring)
{
    const struct manifest *saved = &restoring->reader->manifest;
    struct arena *arena = restoring->arena;
    struct direct *db = restoring->db;

    if (!migrate_up_to(arena, db, saved->migrations.count, restoring->problem))
        return false;
    LIST_EACH (table, saved->tables) {
        const char *parent = NULL;
        if (table->partition_of && !direct_text(db, "making a partition", "SELECT to_regclass($1)",
                                                direct_name(db, table->partition_of), &parent))
            return false;
        if (parent && !direct_run(db, "making a partition",
                                  arena_format(arena, "CREATE TABLE IF NOT EXISTS %s PARTITION OF %s %s",
                                               direct_name(db, table->name), parent, table->bound)))
            return false;
    }
    if (!inventory_take(arena, db, &restoring->target, restoring->problem))
        return false;
    LIST_EACH (table, restoring->target.tables)
        if (!manifest_table(saved, table->name))
            return problem_set(restoring->problem, PROBLEM_INVALID, "the backup lacks the table %s", table->name);
    return true;
}

/* What must be out of the way while rows are loaded, with the SQL that removes each and that puts it back. Triggers
 * would derive again what the backup already has. Foreign keys would ask for an order of tables that does not exist,
 * and like indexes are far quicker to make afterwards. All of this is open to an owner who is no superuser. */
#define OBSTACLES                                                                                                      \
    WITH_OURS ", obstacle (rank, oid, remove, put_back) AS ("                                                          \
              " SELECT 1, indexrelid, format('DROP INDEX %s', indexrelid::regclass), pg_get_indexdef(indexrelid)"      \
              " FROM pg_index JOIN ours ON ours.oid = indrelid WHERE relkind = 'r' AND NOT relispartition"             \
              "  AND NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid AND contype <> 'f')"            \
              " UNION ALL SELECT 2, c.oid, format('ALTER TABLE %I DROP CONSTRAINT %I', relname, conname),"             \
              "  format('ALTER TABLE %I ADD CONSTRAINT %I %s', relname, conname, pg_get_constraintdef(c.oid))"         \
              " FROM pg_constraint c JOIN ours ON ours.oid = conrelid WHERE contype = 'f' AND conparentid = 0"         \
              " UNION ALL SELECT 3, t.oid, format('ALTER TABLE ONLY %I DISABLE TRIGGER %I', relname, tgname),"         \
              "  format('ALTER TABLE ONLY %I ENABLE %s TRIGGER %I', relname,"                                          \
              "   CASE tgenabled WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, tgname)"                          \
              " FROM pg_trigger t JOIN ours ON ours.oid = tgrelid WHERE NOT tgisinternal AND tgenabled <> 'D') "

/* Also drops the rows that the migrations put in, since the backup has them as they became. */
static bool clear_the_way(const struct restoring *restoring, const char **put_back)
{
    static const char step[] = "preparing the tables";
    struct direct *db = restoring->db;
    const char *remove;

    return direct_text(db, step,
                       OBSTACLES "SELECT concat(string_agg(remove || ';', '' ORDER BY rank DESC)) FROM obstacle", NULL,
                       &remove) &&
           direct_text(db, step,
                       OBSTACLES "SELECT concat(string_agg(put_back || ';', '' ORDER BY rank, oid)) FROM obstacle",
                       NULL, put_back) &&
           direct_run(db, step,
                      arena_format(restoring->arena, "SET LOCAL maintenance_work_mem = '128MB'; %s TRUNCATE %s", remove,
                                   manifest_table_names(restoring->arena, db, &restoring->target)));
}

static bool give_row(void *reader, struct bytes *row)
{
    return backup_next_row(reader, row);
}

static bool count_row(void *digest, struct bytes row)
{
    digest_add(digest, row);
    return true;
}

static bool load_table(const struct restoring *restoring, const struct saved_table *table)
{
    struct backup_reader *reader = restoring->reader;
    struct arena *arena = restoring->arena;

    if (!backup_begin_table(reader, table))
        return false;
    /* Somebody's own table beside ours must not stand in the way of the records. */
    if (!manifest_table(&restoring->target, table->name)) {
        *LIST_ADD(arena, reader->summary.notes) =
            arena_format(arena, "The table %s is not Panelproof's, and is left out. Its rows stay in the file.",
                         text_quote(table->name).text);
        return backup_skip_rows(reader);
    }
    return direct_copy_in(
        restoring->db, arena_format(arena, "loading the table %s", table->name),
        arena_format(arena, "COPY %s FROM STDIN (FREEZE)", table_for_copy(arena, restoring->db, table)), give_row,
        reader);
}

static bool compare_table(const struct restoring *restoring, const struct saved_table *table,
                          const struct table_summary *saved)
{
    struct arena *arena = restoring->arena;
    struct digest stored = {0};

    if (!direct_copy_out(restoring->db, arena_format(arena, "reading back the table %s", table->name),
                         arena_format(arena, "COPY %s TO STDOUT", table_for_copy(arena, restoring->db, table)),
                         count_row, &stored))
        return false;
    return (stored.rows == saved->rows && text_equal(digest_checksum(stored).text, saved->checksum)) ||
           problem_set(restoring->problem, PROBLEM_INTERNAL, "the table %s does not read back as the backup has it",
                       table->name);
}

static bool set_sequences(const struct restoring *restoring)
{
    static const char update[] =
        "SELECT count(setval(to_regclass(quote_ident(name)), last_value))"
        " FROM json_to_recordset($1::json -> 'sequences') saved (name text, last_value bigint)";

    return direct_text(restoring->db, "setting the sequences", update,
                       shape_json(restoring->arena, &manifest_shape, &restoring->reader->manifest),
                       &(const char *){NULL});
}

static bool load(const struct restoring *restoring)
{
    struct backup_reader *reader = restoring->reader;
    const struct manifest *saved = &reader->manifest;
    const char *put_back;

    if (!clear_the_way(restoring, &put_back))
        return false;
    LIST_EACH (table, saved->tables)
        if (!load_table(restoring, table))
            return false;
    if (!backup_finish(reader) || !set_sequences(restoring) ||
        !direct_run(restoring->db, "making the indexes and constraints",
                    arena_format(restoring->arena, "%s SELECT", put_back)))
        return false;
    /* By the columns that the database has, so that one which the backup lacks is noticed. */
    for (size_t i = 0; i < saved->tables.count; i++) {
        const struct saved_table *table = manifest_table(&restoring->target, saved->tables.items[i].name);
        if (table && !compare_table(restoring, table, &reader->summary.tables.items[i]))
            return false;
    }
    return true;
}

/* The records are safe by now, and autovacuum would get to this in time. */
static void prepare_for_queries(const struct restoring *restoring)
{
    static const char select[] = WITH_OURS "SELECT 'VACUUM (ANALYZE) ' || string_agg(quote_ident(relname), ', ')"
                                           " FROM ours WHERE relkind IN ('r', 'p') AND NOT relispartition";
    static const char step[] = "Gathering statistics";
    const char *vacuum;

    if (!direct_text(restoring->db, step, select, NULL, &vacuum) || !direct_run(restoring->db, step, vacuum))
        *LIST_ADD(restoring->arena, restoring->reader->summary.notes) =
            arena_text(restoring->arena, restoring->problem->detail);
}

bool backup_restore(struct backup_reader *reader, const char *conninfo)
{
    struct restoring restoring = {reader->arena, reader->problem, reader,
                                  direct_open(reader->arena, conninfo, reader->problem)};

    if (!restoring.db || !migrate_begin(restoring.db) || !check_empty(&restoring) || !make_schema(&restoring) ||
        !load(&restoring) || !migrate_up_to(restoring.arena, restoring.db, SIZE_MAX, restoring.problem) ||
        !direct_commit(restoring.db))
        return false;
    prepare_for_queries(&restoring);
    return true;
}
