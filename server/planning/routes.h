/* The routes that make plans, and those that show the one in force. */
#pragma once

#include "http/route.h"

extern const struct route_group plan_routes, schedule_routes;
