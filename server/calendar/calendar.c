#include "calendar/calendar.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

enum { MINUTES_PER_DAY = 24 * 60 };

static const char *const weekday_names[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun", NULL};

/* Dates and clock times on the wall are held as the moments at which UTC would show them. */
static bool parse_wall(const char *date, const char *clock, timestamp *wall)
{
    char text[32];

    snprintf(text, sizeof text, "%.10sT%.5s:00Z", date, clock);
    return strlen(date) == 10 && strlen(clock) == 5 && timestamp_parse(text, wall);
}

/* From midnight; negative for what is no time of day. */
static int64_t time_of_day(const char *clock)
{
    timestamp wall;

    return text_equal(clock, "24:00") ? MICROSECONDS_PER_DAY : parse_wall("1970-01-01", clock, &wall) ? wall : -1;
}

static bool check_clock(const char *field, const char *clock, struct problem *problem)
{
    return time_of_day(clock) >= 0 ||
           problem_field(problem, field, "is %s; expected a time of day from 00:00 to 24:00", text_quote(clock).text);
}

static bool check_shift(const void *value, struct problem *problem)
{
    const struct shift *shift = value;

    if (!check_clock("start", shift->start, problem) || !check_clock("end", shift->end, problem))
        return false;
    return !text_equal(shift->start, shift->end) ||
           problem_field(problem, "end", "is %s, as is the start; a whole day is 00:00 to 24:00", shift->end);
}

static const struct field shift_fields[] = {
    {AS_TEXT(struct shift, name), .optional = true},
    {AS_CHOICES(struct shift, days, weekday_names), .min_items = 1, .max_items = 7, .doc = "On which it starts."},
    {AS_TEXT(struct shift, start), .doc = "By the local clock, such as 08:00."},
    {AS_TEXT(struct shift, end), .doc = "One before the start is on the next day."},
    {0},
};
static const struct shape shift_shape = {SHAPE_OF(shift), .check = check_shift, .omits_absent = true};

static bool check_date(const char *field, const char *date, struct problem *problem)
{
    timestamp wall;

    return !date || parse_wall(date, "00:00", &wall) ||
           problem_field(problem, field, "is %s; expected a date such as 2025-01-28", text_quote(date).text);
}

static bool check_holiday(const void *value, struct problem *problem)
{
    const struct holiday *holiday = value;

    if (!check_date("date", holiday->date, problem) || !check_date("last_date", holiday->last_date, problem))
        return false;
    return !holiday->last_date || strcmp(holiday->last_date, holiday->date) >= 0 ||
           problem_field(problem, "last_date", "is %s; expected %s or later", holiday->last_date, holiday->date);
}

static const struct field holiday_fields[] = {
    {AS_TEXT(struct holiday, date), .doc = "Such as 2025-01-28. No shift starts on it."},
    {AS_TEXT(struct holiday, last_date), .optional = true, .doc = "For a holiday of several days."},
    {AS_TEXT(struct holiday, name), .optional = true},
    {0},
};
static const struct shape holiday_shape = {SHAPE_OF(holiday), .check = check_holiday, .omits_absent = true};

static bool check_calendar(const void *value, struct problem *problem)
{
    const struct calendar *calendar = value;
    struct arena *arena = arena_new();
    bool has_zone = time_zone_open(arena, calendar->time_zone, problem) != NULL;

    arena_free(arena);
    return has_zone;
}

static const struct field calendar_fields[] = {
    {AS_TEXT(struct calendar, time_zone), .doc = "An IANA name such as Asia/Taipei."},
    {AS_LIST(struct calendar, lab_shifts, shift), .optional = true, .max_items = 50,
     .doc = "When panels can be loaded and unloaded. Without any, on every day that is no holiday."},
    {AS_LIST(struct calendar, line_shifts, shift), .optional = true, .max_items = 50,
     .doc = "By whose names the line's figures can be narrowed."},
    {AS_LIST(struct calendar, holidays, holiday), .optional = true, .max_items = 1000},
    {0},
};
const struct shape calendar_shape = {SHAPE_OF(calendar), .check = check_calendar};

static struct local_time local_of_wall(timestamp wall)
{
    time_t seconds = (time_t)(wall / MICROSECONDS_PER_SECOND);
    struct tm parts;

    gmtime_r(&seconds, &parts);
    return (struct local_time){parts.tm_year + 1900, parts.tm_mon + 1,
                               parts.tm_mday,        parts.tm_hour,
                               parts.tm_min,         .weekday = parts.tm_wday ? parts.tm_wday : SUNDAY};
}

/* The first moment at which the clocks show `wall`, or have passed it in a change. */
static timestamp moment_of_wall(const struct time_zone *zone, timestamp wall)
{
    timestamp moments[2] = {wall};

    for (int minute = 0; minute <= MINUTES_PER_DAY; minute++)
        if (time_zone_to_utc(zone, local_of_wall(wall + minute * MICROSECONDS_PER_MINUTE), moments))
            break;
    return moments[0];
}

static bool is_holiday(const struct calendar *calendar, timestamp day)
{
    struct short_text date = timestamp_text(day);

    LIST_EACH (holiday, calendar->holidays)
        if (strncmp(holiday->date, date.text, 10) <= 0 &&
            strncmp(date.text, holiday->last_date ? holiday->last_date : holiday->date, 10) <= 0)
            return true;
    return false;
}

static bool is_worked_on(const struct shift *shift, timestamp day)
{
    LIST_EACH (weekday, shift->days)
        if ((int)*weekday == local_of_wall(day).weekday)
            return true;
    return !shift->days.count;
}

static struct span shift_on(const struct shift *shift, const struct time_zone *zone, timestamp day)
{
    int64_t start = time_of_day(shift->start);
    int64_t end = time_of_day(shift->end);

    return (struct span){moment_of_wall(zone, day + start),
                         moment_of_wall(zone, day + end + (end < start ? MICROSECONDS_PER_DAY : 0))};
}

span_list calendar_staffed(struct arena *arena, const struct calendar *calendar, const struct time_zone *zone,
                           struct span limits)
{
    struct shift all_day = {.start = "00:00", .end = "24:00"};
    shift_list shifts = calendar->lab_shifts.count ? calendar->lab_shifts : (shift_list){&all_day, 1};
    timestamp first_day = (limits.from / MICROSECONDS_PER_DAY - 2) * MICROSECONDS_PER_DAY;
    span_list spans = {0};

    for (timestamp day = first_day; day < limits.until + MICROSECONDS_PER_DAY; day += MICROSECONDS_PER_DAY) {
        if (is_holiday(calendar, day))
            continue;
        LIST_EACH (shift, shifts)
            if (is_worked_on(shift, day))
                *LIST_ADD(arena, spans) = shift_on(shift, zone, day);
    }
    return spans_clip(arena, spans_merge(arena, spans), limits);
}

struct short_text calendar_moment_text(const struct time_zone *zone, timestamp moment)
{
    struct local_time local = time_zone_to_local(zone, moment);
    struct short_text text;

    snprintf(text.text, sizeof text.text, "%04d-%02d-%02d %02d:%02d", local.year, local.month, local.day, local.hour,
             local.minute);
    return text;
}
