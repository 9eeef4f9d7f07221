#include "db/connection.h"

#include "common/log.h"
#include "db/memo.h"
#include "db/param.h"

#include <assert.h>
#include <poll.h>
#include <string.h>

enum { MAX_PARAMS = 32 };

/* When the wait for a synchronous standby is cancelled, PostgreSQL warns and then reports success. The warning has no
 * code of its own, and its text may be translated. */
static void receive_notice(void *connection, const PGresult *notice)
{
    log_line("database: %s", PQresultErrorMessage(notice));
    if (text_equal(PQresultErrorField(notice, PG_DIAG_SOURCE_FUNCTION), "SyncRepWaitForLSN") &&
        text_equal(PQresultErrorField(notice, PG_DIAG_SEVERITY_NONLOCALIZED), "WARNING"))
        ((struct connection *)connection)->lost = true;
}

PGconn *connection_dial(const char *conninfo, struct problem *problem)
{
    return dial_database(conninfo, problem).pg;
}

bool connection_open(struct connection *connection, struct problem *problem)
{
    *connection = (struct connection){.pg = watched_dial(connection->watched, problem), .watched = connection->watched};
    if (!connection->pg)
        return false;
    memo_forget(); /* this may be another host, which never saw the latest changes */
    PQsetNoticeReceiver(connection->pg, receive_notice, connection);
    PQenterPipelineMode(connection->pg);
    return true;
}

void connection_close(struct connection *connection)
{
    watched_release(connection->watched);
    PQfinish(connection->pg);
    connection->pg = NULL;
}

bool connection_was_dropped(const struct connection *connection)
{
    return connection->pg && poll(&(struct pollfd){PQsocket(connection->pg), POLLIN}, 1, 0) > 0;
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

static void send_statement(struct transaction *tx, const struct statement *statement, const struct param *params)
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

void db_defer(struct transaction *tx, const struct statement *statement, const struct param *params)
{
    tx->connection->watched->waits++; /* libpq sends, and may block, once its buffer is full */
    send_statement(tx, statement, params);
    tx->connection->watched->waits++;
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
    } else if (text_starts_with(state, "53") || text_starts_with(state, "58") || text_equal(state, "57014") ||
               text_equal(state, "55P03")) { /* out of room, an I/O error, or out of time */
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

    connection->watched->waits++;
    bool is_sent = PQpipelineSync(connection->pg); /* which may read a notice, and so set `lost` */
    connection->lost |= !is_sent;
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
        connection->lost |= PQresultStatus(sync) != PGRES_PIPELINE_SYNC;
        PQclear(sync);
    }
    connection->watched->waits++;
    connection->watched->answers += !connection->lost;
    if (connection->lost)
        problem_set(tx->problem, PROBLEM_UNAVAILABLE, "the connection to the database was lost; try again");
    if (!failed && !connection->lost)
        return last;
    PQclear(last);
    return NULL;
}
