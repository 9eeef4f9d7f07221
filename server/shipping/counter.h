/* Named counters that all servers share. */
#pragma once

#include "db/db.h"

/* The next number, no lower than `first`. The counter is then held against others until the transaction ends. */
bool counter_next(struct transaction *tx, const char *name, int64_t first, int64_t *number);

/* Notes that a held counter was used up to `last`. */
void counter_advance(struct transaction *tx, const char *name, int64_t last);
