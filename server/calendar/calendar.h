/* The site's time zone, the lab's shifts and its holidays. No database or clock. */
#pragma once

#include "common/span.h"
#include "common/time_zone.h"

enum weekday { MONDAY = 1, SUNDAY = 7 };

struct shift {
    const char *name;
    LIST_OF(enum weekday) days;
    const char *start, *end;
};
typedef LIST_OF(struct shift) shift_list;

struct holiday {
    const char *date, *last_date, *name;
};

struct calendar {
    const char *time_zone;
    shift_list lab_shifts, line_shifts;
    LIST_OF(struct holiday) holidays;
};

extern const struct shape calendar_shape;

/* When the lab is staffed within `limits`, in the arena: throughout, if it has no shifts. `zone` is the calendar's. */
span_list calendar_staffed(struct arena *arena, const struct calendar *calendar, const struct time_zone *zone,
                           struct span limits);

/* For people, to the minute and in the zone: 2025-01-06 08:00. */
struct short_text calendar_moment_text(const struct time_zone *zone, timestamp moment);
