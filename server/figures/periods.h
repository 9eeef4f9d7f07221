/* The hours, shifts, days and weeks of the line, by the factory's clock. No database. Results are in the arena. */
#pragma once

#include "calendar/calendar.h"

enum period_unit { PERIOD_HOUR = 1, PERIOD_SHIFT, PERIOD_DAY, PERIOD_WEEK };

struct period {
    const char *name; /* absent for the time between shifts */
    struct span span;
};
typedef LIST_OF(struct period) period_list;

struct line_clock {
    struct arena *arena;
    const struct time_zone *zone;
    shift_list shifts;       /* each has a name */
    bool keeps_shifts_whole; /* a shift across midnight then belongs to the day on which it starts */
};

/* Dates are counted in days from 1970-01-01. */
int64_t clock_date_of(const struct line_clock *clock, timestamp moment);
timestamp clock_day_start(const struct line_clock *clock, int64_t date);

span_list clock_shift_spans(const struct line_clock *clock, struct span window);

/* They cover the window without a gap, and are cut to it. Where shifts overlap, the earlier keeps the time. */
period_list clock_periods(const struct line_clock *clock, enum period_unit unit, struct span window);
