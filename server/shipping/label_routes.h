/* The route for a panel's label. */
#pragma once

#include "http/route.h"

extern const struct route_group label_routes;
