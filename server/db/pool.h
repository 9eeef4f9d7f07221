/* A pool of database connections, and the one runner that begins, commits and retries transactions on them.
 * Connections open when first needed and reopen after a loss; db/watchdog.h ends their vain waits. Safe to share among
 * threads. */
#pragma once

#include "db/db.h"

struct pool;

/* The arena owns the pool, and closes its connections when it is freed. NULL on a problem. */
struct pool *pool_new(struct arena *arena, const char *conninfo, size_t connection_count, struct problem *problem);

struct pool_usage {
    size_t connections, busy, waiting;
    bool is_reachable; /* by the latest transaction */
};

struct pool_usage pool_usage(struct pool *pool);

enum transaction_mode {
    TRANSACTION_READ, /* sees one snapshot throughout */
    TRANSACTION_WRITE,
};

/* Runs `work` in a transaction and commits if it yields true. True means that the commit is on disk, and on any
 * synchronous standby's. `work` is run again after a lost race or a lost connection, so it must change nothing but the
 * database and its own result. */
bool pool_run(struct pool *pool, enum transaction_mode mode, struct arena *arena, struct problem *problem,
              bool (*work)(struct transaction *tx, void *context), void *context);
