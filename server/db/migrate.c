#include "db/migrate.h"

#include "common/embedded.h"
#include "common/log.h"
#include "db/connection.h"

#include <sodium.h>

extern const struct embedded_file migration_files[];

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

static bool succeeded(PGconn *pg, const PGresult *result, const char *step, struct problem *problem)
{
    return PQresultStatus(result) == PGRES_COMMAND_OK || PQresultStatus(result) == PGRES_TUPLES_OK ||
           problem_set(problem, PROBLEM_INTERNAL, "%s failed: %.600s", step, PQerrorMessage(pg));
}

static bool finish(PGconn *pg, PGresult *result, const char *step, struct problem *problem)
{
    bool done = succeeded(pg, result, step, problem);

    PQclear(result);
    return done;
}

static bool check_server(const PGconn *pg, struct problem *problem)
{
    const char *encoding = PQparameterStatus(pg, "server_encoding");

    if (PQserverVersion(pg) < 150000)
        return problem_set(problem, PROBLEM_INVALID, "the database is PostgreSQL %d; expected 15 or later",
                           PQserverVersion(pg) / 10000);
    return text_equal(encoding, "UTF8") ||
           problem_set(problem, PROBLEM_INVALID, "the database's encoding is %s; expected UTF8", encoding);
}

static bool check_applied(const PGresult *applied, struct problem *problem)
{
    for (int i = 0; i < PQntuples(applied); i++) {
        const char *name = PQgetvalue(applied, i, 0);
        if (!migration_files[i].name)
            return problem_set(problem, PROBLEM_INVALID,
                               "the database is newer than this program: it has the migration %s; use a later release",
                               name);
        if (!text_equal(name, migration_files[i].name) ||
            !text_equal(PQgetvalue(applied, i, 1), checksum_of(&migration_files[i]).hex))
            return problem_set(problem, PROBLEM_INVALID,
                               "the database's migration %s is not the one in this program; another build made it",
                               name);
    }
    return true;
}

static bool apply(PGconn *pg, const struct embedded_file *file, struct problem *problem)
{
    static const char record[] = "INSERT INTO schema_migration (name, checksum) VALUES ($1, $2)";
    struct checksum checksum = checksum_of(file);
    const char *const values[] = {file->name, checksum.hex};

    log_line("applying migration %s", file->name);
    return finish(pg, PQexec(pg, file->text), file->name, problem) &&
           finish(pg, PQexecParams(pg, record, 2, NULL, values, NULL, NULL, 0), file->name, problem);
}

static bool apply_missing(PGconn *pg, struct problem *problem)
{
    PGresult *applied = PQexec(pg, "SET statement_timeout = 0; BEGIN ISOLATION LEVEL READ COMMITTED;"
                                   " SELECT pg_advisory_xact_lock(hashtextextended('migration', 0));"
                                   " CREATE TABLE IF NOT EXISTS schema_migration (name text COLLATE \"C\" PRIMARY KEY,"
                                   "  checksum text NOT NULL, applied_at timestamptz NOT NULL DEFAULT now());"
                                   " SELECT name, checksum FROM schema_migration ORDER BY name");
    bool sound = succeeded(pg, applied, "reading the schema's version", problem) && check_applied(applied, problem);
    int applied_count = PQntuples(applied);

    PQclear(applied);
    if (!sound)
        return false;
    for (const struct embedded_file *file = migration_files + applied_count; file->name; file++)
        if (!apply(pg, file, problem))
            return false;
    return finish(pg, PQexec(pg, "COMMIT"), "committing the migrations", problem);
}

bool migrate(const char *conninfo, struct problem *problem)
{
    PGconn *pg = connection_dial(conninfo, problem);
    bool done = pg && check_server(pg, problem) && apply_missing(pg, problem);

    PQfinish(pg);
    return done;
}
