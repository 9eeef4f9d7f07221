/* The route for a model's MTBF. */
#pragma once

#include "http/route.h"

extern const struct route_group mtbf_routes;
