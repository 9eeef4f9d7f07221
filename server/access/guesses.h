/* Slows the guessing of passwords, by name and across all servers of a database. */
#pragma once

#include "db/chore.h"

/* Counts a try as wrong before it is checked, so that tries made at once gain nothing. Refuses one that is too soon. */
bool guesses_count(struct transaction *tx, const char *name);

void guesses_forget(struct transaction *tx, const char *name);

extern const struct chore guess_expiry;
