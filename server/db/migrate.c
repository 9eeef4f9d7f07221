#include "db/migrate.h"

#include "common/embedded.h"
#include "common/log.h"
#include "common/shape_read.h"

#include <sodium.h>

extern const struct embedded_file migration_files[];

static const struct field migration_fields[] = {
    {AS_TEXT(struct migration, name)},
    {AS_TEXT(struct migration, checksum)},
    {0},
};
const struct shape migration_shape = {SHAPE_OF(migration)};

struct checksum {
    char hex[2 * crypto_hash_sha256_BYTES + 1];
};

static struct checksum checksum_of(const struct embedded_file *file)
{
    unsigned char hash[crypto_hash_sha256_BYTES];
    struct checksum checksum;

    crypto_hash_sha256(hash, (const unsigned char *)file->text, file->size);
    sodium_bin2hex(checksum.hex, sizeof checksum.hex, hash, sizeof hash);
    return checksum;
}

bool migrations_applied(struct arena *arena, struct direct *db, migration_list *applied, struct problem *problem)
{
    static const char select[] = "SELECT coalesce(json_agg(m ORDER BY name), '[]') FROM schema_migration m";
    static const struct field list = {.type = FIELD_STRUCT, .shape = &migration_shape, .is_list = true};
    const char *json;

    *applied = (migration_list){0};
    return direct_text(db, "reading the schema's version", select, NULL, &json) &&
           field_parse_stored(arena, &list, json, applied, problem);
}

bool migrations_check(migration_list applied, const char *holder, struct problem *problem)
{
    const struct embedded_file *file = migration_files;

    LIST_EACH (migration, applied) {
        if (!file->name)
            return problem_set(problem, PROBLEM_INVALID,
                               "%s is newer than this program: it has the migration %s; use a later release", holder,
                               migration->name);
        if (!text_equal(migration->name, file->name) || !text_equal(migration->checksum, checksum_of(file).hex))
            return problem_set(problem, PROBLEM_INVALID,
                               "%s's migration %s is not the one in this program; another build made it", holder,
                               migration->name);
        file++;
    }
    return true;
}

static bool apply(struct arena *arena, struct direct *db, const struct embedded_file *file)
{
    const char *record = arena_format(arena, "INSERT INTO schema_migration (name, checksum) VALUES ('%s', '%s')",
                                      file->name, checksum_of(file).hex);

    log_line("applying migration %s", file->name);
    return direct_run(db, file->name, file->text) && direct_run(db, file->name, record);
}

bool migrate_begin(struct direct *db)
{
    return direct_run(db, "waiting for other servers",
                      "BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(" MIGRATION_LOCK ")");
}

bool migrate_up_to(struct arena *arena, struct direct *db, size_t count, struct problem *problem)
{
    migration_list applied;

    if (!direct_run(db, "reading the schema's version",
                    "CREATE TABLE IF NOT EXISTS schema_migration (name text COLLATE \"C\" PRIMARY KEY,"
                    " checksum text NOT NULL, applied_at timestamptz NOT NULL DEFAULT now())") ||
        !migrations_applied(arena, db, &applied, problem) || !migrations_check(applied, "the database", problem))
        return false;
    for (size_t i = applied.count; i < count && migration_files[i].name; i++)
        if (!apply(arena, db, &migration_files[i]))
            return false;
    return true;
}

bool migrate(const char *conninfo, struct problem *problem)
{
    struct arena *arena = arena_new();
    struct direct *db = direct_open(arena, conninfo, problem);
    bool done = db && migrate_begin(db) && migrate_up_to(arena, db, SIZE_MAX, problem) && direct_commit(db);

    arena_free(arena);
    return done;
}
