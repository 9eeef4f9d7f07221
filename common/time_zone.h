/* Time zones, from the system's tzdata. An open zone never changes, so threads may share it. */
#pragma once

#include "common/problem.h"
#include "common/timestamp.h"

struct time_zone;

/* What a calendar and a clock on the wall show. */
struct local_time {
    int year, month, day; /* months and days count from 1 */
    int hour, minute, second, microsecond;
    int weekday; /* 1 for Monday to 7; set by time_zone_to_local and never read */
};

/* Takes an IANA name such as Asia/Taipei, or an offset such as +08:00 or UTC+8. The arena owns the zone.
 * NULL on a problem, which is with the field "time_zone". */
const struct time_zone *time_zone_open(struct arena *arena, const char *name, struct problem *problem);
const char *time_zone_name(const struct time_zone *zone);

struct local_time time_zone_to_local(const struct time_zone *zone, timestamp moment);

/* Gives the moments at which the clocks show `local`, earliest first, and their number: 0 where a clock change skips
 * it, 2 where one repeats it. */
size_t time_zone_to_utc(const struct time_zone *zone, struct local_time local, timestamp moments[2]);

/* Whether the calendar and the clock have it, in the years 1 to 9999. */
bool local_time_is_valid(struct local_time local);
timestamp local_time_at_offset(struct local_time local, int offset_seconds);

/* The ISO 8601 week of that day, as yy/ww. */
struct short_text local_time_week(struct local_time local);

/* Reads +8, +08, +0800 or +08:00 at the start of `text`. Yields what follows it, or NULL. */
const char *utc_offset_parse(const char *text, int *offset_seconds);
