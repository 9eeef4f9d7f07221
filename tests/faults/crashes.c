/* The server and its PostgreSQL are killed under load. */
#include "support/load.h"

#include <signal.h>

TEST(a_killed_server_restarts_on_its_folder_and_has_lost_nothing)
{
    struct server *server = use_own_server();
    struct load *load = load_start(8, NULL);

    for (int kills = 0; kills < 2; kills++) {
        server_stop(server, SIGKILL);
        server_start(server);
        load_await_progress(load);
    }
    process_signal_family(server_postmaster(server), SIGKILL);
    server_stop(server, SIGKILL);
    server_start(server);
    load_await_progress(load);

    CHECK_EQUAL(server_stop(server, SIGINT), 0);
    server_start(server);
    CHECK_AUDIT(load, server_conninfo(server, "postgres"));
    CHECK(load->unanswered > 0);
    server_stop_and_check(server);
}

static int count_recoveries(const struct server *server)
{
    int count = 0;

    for (const char *log = read_text(FORMAT("%s/postgres.log", server->data)); (log = strstr(log, "redo done")); log++)
        count++;
    return count;
}

static void await_recoveries(const struct server *server, int count)
{
    AWAIT(count_recoveries(server) >= count);
}

TEST(a_crashed_database_comes_back_by_itself_and_has_lost_nothing)
{
    struct server *server = use_own_server();
    const char *database = server_conninfo(server, "postgres");

    /* Were this heeded, the latest commits would die with PostgreSQL's memory. */
    CHECK_TEXT(sql(database, "ALTER DATABASE postgres SET synchronous_commit = off"), "");
    CHECK_TEXT(sql(database, "ALTER SYSTEM SET wal_writer_delay = '10s'"), "");
    server_stop(server, SIGTERM);
    server_start(server);
    struct load *load = load_start(8, NULL);

    process_signal_family(server_postmaster(server), SIGKILL);
    await_recoveries(server, 1);
    load_await_progress(load);

    kill(server_postmaster(server), SIGKILL); /* its backends live on for a moment */
    await_recoveries(server, 2);
    load_await_progress(load);

    int64_t backend;
    REQUIRE(text_to_integer(sql(database, "SELECT pid FROM pg_stat_activity WHERE application_name = 'panelproof'"),
                            &backend));
    kill((pid_t)backend, SIGKILL); /* as when memory runs out */
    await_recoveries(server, 3);
    load_await_progress(load);
    CHECK(load->unavailable > 0);

    CHECK_AUDIT(load, database);
    CHECK_EQUAL(load->unanswered, 0);
    server_stop_and_check(server);
}
