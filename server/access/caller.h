/* Who makes a request: a bearer token, or failing that a session's cookie. */
#pragma once

#include "http/route.h"

/* No token or station has a name that starts with a bracket. */
#define USER_ACTOR_NAME "(user: %s)"

struct caller {
    const char *name;
    int64_t session_to_renew; /* 0 for none */
};

/* Sets the request's role, names and session, and the transaction's actor. */
bool caller_identify(struct request *request, struct caller *caller);
