/* A database that refuses, freezes or cannot be reached, and one that is only slow. */
#include "support/load.h"

#include "support/firewall.h"

#include <signal.h>

TEST(a_database_that_refuses_is_a_503_and_lost_connections_are_reopened)
{
    const char *admin = server_conninfo(shared_server(), "postgres");
    const char *cut = "SELECT count(pg_terminate_backend(pid)) > 0 FROM pg_stat_activity WHERE datname = 'flaky'";
    struct server *server = use_server(server_start(server_on(new_database("flaky"))));
    struct load *load = load_start(8, NULL);

    for (int cuts = 0; cuts < 4; cuts++) {
        CHECK_TEXT(sql(admin, cut), "t");
        load_await_progress(load);
    }
    CHECK_TEXT(sql(admin, "ALTER DATABASE flaky ALLOW_CONNECTIONS false"), "");
    AWAIT(text_equal(sql(admin, cut), "f"));
    load_await_refusals(load);
    EXPECT(503, GET("/healthz"));
    CHECK_TEXT(sql(admin, "ALTER DATABASE flaky ALLOW_CONNECTIONS true"), "");
    EXPECT(200, GET("/healthz"));
    load_await_progress(load);
    CHECK_AUDIT(load, server->database);

    /* A connection that was lost while idle costs no request. */
    CHECK_TEXT(
        sql(admin, "SELECT count(pg_terminate_backend(pid, 30000)) > 0 FROM pg_stat_activity WHERE datname = 'flaky'"),
        "t");
    new_panels(load->model, "0A30G", 1);
    server_stop_and_check(server);
}

TEST(a_frozen_database_is_a_prompt_503_until_it_thaws)
{
    struct server *server = shared_server();
    struct load *load = load_start(20, NULL);
    pid_t postmaster = server_postmaster(server);

    process_freeze_family(postmaster);
    load_await_refusals(load);
    EXPECT_PROBLEM(503, GET("/healthz"), "does not answer");
    CHECK_CONTAINS(GET("/metrics").body, "\npanelproof_database_up 0");
    process_signal_family(postmaster, SIGCONT);
    load_await_progress(load);

    CHECK_AUDIT(load, server_conninfo(server, "postgres"));
    CHECK_EQUAL(load->unanswered, 0);
}

TEST(connections_that_fall_silent_are_replaced_and_their_locks_freed)
{
    const char *database = new_database("walled");
    struct firewall *firewall = firewall_new();
    struct server *server = use_server(server_start(server_on(firewall_conninfo(firewall, "walled"))));
    struct load *load = load_start(8, NULL);

    firewall_forget_connections(firewall);
    AWAIT(strstr(read_text(server->log_path), "its backend neither works nor answers"));
    load_await_progress(load);

    CHECK_AUDIT(load, database);
    server_stop_and_check(server);
}

TEST(a_long_statement_and_a_long_wait_for_a_lock_are_left_to_finish)
{
    const char *database = server_conninfo(shared_server(), "postgres");
    const struct message twin = {.method = "POST",
                                 .path = "/v1/printers",
                                 .body = JSON("{'id':'SLOW','dpi':203,'host':'127.0.0.1','retired':true}")};
    size_t earlier_log_size = strlen(read_text(shared_server()->log_path));

    CHECK_TEXT(sql(database, "CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql"
                             " AS 'BEGIN PERFORM pg_sleep(5.5); RETURN NULL; END';"
                             " CREATE TRIGGER dawdle AFTER INSERT ON printer EXECUTE FUNCTION dawdle()"),
               "");
    struct load *load = load_start_light(NULL);
    const struct reply *replies = http_send_together((struct message[]){twin, twin}, 2);
    CHECK_EQUAL(replies[0].status + replies[1].status, 201 + 409);
    CHECK(!strstr(read_text(shared_server()->log_path) + earlier_log_size, "a connection to the database is given up"));
    CHECK_TEXT(sql(database, "DROP TRIGGER dawdle ON printer"), "");

    CHECK_AUDIT(load, database);
    CHECK_EQUAL(load->unavailable, 0);
}
