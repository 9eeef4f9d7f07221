/* The routes of the line's figures. */
#pragma once

#include "http/route.h"

extern const struct route_group figure_routes;
