/* Work that recurs in the background, on a thread of its own. Several servers may run the same chores: a lock in the
 * database makes them take turns. */
#pragma once

#include "db/pool.h"

struct chore {
    const char *name;
    double interval_seconds;
    /* Runs in a write transaction. `has_more` points to a bool; setting it asks for another turn at once. */
    bool (*work)(struct transaction *tx, void *has_more);
};

/* `chores` ends with NULL. They stop when the arena is freed, which must be before the pool is. */
bool chores_start(struct arena *arena, struct pool *pool, const struct chore *const *chores, struct problem *problem);
