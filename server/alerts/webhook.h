/* Webhooks: where alerts are posted, and how a message is signed. The scheme is that of Standard Webhooks. */
#pragma once

#include "db/db.h"
#include "http/route.h"

#include <sys/socket.h>

/* The value of the webhook-signature header, in the arena; NULL for a secret that is none of ours. */
const char *webhook_signature(struct arena *arena, const char *secret, const char *message_id, int64_t unix_seconds,
                              const char *body);

/* False for a link-local address, where a cloud machine keeps its credentials. */
bool webhook_may_reach(const struct sockaddr *address);

extern const struct route_group webhook_routes;
