#include "figures/digest.h"

#include "calendar/calendar_store.h"
#include "common/shape_write.h"

#define TURN_SECONDS 0.5
/* The shift that is at work is digested as far as a multiple of this, and at least this long ago. */
#define STRIDE (10 * MICROSECONDS_PER_MINUTE)

/* The end of the period that holds `moment`; `*period` only moves on. Without periods it is the end of the day, which
 * bounds what is counted at once. */
static timestamp next_cut(period_list periods, const struct period **period, timestamp moment)
{
    if (!periods.count)
        return moment - moment % MICROSECONDS_PER_DAY + MICROSECONDS_PER_DAY;
    while ((*period)->span.until <= moment)
        ++*period;
    return (*period)->span.until;
}

static const char *cut_up(struct arena *arena, span_list spans, period_list periods)
{
    const struct period *period = periods.items;
    struct buffer ranges = {.arena = arena};

    LIST_EACH (span, spans) {
        for (timestamp from = span->from, until; from < span->until; from = until) {
            until = timestamp_earlier(next_cut(periods, &period, from), span->until);
            array_add(&ranges, param_text(arena_format(arena, "[%s,%s)", timestamp_text(from).text,
                                                       timestamp_text(until).text)));
        }
    }
    return param_array(&ranges).text;
}

bool digest_cover(struct transaction *tx, span_list wanted, period_list periods, struct digest_cover *cover)
{
    static const struct statement select = {
        .name = "digest_sound",
        .sql = "SELECT at AS from, upper(span) AS until FROM digest"
               " WHERE span <@ $1::tstzmultirange AND NOT span && coalesce("
               "(SELECT range_agg(tstzrange(at, at, '[]')) FROM digest_change), '{}') ORDER BY at",
        .plan_each_time = true,
    };
    const struct period *period = periods.items;
    span_list sound = {0};
    span_list digested = {0};

    if (!db_rows(tx, &select, PARAMS(param_text(spans_text(tx->arena, wanted))), &span_shape, &sound))
        return false;
    LIST_EACH (span, sound)
        if (!periods.count || span->until <= next_cut(periods, &period, span->from))
            spans_append(tx->arena, &digested, *span);
    *cover = (struct digest_cover){spans_text(tx->arena, digested),
                                   cut_up(tx->arena, spans_subtract(tx->arena, wanted, digested), periods)};
    return true;
}

/* The part of its shift that lies in its day, so that shifts, days and weeks are all made of whole digests. */
static struct span span_around(const struct line_clock *clock, timestamp moment)
{
    int64_t date = clock_date_of(clock, moment);
    struct span found = {clock_day_start(clock, date), clock_day_start(clock, date + 1)};

    /* Where the clocks went back across midnight, a moment can lie outside the day whose date it bears. */
    found = (struct span){timestamp_earlier(found.from, moment), timestamp_later(found.until, moment + 1)};
    period_list shifts = clock_periods(clock, PERIOD_SHIFT, found);
    LIST_EACH (shift, shifts)
        if (shift->span.from <= moment)
            found = shift->span;
    return found;
}

static void store(struct transaction *tx, struct span span, const char *cuts)
{
    static const struct statement clear = {"digest_clear", "DELETE FROM digest WHERE span && tstzrange($1, $2)"};
    static const struct statement insert = {
        .name = "digest_store",
        .sql = "WITH tries AS (INSERT INTO digest_tries SELECT * FROM count_tries(tstzrange($1, $2))),"
               " flow AS (INSERT INTO digest_flow SELECT * FROM count_flow(tstzrange($1, $2))),"
               " measured AS (INSERT INTO digest_values SELECT * FROM count_values(tstzrange($1, $2)))"
               " INSERT INTO digest VALUES ($1, tstzrange($1, $2), $3)",
        .plan_each_time = true,
    };

    db_defer(tx, &clear, PARAMS(param_time(span.from), param_time(span.until)));
    db_defer(tx, &insert, PARAMS(param_time(span.from), param_time(span.until), param_text(cuts)));
}

/* Changes are taken off before the records are counted, so one that commits meanwhile stays, and spoils its digest. */
static bool keep_up(struct transaction *tx, void *has_more)
{
    static const struct statement drop_spoilt = {
        .name = "digest_drop_spoilt",
        .sql = "WITH taken AS (DELETE FROM digest_change RETURNING at) DELETE FROM digest"
               " WHERE cuts <> $1 OR span && (SELECT range_agg(tstzrange(at, at, '[]')) FROM taken)",
    };
    static const struct statement select_latest_due = {
        .name = "digest_latest_due",
        .sql = "SELECT max((SELECT max(at) FROM step_record WHERE at >= lower(gap) AND at < upper(gap)))"
               " FROM unnest(multirange(tstzrange('-infinity', $1)) - coalesce((SELECT range_agg(span)"
               " FROM digest), '{}')) gap",
        .plan_each_time = true,
    };
    double deadline_seconds = monotonic_seconds() + TURN_SECONDS;
    timestamp horizon = timestamp_now() / STRIDE * STRIDE - STRIDE;
    struct line_clock clock = {tx->arena};
    struct calendar calendar;
    timestamp due;

    if (!calendar_load(tx, &calendar, &clock.zone))
        return false;
    LIST_EACH (shift, calendar.line_shifts)
        *LIST_ADD(tx->arena, clock.shifts) =
            (struct shift){.name = "", .days = shift->days, .start = shift->start, .end = shift->end};
    const char *cuts = shape_json(tx->arena, &calendar_shape,
                                  &(struct calendar){calendar.time_zone, .line_shifts = calendar.line_shifts});
    db_defer(tx, &drop_spoilt, PARAMS(param_text(cuts)));
    while (db_time(tx, &select_latest_due, PARAMS(param_time(horizon)), &due)) {
        *(bool *)has_more = due != NO_TIME;
        if (due == NO_TIME || monotonic_seconds() > deadline_seconds)
            return true;
        struct span span = span_around(&clock, due);
        store(tx, (struct span){span.from, timestamp_earlier(span.until, horizon)}, cuts);
    }
    return false;
}

const struct chore digest_upkeep = {"digesting the line's records", 5, keep_up};
