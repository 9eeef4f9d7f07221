#include "figures/periods.h"

#include <stdlib.h>

static timestamp wall_of(const struct time_zone *zone, timestamp moment)
{
    return local_time_at_offset(time_zone_to_local(zone, moment), 0);
}

int64_t clock_date_of(const struct line_clock *clock, timestamp moment)
{
    return wall_of(clock->zone, moment) / MICROSECONDS_PER_DAY;
}

static int compare_periods(const void *a, const void *b)
{
    const struct span *first = &((const struct period *)a)->span;
    const struct span *second = &((const struct period *)b)->span;

    return first->from != second->from ? COMPARE(first->from, second->from) : COMPARE(first->until, second->until);
}

/* Each time that a shift is worked, in order. They are asked for by weekday, since the calendar joins those that touch.
 */
static period_list occurrences(const struct line_clock *clock, shift_list shifts, struct span window)
{
    period_list found = {0};

    LIST_EACH (shift, shifts) {
        LIST_EACH (weekday, shift->days) {
            struct shift weekly = {.days = {weekday, 1}, .start = shift->start, .end = shift->end};
            span_list spans =
                calendar_staffed(clock->arena, &(struct calendar){.lab_shifts = {&weekly, 1}}, clock->zone, window);
            LIST_EACH (span, spans)
                *LIST_ADD(clock->arena, found) = (struct period){shift->name, *span};
        }
    }
    LIST_SORT(found, compare_periods);
    return found;
}

/* A change of the clocks may skip midnight, or a whole day. */
static timestamp midnight(const struct time_zone *zone, int64_t date)
{
    timestamp before = (date - 1) * MICROSECONDS_PER_DAY;
    timestamp after = (date + 1) * MICROSECONDS_PER_DAY;

    while (after - before > 1) {
        timestamp middle = before + (after - before) / 2;
        *(wall_of(zone, middle) < date * MICROSECONDS_PER_DAY ? &before : &after) = middle;
    }
    return after;
}

static span_list spans_of_shifts_around(const struct line_clock *clock, struct span window)
{
    struct span wider = {window.from - MICROSECONDS_PER_DAY, window.until + 2 * MICROSECONDS_PER_DAY};
    period_list shifts = occurrences(clock, clock->keeps_shifts_whole ? clock->shifts : (shift_list){0}, wider);
    span_list spans = {0};

    LIST_EACH (shift, shifts)
        *LIST_ADD(clock->arena, spans) = shift->span;
    return spans;
}

static timestamp day_start(const struct line_clock *clock, span_list whole_shifts, int64_t date)
{
    timestamp moment = midnight(clock->zone, date);
    timestamp start = moment;

    LIST_EACH (shift, whole_shifts)
        if (shift->from < moment)
            start = timestamp_later(start, shift->until);
    return start;
}

timestamp clock_day_start(const struct line_clock *clock, int64_t date)
{
    timestamp moment = midnight(clock->zone, date);

    return day_start(clock, spans_of_shifts_around(clock, (struct span){moment, moment}), date);
}

span_list clock_shift_spans(const struct line_clock *clock, struct span window)
{
    return spans_clip(clock->arena, spans_merge(clock->arena, spans_of_shifts_around(clock, window)), window);
}

struct tiling {
    const struct line_clock *clock;
    struct span left;
    period_list periods;
};

static void lay(struct tiling *tiling, const char *name, timestamp until)
{
    until = timestamp_earlier(until, tiling->left.until);
    if (until <= tiling->left.from)
        return;
    *LIST_ADD(tiling->clock->arena, tiling->periods) = (struct period){name, {tiling->left.from, until}};
    tiling->left.from = until;
}

static const char *date_text(const struct line_clock *clock, int64_t date)
{
    return arena_format(clock->arena, "%.10s", timestamp_text(date * MICROSECONDS_PER_DAY).text);
}

/* The offset tells apart the two hours that a change of the clocks gives one name. */
static void lay_hours(struct tiling *tiling)
{
    while (tiling->left.from < tiling->left.until) {
        timestamp wall = wall_of(tiling->clock->zone, tiling->left.from);
        int offset_minutes = (int)((wall - tiling->left.from) / MICROSECONDS_PER_MINUTE);
        lay(tiling,
            arena_format(tiling->clock->arena, "%.13s:00%c%02d:%02d", timestamp_text(wall).text,
                         offset_minutes < 0 ? '-' : '+', abs(offset_minutes) / 60, abs(offset_minutes) % 60),
            tiling->left.from + MICROSECONDS_PER_HOUR - wall % MICROSECONDS_PER_HOUR);
    }
}

static void lay_shifts(struct tiling *tiling)
{
    const struct line_clock *clock = tiling->clock;
    struct span wider = {tiling->left.from - 2 * MICROSECONDS_PER_DAY, tiling->left.until};
    period_list shifts = occurrences(clock, clock->shifts, wider);

    LIST_EACH (shift, shifts) {
        const char *date = date_text(clock, clock_date_of(clock, shift->span.from));
        lay(tiling, NULL, shift->span.from);
        lay(tiling, arena_format(clock->arena, "%s %s", date, shift->name), shift->span.until);
    }
    lay(tiling, NULL, FOREVER);
}

static void lay_days(struct tiling *tiling, int64_t length)
{
    enum { FIRST_MONDAY = 4 };
    const struct line_clock *clock = tiling->clock;
    span_list whole_shifts = spans_of_shifts_around(clock, tiling->left);
    int64_t date = clock_date_of(clock, tiling->left.from) - 1;

    for (date -= (date - FIRST_MONDAY) % length; tiling->left.from < tiling->left.until; date += length)
        lay(tiling, date_text(clock, date), day_start(clock, whole_shifts, date + length));
}

period_list clock_periods(const struct line_clock *clock, enum period_unit unit, struct span window)
{
    struct tiling tiling = {clock, window};

    if (unit == PERIOD_HOUR)
        lay_hours(&tiling);
    else if (unit == PERIOD_SHIFT)
        lay_shifts(&tiling);
    else
        lay_days(&tiling, unit == PERIOD_WEEK ? 7 : 1);
    return tiling.periods;
}
