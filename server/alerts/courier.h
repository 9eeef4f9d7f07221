/* Posts the outbox to the webhooks, at least once each, on a thread of its own. No database connection is held while a
 * receiver is waited for, and one that hangs holds up no other. */
#pragma once

#include "db/pool.h"

/* It stops when the arena is freed, which must be before the pool is. */
bool courier_start(struct arena *arena, struct pool *pool, struct problem *problem);
