/* Feeds the network printers from the queue, each on a thread of its own so that a stuck one holds up no other. */
#pragma once

#include "db/pool.h"

/* It stops when the arena is freed, which must be before the pool is. A label in progress is seen through first. */
bool spooler_start(struct arena *arena, struct pool *pool, struct problem *problem);
