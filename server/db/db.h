/* Statements inside a transaction. Results land in the transaction's arena and failures in its problem. */
#pragma once

#include "common/shape.h"
#include "db/paging.h"

struct connection;

/* One unit of work, which the runner in db/pool.h begins and ends. */
struct transaction {
    struct arena *arena;
    struct problem *problem;
    struct connection *connection;
    int64_t actor_id;          /* who is writing; NO_INTEGER until that is known */
    const char *setup_version; /* see db/memo.h; NULL makes it read everything anew */
    bool is_hasty; /* it may assume what is usual instead of looking, since it is run again with care if it fails */
};

/* Must be static: a connection prepares it on first use and knows it again by its address. */
struct statement {
    const char *name;
    const char *sql;
    bool plan_each_time; /* for optional filters, which no one plan serves */
};

/* An absent value (see common/shape.h) is sent as NULL. */
struct param {
    enum { PARAM_END, PARAM_TEXT, PARAM_INTEGER, PARAM_NUMBER, PARAM_TIME, PARAM_BYTES } type;
    const char *text;
    int64_t integer;
    double number;
};

#define PARAMS(...) ((const struct param[]){__VA_ARGS__, {0}})
#define NO_PARAMS ((const struct param[]){{0}})

struct param param_text(const char *text);
struct param param_integer(int64_t integer);
struct param param_number(double number);
struct param param_boolean(bool boolean);
struct param param_time(timestamp moment);
struct param param_bytes(const void *bytes, size_t size);
struct param param_choice(const char *const *choices, unsigned value);

/* Builds an SQL array: start with `{.arena = arena}`, add the elements, and pass param_array(&array). */
void array_add(struct buffer *array, struct param element);
struct param param_array(const struct buffer *array);

/* An array of them; NULL of none. */
struct param param_texts(struct arena *arena, text_list texts);

/* Queues a statement whose result is not needed. It travels with the next one that is, or with the commit, which then
 * reports its failure. That saves a round trip. */
void db_defer(struct transaction *tx, const struct statement *statement, const struct param *params);

bool db_execute(struct transaction *tx, const struct statement *statement, const struct param *params);

/* Appends a struct of `shape` to `list` (a LIST_OF it) for each row. Columns go to the fields of the same name; a
 * list or struct comes from a JSON column. */
bool db_rows(struct transaction *tx, const struct statement *statement, const struct param *params,
             const struct shape *shape, void *list);

/* The first row. Where there is none, `*found` is false; with no `found` that is an internal problem. */
bool db_row(struct transaction *tx, const struct statement *statement, const struct param *params,
            const struct shape *shape, void *value, bool *found);

/* The first column of the first row: absent where there is no row. */
bool db_integer(struct transaction *tx, const struct statement *statement, const struct param *params, int64_t *value);
bool db_text(struct transaction *tx, const struct statement *statement, const struct param *params, const char **value);
bool db_time(struct transaction *tx, const struct statement *statement, const struct param *params, timestamp *value);

/* Waits until no other transaction, on any server, holds the lock of this name, and holds it to the end. */
void db_lock(struct transaction *tx, const char *name);

/* The same, but others may hold it like this too. */
void db_lock_shared(struct transaction *tx, const char *name);

/* Whether the transaction lost a race or its connection, so that the runner will start it anew. */
bool db_must_begin_again(const struct transaction *tx);

/* Whether the problem came from a statement, so that the transaction cannot go on. */
bool db_has_failed(const struct transaction *tx);

/* What is done after the first call is undone by the second or kept by the third, and the transaction goes on. */
void db_begin_trial(struct transaction *tx);
bool db_undo_trial(struct transaction *tx);
void db_keep_trial(struct transaction *tx);
