/* The lab's routes and background jobs. */
#pragma once

#include "db/chore.h"
#include "http/route.h"

extern const struct route_group run_routes, equipment_routes, reading_routes, request_routes;
extern const struct chore silence_watch, calibration_watch;
