#include "figures/scope.h"

#include "calendar/calendar_store.h"
#include "catalog/catalog.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { DEFAULT_DAYS = 30, MAX_DAYS = 3660, MAX_PERIODS = 5000, FIRST_YEAR = 1980, LAST_YEAR = 2999 };

static const struct field figure_filter_fields[] = {
    {AS_TEXT(struct figure_filter, model), .optional = true, .doc = "Only of this model."},
    {AS_TEXT(struct figure_filter, control_code), .optional = true, .doc = "Only of this control code."},
    {AS_TEXT(struct figure_filter, station), .optional = true, .doc = "Only at this station."},
    {AS_TEXT(struct figure_filter, shift), .optional = true, .doc = "Only in this one of the calendar's line_shifts."},
    {AS_TEXT(struct figure_filter, from), .optional = true,
     .doc = "A date in the factory's time zone, or an RFC 3339 time. By default the window has 30 days."},
    {AS_TEXT(struct figure_filter, until), .optional = true,
     .doc = "A date, which is included, or a time, which is not. By default now."},
    {0},
};
const struct shape figure_filter_shape = {SHAPE_OF(figure_filter)};

static const struct field figure_window_fields[] = {
    {AS_TIME(struct figure_window, from), .optional = true, .doc = "Null where there is no bound."},
    {AS_TIME(struct figure_window, until), .optional = true, .doc = "Not included."},
    {AS_TEXT(struct figure_window, time_zone)},
    {0},
};
const struct shape figure_window_shape = {SHAPE_OF(figure_window)};

static bool choose_shifts(struct transaction *tx, shift_list known, const char *wanted, struct line_clock *clock)
{
    struct buffer names = {.arena = tx->arena};

    LIST_EACH (each, known) {
        struct shift shift = *each;
        shift.name = shift.name ? shift.name : arena_format(tx->arena, "%s-%s", shift.start, shift.end);
        buffer_join(&names, ", ", shift.name);
        if (!wanted || !strcasecmp(shift.name, wanted))
            *LIST_ADD(tx->arena, clock->shifts) = shift;
    }
    if (!clock->keeps_shifts_whole || clock->shifts.count)
        return true;
    return known.count
               ? problem_field(tx->problem, "shift", "is %s; expected one of %s", text_quote(wanted).text,
                               buffer_string(&names))
               : problem_field(tx->problem, wanted ? "shift" : "by", "is %s, but /v1/calendar has no line_shifts",
                               text_quote(wanted ? wanted : "shift").text);
}

/* A date stands for the start of the day `days_on` after it. */
static bool read_bound(const struct line_clock *clock, const char *field, const char *text, int64_t days_on,
                       timestamp *moment, struct problem *problem)
{
    bool is_date = strlen(text) == strlen("2025-01-28");

    if (!timestamp_parse(is_date ? arena_format(clock->arena, "%sT00:00:00Z", text) : text, moment))
        return problem_field(problem, field,
                             "is %s; expected a date such as 2025-01-28, or a time such as 2025-01-28T08:00:00Z"
                             " (in a URL, + is %%2B)",
                             text_quote(text).text);
    if (*moment < local_time_at_offset((struct local_time){FIRST_YEAR, 1, 1}, 0) ||
        *moment >= local_time_at_offset((struct local_time){LAST_YEAR + 1, 1, 1}, 0))
        return problem_field(problem, field, "is %s; expected a year from %d to %d", text, FIRST_YEAR, LAST_YEAR);
    if (is_date)
        *moment = clock_day_start(clock, *moment / MICROSECONDS_PER_DAY + days_on);
    return true;
}

static bool settle_window(struct scope *scope, struct problem *problem)
{
    const struct figure_filter *filter = &scope->filter;
    const struct line_clock *clock = &scope->clock;
    struct figure_window *window = &scope->window;

    *window = (struct figure_window){NO_TIME, timestamp_now(), time_zone_name(clock->zone)};
    if ((filter->until && !read_bound(clock, "until", filter->until, 1, &window->until, problem)) ||
        (filter->from && !read_bound(clock, "from", filter->from, 0, &window->from, problem)))
        return false;
    if (!filter->from) {
        int64_t last = clock_date_of(clock, window->until);
        last -= window->until <= clock_day_start(clock, last);
        window->from = clock_day_start(clock, last + 1 - DEFAULT_DAYS);
    }
    /* Today has not begun while last night's shift is at work. */
    if (!filter->until)
        window->until = timestamp_later(window->until, window->from);
    if (window->from > window->until || (filter->until && window->from == window->until))
        return problem_field(problem, "until", "is %s; expected it after from, which is %s", filter->until,
                             filter->from);
    return window->until - window->from <= MAX_DAYS * MICROSECONDS_PER_DAY ||
           problem_field(problem, "from", "is %s; expected a window of at most %d days", filter->from, MAX_DAYS);
}

/* A misspelt station would look like an idle one. An engineer's records bear the token's name. */
static bool settle_station(struct transaction *tx, const char **station)
{
    static const struct statement select = {
        "figure_station", "SELECT name FROM (SELECT id AS name FROM station UNION SELECT name FROM actor) known"
                          " WHERE upper(name) = upper($1) ORDER BY name <> $1 LIMIT 1"};
    const char *given = *station;

    return !given || (db_text(tx, &select, PARAMS(param_text(given)), station) &&
                      (*station || problem_field(tx->problem, "station", "is %s; expected an id of /v1/stations",
                                                 text_quote(given).text)));
}

bool scope_open(struct transaction *tx, const struct figure_filter *filter, enum period_unit unit, struct scope *scope)
{
    struct calendar calendar;

    *scope = (struct scope){*filter, .clock = {tx->arena, .keeps_shifts_whole = filter->shift || unit == PERIOD_SHIFT}};
    if (!calendar_load(tx, &calendar, &scope->clock.zone) ||
        !choose_shifts(tx, calendar.line_shifts, filter->shift, &scope->clock) || !settle_window(scope, tx->problem) ||
        !catalog_resolve_filter(tx, &scope->filter.model) || !settle_station(tx, &scope->filter.station))
        return false;

    struct span window = {scope->window.from, scope->window.until};
    if (filter->control_code)
        scope->filter.control_code = text_upper(tx->arena, filter->control_code);
    if (filter->shift)
        scope->spans = clock_shift_spans(&scope->clock, window);
    else
        spans_append(tx->arena, &scope->spans, window);
    if (unit)
        scope->periods = clock_periods(&scope->clock, unit, window);
    return scope->periods.count <= MAX_PERIODS ||
           problem_field(tx->problem, "by", "gives %zu periods; expected at most %d, so shorten the window",
                         scope->periods.count, MAX_PERIODS);
}

struct param scope_period_starts(const struct scope *scope)
{
    struct buffer starts = {.arena = scope->clock.arena};

    LIST_EACH (period, scope->periods)
        array_add(&starts, param_time(period->span.from));
    return param_array(&starts);
}

double percent_of(int64_t part, int64_t whole)
{
    return whole ? 100.0 * (double)part / (double)whole : NAN;
}
