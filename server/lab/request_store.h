/* Requests in the database, and the creation of their runs. Results are in the transaction's arena. */
#pragma once

#include "db/chore.h"
#include "http/page.h"
#include "lab/request.h"

struct stored_request {
    int64_t id;
    struct lab_request content;
    int64_t next_round;
    timestamp expand_at, cancelled_at;
    const char *last_error;
    struct authorship authorship;
};
typedef LIST_OF(struct stored_request) stored_request_list;

/* Stores it with the runs of every round that begins within four weeks. */
bool request_create(struct transaction *tx, struct lab_request request, int64_t *id);

/* An unknown id is not found. */
bool request_load(struct transaction *tx, int64_t id, struct stored_request *request);
bool request_load_locked(struct transaction *tx, int64_t id, struct stored_request *request);

/* Up to `page.limit + 1`, by id. `model` may be NULL. */
bool request_list_page(struct transaction *tx, const char *model, struct page page, stored_request_list *requests);

/* These take a locked request, and change its runs that have not ended or not started. */
bool request_set_terms(struct transaction *tx, struct stored_request *request, struct run_terms terms);
bool request_cancel(struct transaction *tx, const struct stored_request *request, const char *reason);

/* Creates the runs of recurring requests as their rounds come near. */
extern const struct chore request_recurrence;
