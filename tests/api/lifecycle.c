/* Starting and stopping the server and its database. */
#include "support/factory.h"

#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

static struct reply enrol(const struct server *server, const char *serial)
{
    return SEND(server, "POST", "/v1/panels",
                JSON("{'serial':'%s','model':'B154SW02-V3','control_code':'0A30G'}", serial));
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
    CHECK(access(FORMAT("%s/postgres/postmaster.pid", server->data), F_OK) != 0);
    EXPECT(200, SEND(server_start(server), "GET", "/v1/panels/KEPT0001"));
    CHECK_TEXT(server->token, token);
    CHECK_EQUAL(dig_number(SEND(server, "GET", "/v1/models/B154SW01-V1").json, "revision"), 1);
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

TEST(a_newer_database_is_refused)
{
    const char *database = server_start(server_on(new_database("newer")))->database;

    sql(database, "INSERT INTO schema_migration VALUES ('9999_future', '')");
    CHECK_FAILS(try_serve("--database", database), 1, "newer than this program");
    sql(database, "UPDATE schema_migration SET checksum = 'other'");
    CHECK_FAILS(try_serve("--database", database), 1, "another build made it");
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
    struct server *server = server_on(new_database("demo"));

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
