/* For the api folder: taking one routed request through its idempotency key and its handler. */
#pragma once

#include "db/db.h"
#include "http/route.h"

/* The request has its transaction, role and actor. `key` may be NULL. A repeat gets the first reply. */
bool call_route(struct request *request, const char *key);

/* Reads a query and a body too, but takes no key. */
bool call_handler(struct request *request);

bool call_check_role(const struct request *request);
