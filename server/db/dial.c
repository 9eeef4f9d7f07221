#include "db/dial.h"

#include "common/list.h"
#include "common/log.h"
#include "common/timestamp.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    ANSWER_SECONDS = 4,
    SILENCE_SECONDS = 3, /* as long as the kernel looks for a machine that is off */
};

/* The keepalives free the locks of a server whose machine has died. synchronous_commit is set even where it is right,
 * or a reload of PostgreSQL's configuration could weaken it. At the default page cost, made for disks that seek, the
 * planner passes over indexes and reads whole tables with parallel workers. */
static const char settings[] =
    "SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET client_min_messages = 'warning'; SET jit = off;"
    " SET extra_float_digits = 1; SET statement_timeout = '60s'; SET idle_in_transaction_session_timeout = '120s';"
    " SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 5;"
    " SET tcp_user_timeout = '15s'; SET random_page_cost = 1.1; SET max_parallel_workers_per_gather = 0;"
    " SELECT set_config(name, 'lz4', false) FROM pg_settings"
    "  WHERE name = 'default_toast_compression' AND 'lz4' = ANY (enumvals);"
    " SELECT set_config('synchronous_commit',"
    "  CASE current_setting('synchronous_commit') WHEN 'remote_apply' THEN 'remote_apply' ELSE 'on' END, false);"
    " SELECT " BACKEND_NAME_SQL("pg_backend_pid()");

static void log_notice(void *unused, const char *message)
{
    (void)unused;
    log_line("database: %s", message);
}

static bool await_result(PGconn *pg, double deadline)
{
    while (PQisBusy(pg)) {
        int left_ms = (int)((deadline - monotonic_seconds()) * 1000);
        if (TEMP_FAILURE_RETRY(poll(&(struct pollfd){PQsocket(pg), POLLIN}, 1, left_ms > 0 ? left_ms : 0)) <= 0 ||
            !PQconsumeInput(pg))
            return false;
    }
    return true;
}

PGresult *dial_ask(PGconn *pg, const char *sql)
{
    double deadline = monotonic_seconds() + ANSWER_SECONDS;
    PGresult *last = NULL;

    if (!PQsendQuery(pg, sql))
        return NULL;
    while (await_result(pg, deadline)) {
        PGresult *next = PQgetResult(pg);
        if (!next)
            return last;
        PQclear(last);
        last = next;
    }
    PQclear(last);
    return NULL;
}

static bool check_syntax(const char *conninfo, struct problem *problem)
{
    char *syntax_error = NULL;
    PQconninfoOption *options = PQconninfoParse(conninfo, &syntax_error);
    bool is_sound = options != NULL;

    PQfreemem(syntax_error); /* it would quote the URL, password and all */
    PQconninfoFree(options);
    return is_sound ||
           problem_set(
               problem, PROBLEM_INVALID,
               "the database URL cannot be read; expected postgresql://USER@HOST/NAME or libpq's key=value form");
}

static PGconn *connect_with_defaults(const char *conninfo)
{
    /* What stands before dbname is a default that the URL may override; what follows it is not. */
    const char *const options[][2] = {
        {"connect_timeout", "4"},
        {"tcp_user_timeout", "15000"},
        {"keepalives_idle", "5"},
        {"keepalives_interval", "2"},
        {"target_session_attrs", "read-write"},
        {"application_name", "panelproof"},
        {"dbname", conninfo},
        {"client_encoding", "UTF8"},
    };
    const char *keys[COUNT_OF(options) + 1] = {0}, *values[COUNT_OF(options) + 1] = {0};

    for (size_t i = 0; i < COUNT_OF(options); i++) {
        keys[i] = options[i][0];
        values[i] = options[i][1];
    }
    return PQconnectdbParams(keys, values, 1);
}

struct dialled dial_database(const char *conninfo, struct problem *problem)
{
    double began_seconds = monotonic_seconds();
    struct dialled dialled = {0};

    if (!check_syntax(conninfo, problem))
        return dialled;
    PGconn *pg = connect_with_defaults(conninfo);
    PGresult *result = PQstatus(pg) == CONNECTION_OK ? dial_ask(pg, settings) : NULL;
    if (PQresultStatus(result) == PGRES_TUPLES_OK) {
        dialled.pg = pg;
        snprintf(dialled.backend.text, sizeof dialled.backend.text, "%s", PQgetvalue(result, 0, 0));
        PQsetNoticeProcessor(pg, log_notice, NULL);
    } else {
        dialled.met_silence =
            monotonic_seconds() - began_seconds >= SILENCE_SECONDS || strstr(PQerrorMessage(pg), "timeout expired");
        problem_set(problem, PROBLEM_UNAVAILABLE, "the database cannot be reached: %.600s",
                    *PQerrorMessage(pg) ? PQerrorMessage(pg) : "it does not answer");
        PQfinish(pg);
    }
    PQclear(result);
    return dialled;
}
