/* A connection outside the pool, for what is no request: SQL that is put together at run time, and COPY. Nothing on it
 * times out. A transaction that is left open is rolled back. */
#pragma once

#include "common/encoding.h"

struct direct;

/* The arena owns it and its results, and every failure goes to `problem`. NULL on a problem. */
struct direct *direct_open(struct arena *arena, const char *conninfo, struct problem *problem);

/* One statement or several. `step` says in a failure's message what they are for. */
bool direct_run(struct direct *direct, const char *step, const char *sql);

/* The first value of one statement, or NULL. `parameter` is its $1, unless that is NULL. */
bool direct_text(struct direct *direct, const char *step, const char *sql, const char *parameter, const char **value);

bool direct_commit(struct direct *direct);

/* A name as SQL quotes it. */
const char *direct_name(struct direct *direct, const char *name);

/* Passes each row of a COPY TO STDOUT to `take`, with its line end. If that yields false, the connection is spent. */
bool direct_copy_out(struct direct *direct, const char *step, const char *sql,
                     bool (*take)(void *context, struct bytes row), void *context);

/* Feeds a COPY FROM STDIN from `give`, until that sets an empty row. If it yields false, the connection is spent. */
bool direct_copy_in(struct direct *direct, const char *step, const char *sql,
                    bool (*give)(void *context, struct bytes *row), void *context);
