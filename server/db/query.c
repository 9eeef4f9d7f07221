/* From a statement's result to structs. */
#include "db/connection.h"

#include "common/shape_read.h"

#include <string.h>

static PGresult *fetch(struct transaction *tx, const struct statement *statement, const struct param *params)
{
    db_defer(tx, statement, params);
    return connection_flush(tx);
}

bool db_execute(struct transaction *tx, const struct statement *statement, const struct param *params)
{
    PGresult *result = fetch(tx, statement, params);
    bool done = result != NULL;

    PQclear(result);
    return done;
}

static bool refuse_column(struct transaction *tx, const struct statement *statement, const char *column,
                          const char *fault)
{
    return problem_set(tx->problem, PROBLEM_INTERNAL, "%s: the column %s %s", statement->name, column, fault);
}

static bool read_rows(struct transaction *tx, const struct statement *statement, const PGresult *result,
                      const struct shape *shape, void *list)
{
    struct members members = shape_members(shape);
    int column_count = PQnfields(result);
    struct member *columns = arena_array(tx->arena, (size_t)column_count, sizeof *columns);

    for (int column = 0; column < column_count; column++) {
        const struct member *member = members_find(&members, PQfname(result, column));
        if (!member)
            return refuse_column(tx, statement, PQfname(result, column), "has no field");
        columns[column] = *member;
    }
    for (int row = 0; row < PQntuples(result); row++) {
        char *value = list_add(tx->arena, list, shape->size);
        shape_clear(shape, value);
        for (int column = 0; column < column_count; column++)
            if (!PQgetisnull(result, row, column) &&
                !field_parse_stored(tx->arena, columns[column].field, PQgetvalue(result, row, column),
                                    value + columns[column].offset, tx->problem))
                return refuse_column(tx, statement, PQfname(result, column), tx->problem->detail);
    }
    return true;
}

bool db_rows(struct transaction *tx, const struct statement *statement, const struct param *params,
             const struct shape *shape, void *list)
{
    PGresult *result = fetch(tx, statement, params);
    bool done = result && read_rows(tx, statement, result, shape, list);

    PQclear(result);
    return done;
}

bool db_row(struct transaction *tx, const struct statement *statement, const struct param *params,
            const struct shape *shape, void *value, bool *found)
{
    struct any_list rows = {0};

    if (!db_rows(tx, statement, params, shape, &rows))
        return false;
    if (rows.count)
        memcpy(value, rows.items, shape->size);
    else
        shape_clear(shape, value);
    if (found)
        *found = rows.count > 0;
    return rows.count || found || problem_set(tx->problem, PROBLEM_INTERNAL, "%s gave no row", statement->name);
}

bool db_text(struct transaction *tx, const struct statement *statement, const struct param *params, const char **value)
{
    PGresult *result = fetch(tx, statement, params);

    if (!result)
        return false;
    *value = PQntuples(result) && !PQgetisnull(result, 0, 0) ? arena_text(tx->arena, PQgetvalue(result, 0, 0)) : NULL;
    PQclear(result);
    return true;
}

bool db_integer(struct transaction *tx, const struct statement *statement, const struct param *params, int64_t *value)
{
    const char *text;

    *value = NO_INTEGER;
    return db_text(tx, statement, params, &text) &&
           (!text || text_to_integer(text, value) || refuse_column(tx, statement, "1", "is no integer"));
}

bool db_time(struct transaction *tx, const struct statement *statement, const struct param *params, timestamp *value)
{
    const char *text;

    *value = NO_TIME;
    return db_text(tx, statement, params, &text) &&
           (!text || timestamp_parse(text, value) || refuse_column(tx, statement, "1", "is no time"));
}

void db_lock(struct transaction *tx, const char *name)
{
    static const struct statement lock = {"lock", "SELECT pg_advisory_xact_lock(hashtextextended($1, 0))"};

    db_defer(tx, &lock, PARAMS(param_text(name)));
}

void db_lock_shared(struct transaction *tx, const char *name)
{
    static const struct statement lock = {"lock_shared",
                                          "SELECT pg_advisory_xact_lock_shared(hashtextextended($1, 0))"};

    db_defer(tx, &lock, PARAMS(param_text(name)));
}

bool db_must_begin_again(const struct transaction *tx)
{
    return tx->connection->worth_retrying || tx->connection->lost;
}

bool db_has_failed(const struct transaction *tx)
{
    return tx->connection->has_failed || tx->connection->lost;
}

void db_begin_trial(struct transaction *tx)
{
    static const struct statement save = {"begin_trial", "SAVEPOINT trial"};

    db_defer(tx, &save, NO_PARAMS);
}

bool db_undo_trial(struct transaction *tx)
{
    static const struct statement undo = {"undo_trial", "ROLLBACK TO SAVEPOINT trial", .plan_each_time = true};

    if (!db_execute(tx, &undo, NO_PARAMS))
        return false;
    tx->connection->has_failed = false;
    db_keep_trial(tx);
    return true;
}

void db_keep_trial(struct transaction *tx)
{
    static const struct statement release = {"keep_trial", "RELEASE SAVEPOINT trial"};

    db_defer(tx, &release, NO_PARAMS);
}
