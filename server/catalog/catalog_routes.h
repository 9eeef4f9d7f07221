/* The routes for models, their test plans and their golden EDID images. */
#pragma once

#include "http/route.h"

extern const struct route_group catalog_routes, golden_routes;
