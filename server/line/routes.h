/* The routes of the line. */
#pragma once

#include "http/route.h"

extern const struct route_group panel_routes, edid_routes, step_routes, step_list_routes, station_routes,
    genealogy_routes, hold_routes;
