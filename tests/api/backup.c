/* Backups, judged by psql and pg_dump, which share nothing with the code that makes them. */
#include "support/every_record.h"
#include "support/factory.h"

#include "backup/reader.h"
#include "common/file.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define SHELL(...) RUN("bash", "-o", "pipefail", "-c", FORMAT(__VA_ARGS__))

/* A line for each table, "name|rows|md5", and one for each sequence. */
static const char *contents_of(const char *conninfo)
{
    static const char script[] =
        "SET TimeZone = 'UTC'; SET DateStyle = ISO; SET IntervalStyle = postgres; SET bytea_output = hex;"
        " SET extra_float_digits = 3;\n"
        "SELECT format('SELECT %L, count(*), md5(string_agg(t::text, ''|'' ORDER BY t::text))"
        " FROM %I t', tablename, tablename)"
        " FROM pg_tables WHERE schemaname = 'public' ORDER BY 1 \\gexec\n"
        "SELECT sequencename, last_value FROM pg_sequences ORDER BY 1;\n";

    return SUCCEEDS(RUN_WITH_INPUT(script, "psql", "-XqAt", "-v", "ON_ERROR_STOP=1", conninfo)).output;
}

/* pg_dump puts a random key in its lines with "restrict". */
static const char *schema_of(const char *conninfo)
{
    return SUCCEEDS(
               SHELL("PGTZ=UTC pg_dump --schema-only --no-owner '%s' | grep -v '^.\\(un\\)\\?restrict '", conninfo))
        .output;
}

static void check_same_lines(const char *found, const char *wanted)
{
    size_t line = 0;

    for (size_t i = 0; found[i] && found[i] == wanted[i]; i++)
        line = found[i] == '\n' ? i + 1 : line;
    CHECK_THAT(*wanted && text_equal(found, wanted), "found [%.200s], expected [%.200s]", found + line, wanted + line);
}

/* Its owner is no superuser, and has settings that spell values differently. */
static const char *new_owned_database(const char *name)
{
    const char *cluster = server_conninfo(shared_server(), "postgres");

    CHECK_TEXT(
        sql(cluster,
            FORMAT("CREATE ROLE %1$s LOGIN; ALTER ROLE %1$s SET DateStyle = 'SQL, DMY';"
                   " ALTER ROLE %1$s SET TimeZone = 'Asia/Taipei'; ALTER ROLE %1$s SET bytea_output = escape;"
                   " ALTER ROLE %1$s SET IntervalStyle = sql_standard; ALTER ROLE %1$s SET extra_float_digits = -3",
                   name)),
        "");
    CHECK_TEXT(sql(cluster, FORMAT("CREATE DATABASE %1$s OWNER %1$s", name)), "");
    return FORMAT("%s user=%s", server_conninfo(shared_server(), name), name);
}

static const char *new_path(void)
{
    return FORMAT("%s/backup.gz", scratch_folder(arena));
}

static void await_true(const char *conninfo, const char *question)
{
    AWAIT(text_equal(sql(conninfo, question), "t"));
}

static void resume(void *server)
{
    if (((struct server *)server)->pid)
        kill(((struct server *)server)->pid, SIGCONT);
}

/* The backup takes its snapshot, and then waits for a reader of its pipe. With the server paused until then, the tables
 * are known as they were at that moment. Yields them. */
static const char *back_up_under_load(struct server *server, const char *path)
{
    const char *conninfo = server_conninfo(server, "postgres"), *model = new_model(), *chamber = new_chamber();
    const char *pipe = FORMAT("%s.pipe", path), *log = FORMAT("%s.log", path);
    int status;

    await_true(conninfo, "SELECT EXISTS (TABLE digest)");
    REQUIRE(mkfifo(pipe, 0600) == 0 && kill(server->pid, SIGSTOP) == 0);
    arena_adopt(arena, server, resume);
    await_true(conninfo,
               "SELECT count(*) = 1 FROM pg_stat_activity WHERE state = 'active' AND backend_type = 'client backend'");
    sql(conninfo, "INSERT INTO digest_change VALUES (now())"); /* the server keeps emptying it */
    const char *contents = contents_of(conninfo);
    pid_t backup = process_start(ARGUMENTS(PANELPROOF, "backup", "--data", server->data, pipe), "/dev/null", log, log);
    await_true(conninfo,
               "SELECT count(*) = 1 FROM pg_stat_activity WHERE state = 'idle in transaction' AND query LIKE 'LOCK %'");
    resume(server);

    send_readings(chamber, 5000, 5001, 20, 50); /* a new partition */
    SUCCEEDS(RUN(PANELPROOF, "token", "create", "--data", server->data, "--name", "late", "--role", "viewer"));
    pid_t reader = process_start(ARGUMENTS("cat", pipe), "/dev/null", path, log);
    do
        new_panels(model, "0A30G", 8);
    while (waitpid(backup, &status, WNOHANG) == 0);
    CHECK_THAT(status == 0, "%s", read_text(log));
    if (status)
        kill(reader, SIGTERM);
    CHECK_EQUAL(process_wait(reader), 0);
    CHECK(!text_equal(contents_of(conninfo), contents));
    return contents;
}

static void check_records_go_on(const struct server *server)
{
    const cJSON *panel = EXPECT(200, SEND(server, "GET", "/v1/panels/" AWKWARD_SERIAL));

    CHECK_TEXT(dig_text(SEND(server, "GET", "/v1/holds?newest_first=true").json, "items.0.reason"), AWKWARD_REASON);
    EXPECT(201, SEND(server, "POST", "/v1/panels",
                     JSON("{'serial':'NEXT0001','model':'%s','control_code':'0A30G'}", dig_text(panel, "model"))));
}

TEST(a_backup_under_load_restores_every_table_as_it_was_at_one_moment)
{
    struct server *server = use_own_server(), *successor = server_new(arena);
    const char *path = new_path(), *second = new_path();

    make_every_record();
    const char *schema = schema_of(server_conninfo(server, "postgres"));
    const char *contents = back_up_under_load(server, path);
    CHECK_THAT(!strstr(contents, "|0|"), "make_every_record leaves a table empty:\n%s", contents);

    const char *owned = new_owned_database("owner");
    struct finished restored = SUCCEEDS(RUN(PANELPROOF, "restore", "--database", owned, "--json", path));
    check_same_lines(contents_of(owned), contents);
    check_same_lines(schema_of(owned), schema);
    CHECK_CONTAINS(contents,
                   FORMAT("\npanel|%.0f|", dig_number(dig_item(restored.json, "tables", "name", "panel"), "rows")));
    CHECK_CONTAINS(dig_text(restored.json, "notes.0"), "The print queue holds 1 label");
    CHECK_TEXT(sql(owned, "SELECT reltuples > 0 AND relallvisible = relpages FROM pg_class WHERE relname = 'panel'"),
               "t");

    /* And on from there by a pipe, into a folder where a first try has failed. */
    SUCCEEDS(RUN(PANELPROOF, "backup", "--database", owned, second));
    CHECK_FAILS(SHELL("head -c -9 %s | %s restore --data %s -", second, PANELPROOF, successor->data), 1, "cut short");
    SUCCEEDS(SHELL("%1$s backup --database '%2$s' - | %1$s restore --data %3$s -", PANELPROOF, owned, successor->data));
    const char *token_path = FORMAT("%s/admin-token", successor->data);
    CHECK(access(token_path, F_OK) != 0);
    REQUIRE(file_write(token_path, server->token, strlen(server->token), 0600, &problem));
    CHECK_TEXT(server_start(successor)->token, server->token);
    CHECK(access(FORMAT("%s/admin-password", successor->data), F_OK) != 0);
    check_records_go_on(successor);
    CHECK_CONTAINS(
        SEND(successor, "POST", "/v1/shipments", JSON("{'id':'S1','customer':'Example'}"), .key = "once").headers,
        "Idempotent-Replayed");
    CHECK_FAILS(RUN(PANELPROOF, "restore", "--data", successor->data, path), 1, "another panelproof is using");

    if (getenv("KEEP_BACKUP"))
        SUCCEEDS(RUN("install", "-D", "-m", "644", second, getenv("KEEP_BACKUP")));
}

/* As the first release would have left it, but made by psql. */
static const char *database_of_first_migration(const char *name)
{
    const char *conninfo = new_owned_database(name), *file = SOURCE_DIR "/migrations/0001_foundation.sql";

    SUCCEEDS(RUN("psql", "-Xq", "-v", "ON_ERROR_STOP=1", conninfo, "-f", file, "-c",
                 FORMAT("CREATE TABLE schema_migration (name text PRIMARY KEY, checksum text, applied_at timestamptz);"
                        " INSERT INTO schema_migration VALUES ('0001_foundation', '%.64s', now());"
                        " INSERT INTO actor (kind, name) VALUES ('token', 'first'), ('token', 'second')",
                        RUN("sha256sum", file).output)));
    return conninfo;
}

TEST(an_older_backup_is_migrated_on_and_a_newer_one_is_refused)
{
    const char *old = database_of_first_migration("old_release"), *target = new_owned_database("upgraded"),
               *path = new_path();
    static const char migrations[] = "SELECT string_agg(name || checksum, ' ' ORDER BY name) FROM schema_migration";

    CHECK_TEXT(sql(old, "CREATE TABLE \"their \"\"notes\" AS SELECT generate_series(1, 3) AS id"), "");
    SUCCEEDS(RUN(PANELPROOF, "backup", "--database", old, path));
    CHECK_TEXT(sql(old, "SELECT count(*) FROM schema_migration"), "1");
    CHECK_CONTAINS(SUCCEEDS(RUN(PANELPROOF, "restore", "--database", target, path)).output, "is not Panelproof's");
    CHECK_TEXT(sql(target, migrations), shared_sql(migrations));
    CHECK_TEXT(sql(target, "INSERT INTO actor (kind, name) VALUES ('user', 'third') RETURNING id"), "3");

    const char *contents = contents_of(target);
    CHECK_FAILS(RUN(PANELPROOF, "restore", "--database", target, path), 1, "the database is not empty");
    check_same_lines(contents_of(target), contents);

    sql(target, "INSERT INTO schema_migration VALUES ('9999_future', 'unknown')");
    SUCCEEDS(RUN(PANELPROOF, "backup", "--database", target, path));
    const char *folder = FORMAT("%s/data", scratch_folder(arena));
    CHECK_FAILS(RUN(PANELPROOF, "restore", "--data", folder, path), 1,
                "the backup is newer than this program: it has the migration 9999_future");
    CHECK(access(folder, F_OK) != 0);
}

/* A backup's text with its manifest edited by sed, and a checksum to match. */
static const char *resealed(const char *path, const char *edit)
{
    return FORMAT("m=$(zcat %1$s | sed -n 2p | sed \"%2$s\"); zcat %1$s | sed -n 1p; printf '%%s\\n' \"$m\";"
                  " echo \"\\. 1 $(printf '%%s\\n' \"$m\" | b2sum -l 128 | cut -c -32)\"; zcat %1$s | tail -n +4",
                  path, edit);
}

TEST(a_damaged_or_wrong_file_is_refused_and_nothing_is_stored)
{
    const char *source = database_of_first_migration("sound"), *target = new_owned_database("untouched");
    const char *path = new_path(), *bad = new_path();
    const char *const cases[][2] = {
        {"true", "is empty"},
        {"echo '-- PostgreSQL database dump'", "is no backup"},
        {FORMAT("head -c -4 %s", path), "cut short"},
        {FORMAT("head -c -8 %s; printf 12345678", path), "damaged"},
        {FORMAT("zcat %s | head -n -1", path), "cut short at the table \"token\""},
        {FORMAT("zcat %s | sed 's/\\tsecond/\\tsecund/'", path), "damaged at the table \"actor\""},
        {FORMAT("zcat %s | sed '/\\tsecond/d'", path), "damaged at the table \"actor\""},
        {FORMAT("zcat %s | sed '2s/actor_id_seq/audit_id_seq/'", path), "damaged in its manifest"},
        {FORMAT("zcat %s | sed '1s/1/2/'", path), "it has the format 2; use a later release"},
        {FORMAT("zcat %s | sed 's/$/\\r/'", path), "line ends changed"},
        {FORMAT("cat %1$s %1$s", path), "goes on after"},
        {resealed(path, "s/\\\"columns/\\\"partition_of\\\":\\\"a\\\",\\\"bound\\\":\\\"DEFAULT; SELECT 1\\\",&/"),
         "expected FOR VALUES and constants"},
    };

    SUCCEEDS(RUN(PANELPROOF, "backup", "--database", source, path));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SUCCEEDS(SHELL("{ %s; } >%s", cases[i][0], bad));
        struct backup_reader *reader = backup_open(arena, bad, &problem);
        CHECK_REFUSED(reader && backup_verify(reader), cases[i][1]);
    }
    SUCCEEDS(SHELL("zcat %s | sed 's/^2\\ttoken/x\\ttoken/' >%s", path, bad)); /* which the database refuses too */
    CHECK_FAILS(RUN(PANELPROOF, "verify-backup", bad), 1, "damaged at the table \"actor\"");
    CHECK_FAILS(RUN(PANELPROOF, "restore", "--database", target, bad), 1, "damaged at the table \"actor\"");

    /* Whole files, of which the database makes other rows or cannot keep its rules. */
    SUCCEEDS(
        SHELL("{ %s; } >%s", resealed(path, "s/\\\"name\\\",\\\"checksum\\\"/\\\"checksum\\\",\\\"name\\\"/"), bad));
    CHECK_FAILS(RUN(PANELPROOF, "restore", "--database", target, bad), 1, "schema_migration does not read back");
    CHECK_TEXT(sql(source, "ALTER TABLE audit DROP CONSTRAINT audit_actor_id_fkey;"
                           " INSERT INTO audit (action, subject, summary, actor_id) VALUES ('', '', '', 9)"),
               "");
    SUCCEEDS(RUN(PANELPROOF, "backup", "--database", source, bad));
    CHECK_FAILS(RUN(PANELPROOF, "restore", "--database", target, bad), 1, "audit_actor_id_fkey");

    CHECK_TEXT(sql(target, "SELECT count(*) FROM pg_class WHERE relnamespace = 'public'::regnamespace"), "0");
    CHECK_FAILS(RUN(PANELPROOF, "backup", "--database", target, bad), 1, "holds no Panelproof data");
    CHECK_EQUAL(dig_number(SUCCEEDS(SHELL("zcat %s | %s verify-backup --json -", path, PANELPROOF)).json, "rows"), 4);
    SUCCEEDS(RUN(PANELPROOF, "restore", "--database", target, path));
}

TEST(a_backup_that_fails_leaves_the_earlier_one_and_nothing_else)
{
    const char *source = database_of_first_migration("filling"), *folder = scratch_folder(arena);
    const char *path = FORMAT("%s/backup.gz", folder);
    struct stat status;

    SUCCEEDS(RUN(PANELPROOF, "backup", "--database", source, path));
    CHECK(stat(path, &status) == 0 && (status.st_mode & 0777) == 0600);
    const char *earlier = SHELL("sha256sum %s/*", folder).output;

    CHECK_FAILS(RUN(PANELPROOF, "backup", "--database", source, "/dev/full"), 1, "No space left on device");
    sql(source, "INSERT INTO actor (kind, name) SELECT 'token', md5(n::text) FROM generate_series(1, 30000) n");
    CHECK_FAILS(SHELL("ulimit -f 64; %s backup --database '%s' %s", PANELPROOF, source, path), 1, "File too large");
    CHECK_FAILS(SHELL("%s backup --database '%s' - | true", PANELPROOF, source), 1, "Broken pipe");
    sql(server_conninfo(shared_server(), "filling"), "ALTER TABLE token OWNER TO panelproof");
    CHECK_FAILS(RUN(PANELPROOF, "backup", "--database", source, path), 1, "permission denied for table token");
    CHECK_TEXT(SHELL("sha256sum %s/*", folder).output, earlier);
}

/* The file is never made again after a release: it stands for the backups that users keep. */
TEST(the_kept_backup_of_format_1_still_restores_and_serves)
{
    const char *path = SOURCE_DIR "/tests/backups/format-1.gz";
    struct server *server = server_new(arena);

    server->database = new_owned_database("format_1");
    REQUIRE(SUCCEEDS(RUN(PANELPROOF, "restore", "--database", server->database, path)).status == 0);
    server->token = text_trim(arena, SUCCEEDS(RUN(PANELPROOF, "token", "create", "--database", server->database,
                                                  "--name", "new", "--role", "admin"))
                                         .output);
    check_records_go_on(server_start(server));
}
