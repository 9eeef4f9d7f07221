/* The site's one calendar in the database, and its routes. */
#pragma once

#include "access/document.h"
#include "calendar/calendar.h"
#include "http/route.h"

/* Gives a new database its first calendar: UTC, with no shifts. */
bool calendar_create_default(struct transaction *tx);

/* Results are in the transaction's arena. */
bool calendar_load(struct transaction *tx, struct calendar *calendar, const struct time_zone **zone);

extern const struct route_group calendar_routes;
