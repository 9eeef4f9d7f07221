/* A signed-in user's sessions. Only a hash of the secret is stored, and each request looks it up, so that one which has
 * ended is refused at once by every server. Results are in the transaction's arena. */
#pragma once

#include "db/chore.h"
#include "http/route.h"

struct session {
    int64_t id, user_id;
    const char *name;
    enum role role;
    bool needs_renewal;
    const char *setup_version;
};

extern const struct route_group session_routes;
extern const struct chore session_expiry;

bool session_begin(struct transaction *tx, int64_t user_id, bool is_remembered, const char **secret,
                   timestamp *expires_at);

/* Finds the live session and makes its user the transaction's actor. */
bool session_authenticate(struct transaction *tx, const char *secret, struct session *session);

/* Gives it its full time again. */
bool session_renew(struct transaction *tx, int64_t id);

void session_end(struct transaction *tx, int64_t id);
void session_end_others(struct transaction *tx, int64_t user_id, int64_t kept_id);
