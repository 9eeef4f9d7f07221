#include "db/connection.h"

#include "common/log.h"
#include "db/param.h"

#include <assert.h>
#include <string.h>

enum { MAX_PARAMS = 32 };

static void log_notice(void *unused, const char *message)
{
    (void)unused;
    log_line("database: %s", message);
}

PGconn *connection_dial(const char *conninfo, struct problem *problem)
{
    /* What stands before dbname is a default that the URL may override; what follows it is not. */
    const char *const keys[] = {"connect_timeout",
                                "tcp_user_timeout",
                                "keepalives_idle",
                                "application_name",
                                "dbname",
                                "client_encoding",
                                NULL};
    const char *const values[] = {"3", "15000", "10", "panelproof", conninfo, "UTF8", NULL};
    static const char settings[] =
        "SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET client_min_messages = 'warning'; SET jit = off;"
        " SET extra_float_digits = 1; SET statement_timeout = '60s';"
        " SET idle_in_transaction_session_timeout = '120s';"
        " SELECT set_config(name, 'lz4', false) FROM pg_settings WHERE name = 'default_toast_compression' AND 'lz4' = "
        "ANY (enumvals);"
        " SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'";
    char *syntax_error = NULL;
    PQconninfoOption *options = PQconninfoParse(conninfo, &syntax_error);

    PQfreemem(syntax_error); /* it would quote the URL, password and all */
    if (!options) {
        problem_set(problem, PROBLEM_INVALID,
                    "the database URL cannot be read; expected postgresql://USER@HOST/NAME or libpq's key=value form");
        return NULL;
    }
    PQconninfoFree(options);

    PGconn *pg = PQconnectdbParams(keys, values, 1);
    PGresult *result = PQstatus(pg) == CONNECTION_OK ? PQexec(pg, settings) : NULL;
    bool ready = PQresultStatus(result) == PGRES_TUPLES_OK;
    PQclear(result);
    if (!ready) {
        problem_set(problem, PROBLEM_UNAVAILABLE, "the database cannot be reached: %.600s", PQerrorMessage(pg));
        PQfinish(pg);
        return NULL;
    }
    PQsetNoticeProcessor(pg, log_notice, NULL);
    return pg;
}

bool connection_open(struct connection *connection, const char *conninfo, struct problem *problem)
{
    *connection = (struct connection){.pg = connection_dial(conninfo, problem)};
    if (connection->pg)
        PQenterPipelineMode(connection->pg);
    return connection->pg != NULL;
}

void connection_close(struct connection *connection)
{
    PQfinish(connection->pg);
    connection->pg = NULL;
}

/* Where the statement is, else the first free place. */
static size_t prepared_place(const struct connection *connection, const struct statement *statement)
{
    size_t free_place = CONNECTION_MAX_PREPARED;

    for (size_t i = CONNECTION_MAX_PREPARED; i-- > 0;) {
        if (connection->prepared[i] == statement)
            return i;
        if (!connection->prepared[i])
            free_place = i;
    }
    assert(free_place < CONNECTION_MAX_PREPARED);
    return free_place;
}

static void await(struct transaction *tx, int sent, const struct statement *statement, bool is_prepare)
{
    tx->connection->lost |= !sent;
    *LIST_ADD(tx->arena, tx->connection->awaited) = (struct awaited){statement, is_prepare};
}

void db_defer(struct transaction *tx, const struct statement *statement, const struct param *params)
{
    struct connection *connection = tx->connection;
    struct short_text scratch[MAX_PARAMS];
    const char *values[MAX_PARAMS];
    int lengths[MAX_PARAMS];
    int is_binary[MAX_PARAMS];
    int count = 0;
    char name[32];

    for (; params[count].type != PARAM_END; count++) {
        assert(count < MAX_PARAMS);
        values[count] = param_value(&params[count], &scratch[count]);
        is_binary[count] = params[count].type == PARAM_BYTES;
        lengths[count] = is_binary[count] ? (int)params[count].integer : 0;
    }
    if (statement->plan_each_time) {
        await(tx, PQsendQueryParams(connection->pg, statement->sql, count, NULL, values, lengths, is_binary, 0),
              statement, false);
        return;
    }

    size_t place = prepared_place(connection, statement);
    snprintf(name, sizeof name, "s%zu", place);
    if (!connection->prepared[place]) {
        connection->prepared[place] = statement;
        await(tx, PQsendPrepare(connection->pg, name, statement->sql, 0, NULL), statement, true);
    }
    await(tx, PQsendQueryPrepared(connection->pg, name, count, values, lengths, is_binary, 0), statement, false);
}

static void report_failure(struct transaction *tx, const struct statement *statement, const PGresult *result)
{
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    const char *constraint = PQresultErrorField(result, PG_DIAG_CONSTRAINT_NAME);
    const char *message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);

    /* No state, a connection failure, a shutdown, or a primary that became a standby. */
    if (!state || text_starts_with(state, "08") || text_starts_with(state, "57P") || text_equal(state, "25006")) {
        tx->connection->lost = true;
    } else if (text_starts_with(state, "40")) {
        tx->connection->worth_retrying = true;
        log_line("%s is tried again: %s", statement->name, message);
        problem_set(tx->problem, PROBLEM_UNAVAILABLE, "other requests kept changing the same records; try again");
    } else if (text_equal(state, "23505") || text_equal(state, "23P01")) {
        /* A rival committed between our look and our write. A second try sees it, and can say what it is. */
        tx->connection->worth_retrying = true;
        problem_set(tx->problem, PROBLEM_CONFLICT, "this conflicts with another record (%s)", constraint);
    } else if (text_starts_with(state, "53") || text_starts_with(state, "58") || text_equal(state, "57014")) {
        problem_set(tx->problem, PROBLEM_UNAVAILABLE, "the database cannot do this now: %s", message);
    } else if (text_equal(state, "PP001")) {
        problem_set(tx->problem, PROBLEM_CONFLICT, "%s", message);
        tx->connection->worth_retrying = true;
    } else if (text_equal(state, "PP409")) { /* a rule in one of our triggers, in words for the user */
        problem_set(tx->problem, PROBLEM_CONFLICT, "%s", message);
    } else if (text_equal(state, "22021")) {
        problem_set(tx->problem, PROBLEM_MALFORMED, "a value is not UTF-8");
    } else {
        problem_set(tx->problem, PROBLEM_INTERNAL, "%s failed with %s: %s", statement->name, state, message);
    }
}

PGresult *connection_flush(struct transaction *tx)
{
    struct connection *connection = tx->connection;
    PGresult *last = NULL;
    bool failed = false;

    connection->lost |= !PQpipelineSync(connection->pg);
    for (size_t i = 0; i < connection->awaited.count && !connection->lost; i++) {
        const struct awaited *awaited = &connection->awaited.items[i];
        PQclear(last);
        last = PQgetResult(connection->pg);
        if (PQresultStatus(last) != PGRES_COMMAND_OK && PQresultStatus(last) != PGRES_TUPLES_OK) {
            if (!failed)
                report_failure(tx, awaited->statement, last);
            connection->has_failed = failed = true;
            if (awaited->is_prepare)
                connection->prepared[prepared_place(connection, awaited->statement)] = NULL;
        }
        PQclear(PQgetResult(connection->pg)); /* the NULL that ends each command's results */
    }
    memset(&connection->awaited, 0, sizeof connection->awaited);

    if (!connection->lost) {
        PGresult *sync = PQgetResult(connection->pg);
        connection->lost = PQresultStatus(sync) != PGRES_PIPELINE_SYNC;
        PQclear(sync);
    }
    if (connection->lost)
        problem_set(tx->problem, PROBLEM_UNAVAILABLE, "the connection to the database was lost; try again");
    if (!failed && !connection->lost)
        return last;
    PQclear(last);
    return NULL;
}
