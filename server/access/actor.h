/* Who a write is recorded as, when it does not come with a token. */
#pragma once

#include "db/db.h"

/* These set the transaction's actor: the program itself, or the operating-system user who runs a command. */
bool actor_become_program(struct transaction *tx);
bool actor_become_command_user(struct transaction *tx);

/* The columns `recorded_at` and `recorded_by` of a record, in replies. */
struct authorship {
    timestamp recorded_at;
    const char *recorded_by;
    int64_t recorded_by_id;
};

extern const struct shape authorship_shape;

/* The select list for it, given the alias of a table that has `recorded_at` and `actor_id`. */
#define AUTHORSHIP_COLUMNS(table)                                                                                      \
    " " table ".recorded_at, " table ".actor_id AS recorded_by_id,"                                                    \
    " (SELECT name FROM actor WHERE actor.id = " table ".actor_id) AS recorded_by "
