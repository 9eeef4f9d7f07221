#include "db/chore.h"

#include "common/log.h"
#include "common/worker.h"

#define TICK_SECONDS 0.25

struct turn {
    const struct chore *chore;
    double next_seconds;
    bool has_more, is_failing;
};

struct rota {
    struct pool *pool;
    LIST_OF(struct turn) turns;
};

static bool work_locked(struct transaction *tx, void *context)
{
    struct turn *turn = context;

    turn->has_more = false;
    db_lock(tx, turn->chore->name);
    return turn->chore->work(tx, &turn->has_more);
}

static void take_turn(struct pool *pool, struct turn *turn)
{
    struct arena *arena = arena_new();
    struct problem problem;
    bool done = pool_run(pool, TRANSACTION_WRITE, arena, &problem, work_locked, turn);

    if (!done && !turn->is_failing)
        log_line("%s failed, and will be tried again: %s", turn->chore->name, problem.detail);
    turn->is_failing = !done;
    turn->next_seconds = done && turn->has_more ? 0 : monotonic_seconds() + turn->chore->interval_seconds;
    arena_free(arena);
}

static double take_due_turns(void *context)
{
    struct rota *rota = context;

    LIST_EACH (turn, rota->turns)
        if (monotonic_seconds() >= turn->next_seconds)
            take_turn(rota->pool, turn);
    return TICK_SECONDS;
}

bool chores_start(struct arena *arena, struct pool *pool, const struct chore *const *chores, struct problem *problem)
{
    struct rota *rota = arena_alloc(arena, sizeof *rota);

    rota->pool = pool;
    for (; *chores; chores++)
        LIST_ADD(arena, rota->turns)->chore = *chores;
    return worker_start(arena, take_due_turns, rota, problem);
}
