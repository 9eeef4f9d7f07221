#include "db/direct.h"

#include "db/connection.h"

#include <string.h>

struct direct {
    struct arena *arena;
    struct problem *problem;
    PGconn *pg;
};

static void finish(void *pg)
{
    PQfinish(pg);
}

static bool refuse(const struct direct *direct, const char *step)
{
    const char *cause = PQerrorMessage(direct->pg);

    problem_set(direct->problem, PROBLEM_INTERNAL, "%s failed: %.600s", step, text_trim(direct->arena, cause));
    text_make_printable(direct->problem->detail);
    return false;
}

/* Clears the result. */
static bool expect(const struct direct *direct, const char *step, PGresult *result, ExecStatusType wanted)
{
    ExecStatusType status = PQresultStatus(result);

    PQclear(result);
    return status == wanted || (wanted == PGRES_COMMAND_OK && status == PGRES_TUPLES_OK) || refuse(direct, step);
}

static bool check_server(const PGconn *pg, struct problem *problem)
{
    const char *encoding = PQparameterStatus(pg, "server_encoding");

    if (PQserverVersion(pg) < 150000)
        return problem_set(problem, PROBLEM_INVALID, "the database is PostgreSQL %d; expected 15 or later",
                           PQserverVersion(pg) / 10000);
    return text_equal(encoding, "UTF8") ||
           problem_set(problem, PROBLEM_INVALID, "the database's encoding is %s; expected UTF8", encoding);
}

struct direct *direct_open(struct arena *arena, const char *conninfo, struct problem *problem)
{
    /* With those of connection_dial, these make a value's text the same in every database. */
    static const char settings[] = "SET IntervalStyle = postgres; SET bytea_output = hex; SET row_security = off;"
                                   " SET statement_timeout = 0; SET lock_timeout = 0;"
                                   " SET idle_in_transaction_session_timeout = 0";
    struct direct *direct = arena_alloc(arena, sizeof *direct);

    *direct = (struct direct){arena, problem, connection_dial(conninfo, problem)};
    if (!direct->pg)
        return NULL;
    arena_adopt(arena, direct->pg, finish);
    return check_server(direct->pg, problem) && direct_run(direct, "connecting", settings) ? direct : NULL;
}

bool direct_run(struct direct *direct, const char *step, const char *sql)
{
    return expect(direct, step, PQexec(direct->pg, sql), PGRES_COMMAND_OK);
}

bool direct_text(struct direct *direct, const char *step, const char *sql, const char *parameter, const char **value)
{
    PGresult *result = PQexecParams(direct->pg, sql, parameter != NULL, NULL, &parameter, NULL, NULL, 0);

    *value =
        PQntuples(result) && !PQgetisnull(result, 0, 0) ? arena_text(direct->arena, PQgetvalue(result, 0, 0)) : NULL;
    return expect(direct, step, result, PGRES_COMMAND_OK);
}

bool direct_commit(struct direct *direct)
{
    /* COMMIT would succeed in a failed transaction too, by rolling it back. */
    return PQtransactionStatus(direct->pg) == PQTRANS_INTRANS ? direct_run(direct, "the commit", "COMMIT")
                                                              : refuse(direct, "the transaction");
}

const char *direct_name(struct direct *direct, const char *name)
{
    struct buffer quoted = {.arena = direct->arena};

    for (; *name; name++)
        buffer_add(&quoted, *name == '"' ? "\"\"" : name, *name == '"' ? 2 : 1);
    return arena_format(direct->arena, "\"%s\"", buffer_string(&quoted));
}

static bool end_copy(const struct direct *direct, const char *step)
{
    bool is_whole = expect(direct, step, PQgetResult(direct->pg), PGRES_COMMAND_OK);

    PQclear(PQgetResult(direct->pg)); /* the NULL that ends a command's results */
    return is_whole;
}

bool direct_copy_out(struct direct *direct, const char *step, const char *sql,
                     bool (*take)(void *context, struct bytes row), void *context)
{
    char *row;
    int size;

    if (!expect(direct, step, PQexec(direct->pg, sql), PGRES_COPY_OUT))
        return false;
    while ((size = PQgetCopyData(direct->pg, &row, 0)) > 0) {
        bool is_taken = take(context, (struct bytes){row, (size_t)size});
        PQfreemem(row);
        if (!is_taken)
            return false;
    }
    return size == -1 ? end_copy(direct, step) : refuse(direct, step);
}

bool direct_copy_in(struct direct *direct, const char *step, const char *sql,
                    bool (*give)(void *context, struct bytes *row), void *context)
{
    struct bytes row;

    if (!expect(direct, step, PQexec(direct->pg, sql), PGRES_COPY_IN))
        return false;
    while (give(context, &row)) {
        if (!row.size)
            return PQputCopyEnd(direct->pg, NULL) == 1 ? end_copy(direct, step) : refuse(direct, step);
        if (PQputCopyData(direct->pg, row.start, (int)row.size) != 1)
            return refuse(direct, step);
    }
    return false;
}
