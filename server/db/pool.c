#include "db/pool.h"

#include "db/connection.h"

#include <pthread.h>
#include <sys/queue.h>
#include <time.h>

enum { WAIT_FOR_CONNECTION_SECONDS = 10, MAX_ATTEMPTS = 5 };

struct waiter {
    pthread_cond_t served;
    struct connection *connection;
    TAILQ_ENTRY(waiter) link;
};

struct pool {
    struct watchdog *watchdog;
    pthread_mutex_t mutex;
    TAILQ_HEAD(, waiter) waiters; /* served in turn, or under load a few would wait very long */
    struct connection *connections;
    size_t connection_count;
    size_t *idle; /* a stack of indexes, so that a quiet server keeps reusing one connection */
    size_t idle_count;
    bool is_reachable;
};

static void pool_close(void *object)
{
    struct pool *pool = object;

    for (size_t i = 0; i < pool->connection_count; i++)
        connection_close(&pool->connections[i]);
    pthread_mutex_destroy(&pool->mutex);
}

struct pool *pool_new(struct arena *arena, const char *conninfo, size_t connection_count, struct problem *problem)
{
    struct pool *pool = arena_alloc(arena, sizeof *pool);

    pool->watchdog = watchdog_new(arena, conninfo, connection_count);
    pool->connections = arena_array(arena, connection_count, sizeof *pool->connections);
    pool->idle = arena_array(arena, connection_count, sizeof *pool->idle);
    pool->connection_count = pool->idle_count = connection_count;
    for (size_t i = 0; i < connection_count; i++) {
        pool->idle[i] = i;
        pool->connections[i].watched = watchdog_place(pool->watchdog, i);
    }
    pthread_mutex_init(&pool->mutex, NULL);
    TAILQ_INIT(&pool->waiters);
    arena_adopt(arena, pool, pool_close);
    return watchdog_start(arena, pool->watchdog, problem) ? pool : NULL;
}

struct pool_usage pool_usage(struct pool *pool)
{
    pthread_mutex_lock(&pool->mutex);
    struct pool_usage usage = {pool->connection_count, pool->connection_count - pool->idle_count, 0,
                               pool->is_reachable};
    for (const struct waiter *waiter = TAILQ_FIRST(&pool->waiters); waiter; waiter = TAILQ_NEXT(waiter, link))
        usage.waiting++;
    pthread_mutex_unlock(&pool->mutex);
    return usage;
}

static struct connection *await_turn(struct pool *pool)
{
    struct waiter waiter = {PTHREAD_COND_INITIALIZER};
    struct timespec deadline;

    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec += WAIT_FOR_CONNECTION_SECONDS;
    TAILQ_INSERT_TAIL(&pool->waiters, &waiter, link);
    while (!waiter.connection && pthread_cond_clockwait(&waiter.served, &pool->mutex, CLOCK_MONOTONIC, &deadline) == 0)
        continue;
    if (!waiter.connection)
        TAILQ_REMOVE(&pool->waiters, &waiter, link);
    pthread_cond_destroy(&waiter.served);
    return waiter.connection;
}

static struct connection *borrow(struct pool *pool)
{
    pthread_mutex_lock(&pool->mutex);
    struct connection *connection =
        pool->idle_count ? &pool->connections[pool->idle[--pool->idle_count]] : await_turn(pool);
    pthread_mutex_unlock(&pool->mutex);
    return connection;
}

static void give_back(struct pool *pool, struct connection *connection, bool is_reachable)
{
    pthread_mutex_lock(&pool->mutex);
    pool->is_reachable = is_reachable;
    struct waiter *first = TAILQ_FIRST(&pool->waiters);
    if (first) {
        TAILQ_REMOVE(&pool->waiters, first, link);
        first->connection = connection;
        pthread_cond_signal(&first->served);
    } else {
        pool->idle[pool->idle_count++] = (size_t)(connection - pool->connections);
    }
    pthread_mutex_unlock(&pool->mutex);
}

static bool make_ready(const struct pool *pool, struct connection *connection, bool writes, struct problem *problem)
{
    if (connection->watched->is_cut || (writes && connection_was_dropped(connection)))
        connection_close(connection);
    if (!watchdog_admits(pool->watchdog, writes, problem) || (!connection->pg && !connection_open(connection, problem)))
        return false;
    connection->watched->writes = writes;
    connection->worth_retrying = connection->has_failed = false;
    return true;
}

static bool commit(struct transaction *tx)
{
    static const struct statement statement = {.name = "commit", .sql = "COMMIT"};

    db_defer(tx, &statement, NO_PARAMS);
    PGresult *result = connection_flush(tx);
    if (!result)
        return false;
    bool committed = text_equal(PQcmdStatus(result), "COMMIT"); /* a failed transaction answers ROLLBACK */
    PQclear(result);
    return committed || problem_set(tx->problem, PROBLEM_INTERNAL, "the transaction was rolled back");
}

static void roll_back(const struct transaction *tx)
{
    static const struct statement statement = {.name = "rollback", .sql = "ROLLBACK", .plan_each_time = true};
    struct connection *connection = tx->connection;
    struct transaction quiet = {.arena = tx->arena, .problem = &(struct problem){0}, .connection = connection};

    if (connection->awaited.count) /* a failure among these would skip a ROLLBACK sent with them */
        PQclear(connection_flush(&quiet));
    if (!connection->lost && PQtransactionStatus(connection->pg) != PQTRANS_IDLE)
        connection->lost = !db_execute(&quiet, &statement, NO_PARAMS);
    if (connection->lost)
        connection_close(connection);
}

bool pool_run(struct pool *pool, enum transaction_mode mode, struct arena *arena, struct problem *problem,
              bool (*work)(struct transaction *tx, void *context), void *context)
{
    static const struct statement begin[] = {
        [TRANSACTION_READ] = {.name = "begin_read", .sql = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"},
        [TRANSACTION_WRITE] = {.name = "begin_write", .sql = "BEGIN ISOLATION LEVEL READ COMMITTED"},
    };
    struct connection *connection = borrow(pool);
    bool committed = false;
    bool may_retry = true;

    if (!connection)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "every database connection stayed busy for %d s; try again",
                           WAIT_FOR_CONNECTION_SECONDS);
    for (int attempt = 0; attempt < MAX_ATTEMPTS && may_retry; attempt++) {
        struct transaction tx = {arena, problem, connection, NO_INTEGER};
        *problem = (struct problem){0};
        if (!make_ready(pool, connection, mode == TRANSACTION_WRITE, problem))
            break;
        db_defer(&tx, &begin[mode], NO_PARAMS);
        bool worked = work(&tx, context);
        committed = worked && commit(&tx);
        if (committed)
            break;

        bool outcome_unknown = worked && connection->lost && mode == TRANSACTION_WRITE;
        if (outcome_unknown)
            problem_set(problem, PROBLEM_UNAVAILABLE,
                        "the database did not confirm the commit, so the write may or may not be stored; repeat it "
                        "with the same Idempotency-Key");
        may_retry = !outcome_unknown && (connection->lost || connection->worth_retrying);
        roll_back(&tx);
    }
    give_back(pool, connection,
              committed || (connection->pg && watchdog_admits(pool->watchdog, false, &(struct problem){0})));
    return committed;
}
