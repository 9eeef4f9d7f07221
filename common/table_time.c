#include "common/table_time.h"

#include "common/table_date.h"

#include <stdio.h>

#define ORDER(order) (1U << (order))
#define ALL_ORDERS (ORDER(DATES_DAY_FIRST) | ORDER(DATES_MONTH_FIRST) | ORDER(DATES_YEAR_FIRST))

static const char *order_hint(const struct reading *reading, enum date_order order)
{
    return reading_hint(reading, "date_order", choice_name(time_options_shape.fields[0].choices, order));
}

/* 0 where several are left. */
static enum date_order only_order(unsigned orders)
{
    return orders & (orders - 1) ? 0 : (enum date_order)__builtin_ctz(orders);
}

bool time_reader_open(struct reading *reading, struct time_reader *reader)
{
    struct time_options options = reading->request->time_options;

    *reader = (struct time_reader){.orders = options.date_order ? ORDER(options.date_order) : ALL_ORDERS};
    for (size_t i = 0; i < COUNT_OF(reader->spans); i++) {
        reader->spans[i].first = INT64_MAX;
        reader->spans[i].last = INT64_MIN;
    }
    if (!options.time_zone)
        return true;
    const struct time_zone *zone = time_zone_open(reading->scratch, options.time_zone, reading->problem);
    LIST_EACH (source, reading->layout.sources)
        source->zone = source->zone ? source->zone : zone;
    return zone != NULL;
}

struct time_cell {
    const struct source *source;
    uint32_t line;
    struct cell cell;
    struct written_time written;
};

static bool refuse_time(struct reading *reading, const struct time_cell *time)
{
    return refuse_cell(reading, time->line, time->source, time->cell,
                       "; expected a date and time, such as 2025-01-06 08:00:00");
}

static bool refuse_order(struct reading *reading, const struct time_reader *reader, const struct time_cell *time)
{
    if (!reader->clue_line)
        return refuse_cell(reading, time->line, time->source, time->cell, ", which is no date with %s",
                           order_hint(reading, only_order(reader->orders)));
    return refuse_cell(reading, time->line, time->source, time->cell,
                       ", but %s on line %u has day and month in another order; write all dates one way",
                       reader->clue.text, (unsigned)reader->clue_line);
}

/* Rules out the orders that the date does not fit. `local` gets a year of 0 where those left disagree. */
static bool read_in_any_order(struct reading *reading, struct time_reader *reader, const struct time_cell *time,
                              struct local_time *local)
{
    unsigned fitting = 0;
    timestamp agreed = NO_TIME;
    bool is_doubtful = false;

    for (enum date_order order = DATES_DAY_FIRST; order <= DATES_YEAR_FIRST; order++) {
        struct local_time meaning;
        if (!written_time_in_order(&time->written, order, &meaning))
            continue;
        fitting |= ORDER(order);
        if (!(reader->orders & ORDER(order)))
            continue;
        timestamp moment = local_time_at_offset(meaning, 0);
        is_doubtful |= agreed != NO_TIME && agreed != moment;
        agreed = moment;
        *local = meaning;
        reader->spans[order].first = moment < reader->spans[order].first ? moment : reader->spans[order].first;
        reader->spans[order].last = moment > reader->spans[order].last ? moment : reader->spans[order].last;
    }
    if (agreed == NO_TIME)
        return fitting ? refuse_order(reading, reader, time) : refuse_time(reading, time);
    if (reader->orders & ~fitting) {
        reader->orders &= fitting;
        reader->clue_line = time->line;
        reader->clue = cell_quote(time->cell);
    }
    if (is_doubtful && !reader->has_doubt) {
        reader->has_doubt = true;
        reader->doubt_line = time->line;
        reader->doubt_source = time->source;
        reader->doubt = cell_quote(time->cell);
    }
    local->year = is_doubtful ? 0 : local->year;
    return true;
}

static bool place_in_zone(struct reading *reading, struct time_reader *reader, const struct time_cell *time,
                          struct local_time local, timestamp *moment)
{
    timestamp moments[2];
    size_t count = time_zone_to_utc(time->source->zone, local, moments);

    if (!count)
        return refuse_cell(reading, time->line, time->source, time->cell,
                           ", which a clock change skips in %s; if the clock did not change, give its offset, as in %s",
                           time_zone_name(time->source->zone), reading_hint(reading, "time_zone", "UTC+1"));
    if (count == 2)
        *LIST_ADD(reading->scratch, reader->repeated) =
            (struct repeated_time){time->source, reading->table->row_count, moments[0], moments[1]};
    *moment = moments[0];
    return true;
}

bool time_read(struct reading *reading, struct time_reader *reader, const struct source *source, const struct row *row,
               timestamp *moment)
{
    struct time_cell time = {source, row->line, row_cell(row, source->index)};
    struct cell date = row_cell(row, source->date_index);
    struct local_time local;
    char joined[200];

    *moment = NO_TIME;
    if (source->column->may_be_empty && (!time.cell.size || cell_is_not_available(time.cell)) &&
        (!date.size || cell_is_not_available(date)))
        return true;
    bool is_parsed = written_time_parse(cell_fold(time.cell).text, &time.written);
    if (!is_parsed && date.size && time.cell.size && date.size + time.cell.size + 1 < sizeof joined) {
        snprintf(joined, sizeof joined, "%.*s %.*s", (int)date.size, date.start, (int)time.cell.size, time.cell.start);
        time.cell = cell_of(joined);
        is_parsed = written_time_parse(cell_fold(time.cell).text, &time.written);
    }
    if (!is_parsed)
        return refuse_time(reading, &time);

    if (written_time_needs_order(&time.written)) {
        if (!read_in_any_order(reading, reader, &time, &local))
            return false;
    } else if (!written_time_in_order(&time.written, reading->request->time_options.date_order, &local)) {
        return refuse_time(reading, &time);
    }
    if (!time.written.has_offset && !source->zone)
        return refuse_cell(reading, time.line, source, time.cell,
                           ", which has no offset from UTC; give its time zone, as in %s",
                           reading_hint(reading, "time_zone", "Asia/Taipei"));
    if (!local.year)
        return true;
    if (!time.written.has_offset)
        return place_in_zone(reading, reader, &time, local, moment);
    *moment = local_time_at_offset(local, time.written.offset_seconds);
    return true;
}

/* 24/01/13 to 24/01/20 is a week with the year first, and as valid with the day first: one day in each of eight years.
 * That reading is no rival. Between day and month, the spans are too alike to go by. */
static void drop_far_fetched_orders(struct time_reader *reader)
{
    static const timestamp year = 364 * 24 * MICROSECONDS_PER_HOUR;
    unsigned possible = reader->orders;

    if (!(possible & ORDER(DATES_YEAR_FIRST)))
        return;
    timestamp year_first = reader->spans[DATES_YEAR_FIRST].last - reader->spans[DATES_YEAR_FIRST].first;
    for (enum date_order order = DATES_DAY_FIRST; order <= DATES_MONTH_FIRST; order++) {
        if (!(possible & ORDER(order)))
            continue;
        timestamp span = reader->spans[order].last - reader->spans[order].first;
        if (span >= year && span / 10 > year_first)
            reader->orders &= ~ORDER(order);
        else if (year_first >= year && year_first / 10 > span)
            reader->orders &= ~ORDER(DATES_YEAR_FIRST);
    }
}

bool times_settle_order(struct reading *reading, struct time_reader *reader)
{
    struct buffer hints = {.arena = reading->scratch};

    if (!reader->has_doubt || only_order(reader->orders))
        return true;
    drop_far_fetched_orders(reader);
    if (only_order(reader->orders)) {
        reading_note(reading, "dates are read as with %s, since another order would scatter them over years",
                     order_hint(reading, only_order(reader->orders)));
        return true;
    }
    for (enum date_order order = DATES_DAY_FIRST; order <= DATES_YEAR_FIRST; order++)
        if (reader->orders & ORDER(order))
            buffer_join(&hints, " or ", order_hint(reading, order));
    return refuse_line(reading, reader->doubt_line, "%s is %s, which is ambiguous: give %s",
                       reader->doubt_source->column->matched_name, reader->doubt.text, buffer_string(&hints));
}
