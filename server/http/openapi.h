/* The OpenAPI 3.1 description of a route table. */
#pragma once

#include "http/route.h"

/* JSON text in the arena. `groups` ends with NULL. */
const char *openapi_describe(struct arena *arena, const struct route_group *const *groups);
