/* The routes for models and their test plans. */
#pragma once

#include "http/route.h"

extern const struct route_group catalog_routes;
