/* A background thread that repeats one step. */
#pragma once

#include "common/arena.h"
#include "common/problem.h"

/* `step` yields the seconds to rest before the next. Freeing the arena ends the thread, after the step that it is in
 * and before anything that the arena adopted earlier is released. */
bool worker_start(struct arena *arena, double (*step)(void *context), void *context, struct problem *problem);
