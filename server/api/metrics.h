/* Figures about this process, in Prometheus's text format. Any thread may count. */
#pragma once

#include "db/pool.h"
#include "http/route.h"

extern const struct route_group metrics_routes;

/* The pool must outlive the requests for /metrics. */
void metrics_begin(struct pool *pool);

/* `route` is NULL for a request that has none. */
void metrics_count(const struct route *route, int status, double seconds);
