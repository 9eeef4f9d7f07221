/* The HTTP API: joins the features' routes, and takes each request through token, role, idempotency key, transaction
 * and handler. */
#pragma once

#include "db/chore.h"
#include "http/route.h"
#include "http/server.h"

/* Every route of the server; ends with NULL. */
extern const struct route_group *const api_routes[];

/* Every background job; ends with NULL. */
extern const struct chore *const api_chores[];

/* The pool must outlive the server that runs this. */
struct http_application api_application(struct pool *pool);
