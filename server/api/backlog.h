/* Spooled records: applying each as if it had been posted, and keeping those that cannot be applied yet or at all. */
#pragma once

#include "common/batch.h"
#include "db/chore.h"
#include "http/route.h"

/* A record with whoever sent it. */
struct spooled {
    int64_t id; /* in the backlog; NO_INTEGER for one that has just come */
    const char *station, *key, *path, *body;
    enum role role;
    int64_t actor_id;
};

extern const struct shape spooled_shape;

/* False only where the transaction cannot go on. A refusal is a result, and leaves nothing but the backlog's entry. */
bool backlog_deliver(struct transaction *tx, const struct spooled *record, struct batch_result *result);

/* Like call_route, for a record on a panel: those that wait for the panel go first if they can, and else right after.
 */
bool backlog_call_in_turn(struct request *request, const char *key);

/* Applies what waits for a panel whose history has grown by other ways, such as its registration. */
extern const struct chore backlog_review;

extern const struct route_group backlog_routes;
