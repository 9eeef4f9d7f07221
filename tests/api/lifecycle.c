/* Starting, stopping and losing the server and its database. */
#include "support/factory.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static struct reply enrol(const struct server *server, const char *serial)
{
    return SEND(server, "POST", "/v1/panels",
                JSON("{'serial':'%s','model':'B154SW02-V3','control_code':'0A30G'}", serial));
}

static const char *postmaster_file(const struct server *server)
{
    return FORMAT("%s/postgres/postmaster.pid", server->data);
}

static pid_t postmaster_of(const struct server *server)
{
    pid_t pid = (pid_t)strtol(read_text(postmaster_file(server)), NULL, 10);

    REQUIRE(pid > 1);
    return pid;
}

static void await_health(const struct server *server)
{
    for (double deadline = monotonic_seconds() + 60; SEND(server, "GET", "/healthz").status != 200;) {
        REQUIRE(monotonic_seconds() < deadline);
        sleep_seconds(0.05);
    }
}

/* A server, not yet started, on a new database in the shared server's cluster. */
static struct server *server_on_new_database(const char *name)
{
    struct server *server = server_new(arena);

    CHECK_TEXT(sql(server_conninfo(shared_server(), "postgres"), FORMAT("CREATE DATABASE %s", name)), "");
    server->database = server_conninfo(shared_server(), name);
    server->token = "";
    return server;
}

static struct finished try_serve(const char *option, const char *value)
{
    return RUN(PANELPROOF, "serve", option, value, "--listen", "127.0.0.1:0");
}

TEST(a_long_data_path_works_and_a_clean_stop_leaves_nothing_running)
{
    struct server *server = server_new(arena);
    struct stat status;

    server->data = FORMAT("%s/%0200d/with blank, 'quote'", server->data, 0);
    EXPECT(201, enrol(server_start(server), "KEPT0001"));
    CHECK(stat(FORMAT("%s/admin-token", server->data), &status) == 0 && (status.st_mode & 0777) == 0600);
    CHECK_FAILS(try_serve("--data", server->data), 1, "another panelproof is using the data folder");
    CHECK_FAILS(RUN(PANELPROOF, "serve", "--data", server->data, "--listen", server->url + strlen("http://")), 1,
                "cannot listen on");

    const char *token = server->token;
    CHECK_EQUAL(server_stop(server, SIGTERM), 0);
    CHECK(access(postmaster_file(server), F_OK) != 0);
    EXPECT(200, SEND(server_start(server), "GET", "/v1/panels/KEPT0001"));
    CHECK_TEXT(server->token, token);
    CHECK_EQUAL(dig_number(SEND(server, "GET", "/v1/models/B154SW01-V1").json, "revision"), 1);
}

TEST(acknowledged_writes_survive_the_killing_of_either_process)
{
    struct server *server = server_start(server_new(arena));

    EXPECT(201, enrol(server, "KEPT0001"));
    server_stop(server, SIGKILL);
    EXPECT(201, enrol(server_start(server), "KEPT0002"));

    kill(postmaster_of(server), SIGKILL);
    sleep_seconds(0.1);
    await_health(server);
    EXPECT(201, enrol(server, "KEPT0003"));

    kill(postmaster_of(server), SIGKILL);
    server_stop(server, SIGKILL);
    CHECK_EQUAL(dig_count(SEND(server_start(server), "GET", "/v1/panels").json, "items"), 3);
}

TEST(lost_connections_are_reopened_and_an_absent_database_is_a_503)
{
    struct server *server = server_start(server_on_new_database("flaky"));
    const char *admin = server_conninfo(shared_server(), "postgres");
    const char *cut = "SELECT count(pg_terminate_backend(pid, 5000)) > 0 FROM pg_stat_activity WHERE datname = 'flaky'";

    server->token = text_trim(arena, SUCCEEDS(RUN(PANELPROOF, "token", "create", "--database", server->database,
                                                  "--name", "a", "--role", "admin"))
                                         .output);
    EXPECT(201, enrol(server, "KEPT0001"));
    CHECK_TEXT(sql(admin, cut), "t");
    EXPECT(201, enrol(server, "KEPT0002"));

    sql(admin, "ALTER DATABASE flaky ALLOW_CONNECTIONS false");
    CHECK_TEXT(sql(admin, cut), "t");
    struct reply reply = enrol(server, "KEPT0003");
    EXPECT(503, reply);
    CHECK_CONTAINS(reply.headers, "Retry-After: 1");
    EXPECT(503, SEND(server, "GET", "/healthz"));
    sql(admin, "ALTER DATABASE flaky ALLOW_CONNECTIONS true");
    EXPECT(201, enrol(server, "KEPT0003"));
    CHECK_EQUAL(server_stop(server, SIGINT), 0);
}

TEST(a_write_whose_last_step_fails_stores_nothing)
{
    struct server *server = server_start(server_new(arena));
    const char *database = server_conninfo(server, "postgres");

    sql(database, "ALTER TABLE panel_event ADD CONSTRAINT broken CHECK (false)");
    EXPECT_PROBLEM(500, enrol(server, "HALF0001"), "stored nothing");
    CHECK_TEXT(sql(database, "SELECT count(*) FROM panel"), "0");
    sql(database, "ALTER TABLE panel_event DROP CONSTRAINT broken");
    EXPECT(201, enrol(server, "HALF0001"));
}

TEST(servers_that_start_together_migrate_once_and_a_newer_database_is_refused)
{
    struct server *first = server_on_new_database("together");
    struct server *second = server_new(arena);

    second->database = first->database;
    server_launch(first, NULL);
    server_launch(second, NULL);
    server_await(first);
    server_await(second);
    CHECK(!strstr(read_text(first->log_path), "applying") != !strstr(read_text(second->log_path), "applying"));
    CHECK_TEXT(sql(first->database, "SELECT count(*) FROM document"), "12");

    sql(first->database, "INSERT INTO schema_migration VALUES ('9999_future', '')");
    CHECK_FAILS(try_serve("--database", first->database), 1, "newer than this program");
    sql(first->database, "UPDATE schema_migration SET checksum = 'other'");
    CHECK_FAILS(try_serve("--database", first->database), 1, "another build made it");
}

TEST(a_restart_keeps_a_users_revision_and_forgets_only_old_keys)
{
    struct server *server = server_start(server_new(arena));
    const char *database = server_conninfo(server, "postgres");
    const char *plan = JSON("{'tests':[{'test':'own','kind':'steady','powered':true,'temperature_c':30,'hours':1}]}");

    EXPECT(200, SEND(server, "PUT", "/v1/models/B154SW01-V1/plan", plan, .key = "old"));
    EXPECT(200, SEND(server, "PUT", "/v1/models/B154SW01-V1/plan", plan, .key = "recent"));
    sql(database,
        "UPDATE idempotency_key SET recorded_at = now() - interval '1 day' * CASE key WHEN 'old' THEN 91 ELSE 89 END");
    server_stop(server, SIGTERM);
    CHECK_TEXT(dig_text(SEND(server_start(server), "GET", "/v1/models/B154SW01-V1/plan").json, "tests.0.test"), "own");

    const char *keys = "SELECT string_agg(key, ',') FROM idempotency_key";
    for (double deadline = monotonic_seconds() + 30;
         strchr(sql(database, keys), ',') && monotonic_seconds() < deadline;)
        sleep_seconds(0.05);
    CHECK_TEXT(sql(database, keys), "recent");
}

TEST(demo_data_is_marked_and_real_data_cannot_be)
{
    struct server *server = server_on_new_database("demo");

    server_launch(server, "--demo");
    server_await(server);
    CHECK(cJSON_IsTrue(dig(SEND(server, "GET", "/healthz").json, "demo_data")));
    CHECK(cJSON_IsFalse(dig(GET("/healthz").json, "demo_data")));
    CHECK_FAILS(
        RUN(PANELPROOF, "serve", "--demo", "--listen", "0", "--database", server_conninfo(shared_server(), "postgres")),
        1, "in real use");
}

TEST(an_unreadable_database_url_is_refused_without_being_shown)
{
    struct finished finished = try_serve("--database", "postgresql://user:hunter2@[broken");

    CHECK_FAILS(finished, 1, "the database URL cannot be read");
    CHECK(!strstr(finished.errors, "hunter2"));
}
