/* The routes for runs and their events. */
#pragma once

#include "http/route.h"

extern const struct route_group run_routes;
