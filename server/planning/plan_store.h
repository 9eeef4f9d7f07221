/* Plans in the database. A plan never changes, but for being committed. Results are in the transaction's arena. */
#pragma once

#include "db/chore.h"
#include "http/page.h"
#include "planning/booking.h"

enum plan_state { PLAN_PROPOSED = 1, PLAN_WHAT_IF, PLAN_IN_FORCE, PLAN_SUPERSEDED };

struct plan_header {
    int64_t id;
    enum plan_state state;
    timestamp made_for;
    int64_t replaces;
    const char *what_if;
    timestamp committed_at;
    const char *committed_by;
    int64_t runs, late_runs, unplaceable_runs;
    double late_hours;
    struct authorship authorship;
};
typedef LIST_OF(struct plan_header) plan_header_list;

extern const struct shape plan_header_shape;

/* From `made_for`, `replaces` and `what_if`; sets the id. */
bool plan_insert(struct transaction *tx, struct plan_header *header, booking_list bookings);

/* An unknown id is not found. */
bool plan_load_header(struct transaction *tx, int64_t id, struct plan_header *header);
bool plan_list_page(struct transaction *tx, struct page page, plan_header_list *headers);

/* None for NO_INTEGER. */
bool plan_load_bookings(struct transaction *tx, int64_t id, booking_list *bookings);

/* NO_INTEGER before the first commit. */
bool plan_id_in_force(struct transaction *tx, int64_t *id);

void plan_mark_committed(struct transaction *tx, int64_t id);

/* Forgets week-old proposals that were never committed. */
extern const struct chore proposal_expiry;
