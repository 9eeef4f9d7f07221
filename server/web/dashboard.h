/* Serves the dashboard, which is compiled into the program. It is a client of the public API like any other. */
#pragma once

#include "http/route.h"

extern const struct route_group dashboard_routes;
