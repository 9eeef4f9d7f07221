/* The server and its PostgreSQL are killed under load. */
#include "support/load.h"

#include <signal.h>

static void kill_the_server(struct server *server, struct load *load)
{
    server_stop(server, SIGKILL);
    server_start(server);
    load_await_progress(load);

    process_signal_family(server_postmaster(server), SIGKILL);
    server_stop(server, SIGKILL);
    server_start(server);
    load_await_progress(load);
}

static int count_recoveries(const struct server *server)
{
    int count = 0;

    for (const char *log = read_text(FORMAT("%s/postgres.log", server->data)); (log = strstr(log, "redo done")); log++)
        count++;
    return count;
}

static void await_recovery(const struct server *server, struct load *load, int earlier_count)
{
    AWAIT(count_recoveries(server) > earlier_count);
    load_await_progress(load);
}

static void kill_the_database(const struct server *server, struct load *load)
{
    int recoveries = count_recoveries(server);
    int64_t backend;

    process_signal_family(server_postmaster(server), SIGKILL);
    await_recovery(server, load, recoveries++);

    kill(server_postmaster(server), SIGKILL); /* its backends live on for a moment */
    await_recovery(server, load, recoveries++);

    REQUIRE(text_to_integer(
        sql(server_conninfo(server, "postgres"),
            "SELECT pid FROM pg_stat_activity WHERE application_name = 'panelproof' ORDER BY backend_start"),
        &backend));
    kill((pid_t)backend, SIGKILL); /* as when memory runs out */
    await_recovery(server, load, recoveries);
}

TEST(killing_the_server_or_its_database_loses_nothing)
{
    struct server *server = use_own_server();
    const char *database = server_conninfo(server, "postgres");

    /* Were this heeded after the first restart, the latest commits would die with PostgreSQL's memory. */
    CHECK_TEXT(sql(database, "ALTER DATABASE postgres SET synchronous_commit = off"), "");
    CHECK_TEXT(sql(database, "ALTER SYSTEM SET wal_writer_delay = '10s'"), "");
    struct load *load = load_start(8, NULL);
    kill_the_server(server, load);

    long unanswered = load->unanswered, unavailable = load->unavailable;
    kill_the_database(server, load);
    CHECK(load->unavailable > unavailable);
    CHECK_EQUAL(load->unanswered, unanswered);

    CHECK_EQUAL(server_stop(server, SIGINT), 0);
    server_start(server);
    CHECK_AUDIT(load, database);
    server_stop_and_check(server);
}
