/* Small writes that arrive together, in one transaction: they share its round trip and its wait for the disk. Safe to
 * call from many threads. */
#pragma once

#include "db/pool.h"

/* Runs `work` at most once, perhaps on another thread, among the works of other callers. It should only defer its
 * statements. True means that all is committed. Otherwise a problem of the kind PROBLEM_UNAVAILABLE is as pool_run's;
 * any other may be a neighbour's, nothing is stored, and the caller should run its work alone. */
bool shared_commit_run(struct pool *pool, struct arena *arena, struct problem *problem,
                       bool (*work)(struct transaction *tx, void *context), void *context);
