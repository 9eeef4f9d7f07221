/* Bookings as an RFC 5545 calendar. */
#pragma once

#include "planning/booking.h"

/* An event for each booking that has a place. A higher `sequence` replaces the events that a calendar has already.
 * `origin` tells this installation's runs from another's. The text is in the arena. */
const char *icalendar_of(struct arena *arena, booking_list bookings, const char *origin, int64_t sequence,
                         timestamp now);
