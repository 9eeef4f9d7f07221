/* The routes for panels. */
#pragma once

#include "http/route.h"

extern const struct route_group panel_routes;
