/* Idempotency keys: the reply to a write is stored in the write's own transaction, and a repeat gets it again.
 * A refused write stores nothing, so its key stays free. */
#pragma once

#include "db/chore.h"
#include "http/route.h"

enum { IDEMPOTENCY_KEPT_DAYS = 90 };

struct idempotency {
    const char *actor_name;
    const char *key;
    unsigned char fingerprint[32]; /* of method, path, query and body */
};

/* Waits for a first request with this key that is still in progress. If there was one, fills in the request's reply
 * and sets `*is_repeat`. Set `actor_name` and `key` first. */
bool idempotency_claim(struct request *request, struct idempotency *claim, bool *is_repeat);

void idempotency_store(struct request *request, const struct idempotency *claim);

/* Forgets expired keys. */
extern const struct chore idempotency_expiry;
