/* A primary with a synchronous standby, both in the server's URL. */
#include "support/load.h"

#include "support/postgres.h"

#include <libpq-fe.h>

static void finish_session(void *pg)
{
    PQfinish(pg);
}

/* It ends with the test. */
static PGconn *open_session(const struct postgres *postgres, const char *statements)
{
    PGconn *pg = PQconnectdb(postgres->admin);

    arena_adopt(arena, pg, finish_session);
    PGresult *result = PQexec(pg, statements);
    CHECK_TEXT(PQresultErrorMessage(result), "");
    PQclear(result);
    return pg;
}

static struct reply enrol(const char *model, const char *control_code)
{
    return SEND(.method = "POST", .path = "/v1/panels", .key = "by hand",
                .body = JSON("{'serial':'BYHAND01','model':'%s','control_code':'%s'}", model, control_code));
}

TEST(promotion_after_a_crash_of_the_primary_loses_nothing)
{
    struct postgres *primary = postgres_new_primary(), *standby = postgres_new_standby(primary);
    struct server *server = use_server(server_start(server_on(postgres_url(standby, primary))));
    struct load *load = load_start(8, NULL);

    /* Were this heeded, writes would be acknowledged that the standby lacks. */
    postgres_configure(primary, "synchronous_commit", "off");
    load_await_progress(load);
    postgres_detach(standby, primary);
    AWAIT(*sql(primary->admin, "SELECT pid FROM pg_stat_activity WHERE wait_event = 'SyncRep'"));
    postgres_crash(primary);
    load_await_refusals(load);
    AWAIT(strstr(GET("/healthz").body, "session is read-only"));
    postgres_promote(standby);
    load_await_progress(load);

    CHECK_AUDIT(load, standby->admin);
    CHECK_EQUAL(load->unanswered, 0);
    server_stop_and_check(server);
}

TEST(promotion_beside_a_primary_that_has_fallen_silent_loses_nothing)
{
    struct postgres *primary = postgres_new_primary(), *standby = postgres_new_standby(primary);
    struct server *server =
        use_server(server_start(server_on(FORMAT("%s?connect_timeout=2", postgres_url(primary, standby)))));
    struct load *load = load_start(8, NULL);

    process_freeze_family(primary->postmaster);
    postgres_promote(standby);
    AWAIT(strstr(read_text(server->log_path), "a connection to the database is given up"));
    load_await_progress(load);

    CHECK_AUDIT(load, standby->admin);
    CHECK_EQUAL(load->unanswered, 0);
    server_stop_and_check(server);
}

static void do_without_standby(struct load *load, const struct postgres *primary, const struct postgres *standby)
{
    const struct message write = {
        .method = "POST", .path = "/v1/operators", .body = JSON("{'badge':'B1'}"), .key = "B1"};

    postgres_detach(standby, primary);
    EXPECT(503, http_send(write));
    load_await_refusals(load);
    EXPECT_PROBLEM(503, http_send(write), "standby does not confirm");
    EXPECT(200, GET("/v1/panels"));
    postgres_attach(standby, primary);
    load_await_progress(load);
    EXPECT(201, http_send(write));
}

/* The revision lands after a registration has checked the set-up's version, and before it reads the model. */
static void revise_under_a_reader(const struct postgres *primary, const char *model)
{
    PGconn *pg = open_session(primary, "SET synchronous_commit = local; BEGIN; LOCK document");

    REQUIRE(PQsendQuery(
        pg, FORMAT("DO $$ BEGIN FOR tries IN 1..6000 LOOP"
                   "  EXIT WHEN EXISTS (SELECT FROM pg_locks WHERE relation = 'document'::regclass AND NOT granted);"
                   "  PERFORM pg_sleep(0.01); END LOOP; END $$;"
                   " INSERT INTO document (kind, id, revision, content, actor_id)"
                   "  SELECT kind, id, 2, replace(content::text, '\"XXXXX\"', '\"XXXXXX\"')::json, actor_id"
                   "  FROM document WHERE kind = 'model' AND id = '%s'; COMMIT",
                   model)));
}

TEST(what_the_standby_lacks_is_neither_acknowledged_nor_remembered)
{
    struct postgres *primary = postgres_new_primary(), *standby = postgres_new_standby(primary);

    CHECK_TEXT(sql(primary->admin, "ALTER ROLE factory SET synchronous_commit = local"), "");
    struct server *server = use_server(server_start(server_on(postgres_url(primary, standby))));
    const char *model = new_model();
    struct load *load = load_start(4, NULL);
    do_without_standby(load, primary, standby);

    /* A cancelled wait leaves the commit visible on the primary, where its repeat finds it. */
    REQUIRE(PQsendQuery(
        open_session(primary, "SET statement_timeout = '150s'"),
        "DO $$ BEGIN LOOP PERFORM pg_stat_clear_snapshot(), pg_sleep(0.01);"
        " PERFORM pg_cancel_backend(pid) FROM pg_stat_activity"
        "  WHERE wait_event = 'SyncRep' AND clock_timestamp() - query_start > interval '0.1 s'; END LOOP; END $$"));
    postgres_detach(standby, primary);
    load_await_refusals(load);
    revise_under_a_reader(primary, model);
    EXPECT_PROBLEM(503, enrol(model, "0A30GG"), "did not confirm the commit");
    CHECK_TEXT(sql(primary->admin, "SELECT count(*) FROM panel WHERE serial = 'BYHAND01'"), "1");
    EXPECT_PROBLEM(503, enrol(model, "0A30GG"), "did not confirm the commit");

    postgres_crash(primary);
    postgres_promote(standby);
    load_await_progress(load);
    EXPECT_PROBLEM(422, enrol(model, "0A30GG"), "control_code");
    EXPECT(201, enrol(model, "0A30G"));

    CHECK_AUDIT(load, standby->admin);
    server_stop_and_check(server);
}
