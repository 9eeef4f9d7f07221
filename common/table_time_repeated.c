/* The hour that the clocks show twice. A log passes through it, steps back and passes through it again. */
#include "common/table_time.h"

#include <stdlib.h>

/* Repeated times of one column and one clock change, in rows that follow each other. */
struct stretch {
    const struct repeated_time *items;
    size_t count;
    timestamp *column;
    size_t row_count;
};

static int by_column_and_row(const void *left, const void *right)
{
    const struct repeated_time *a = left;
    const struct repeated_time *b = right;

    return a->source != b->source ? COMPARE(a->source->index, b->source->index) : COMPARE(a->row, b->row);
}

static bool continues(const struct repeated_time *last, const struct repeated_time *next)
{
    return next->source == last->source && next->row == last->row + 1 &&
           llabs(next->earlier - last->earlier) < last->later - last->earlier;
}

/* In an hourly log the step back shows as the same time twice. So does a row sent twice, but that one has no
 * neighbours an hour away on both sides. */
static bool is_hourly_pair(struct stretch stretch, int direction)
{
    struct repeated_time first = stretch.items[0];
    timestamp step = first.later - first.earlier;

    if (stretch.count != 2 || stretch.items[1].earlier != first.earlier || first.row == 0 ||
        first.row + 2 >= stretch.row_count)
        return false;
    timestamp before = stretch.column[direction > 0 ? first.row - 1 : first.row + 2];
    timestamp after = stretch.column[direction > 0 ? first.row + 2 : first.row - 1];
    return before == first.earlier - step && after == first.later + step;
}

/* How many rows come before the one step against `direction`, which is 1 where the newest row is last and -1 where it
 * is first. 0 where there is no single step, or the rows around the stretch run the other way. */
static size_t find_step(struct stretch stretch, int direction)
{
    struct repeated_time first = stretch.items[0];
    size_t after = first.row + stretch.count;
    size_t step = 0;

    if (is_hourly_pair(stretch, direction))
        return 1;
    if (first.row && stretch.column[first.row - 1] != NO_TIME &&
        COMPARE(first.earlier, stretch.column[first.row - 1]) != direction)
        return 0;
    if (after < stretch.row_count && stretch.column[after] != NO_TIME &&
        COMPARE(stretch.column[after], first.earlier) != direction)
        return 0;
    for (size_t i = 1; i < stretch.count; i++) {
        if (COMPARE(stretch.items[i - 1].earlier, stretch.items[i].earlier) != direction)
            continue;
        if (step)
            return 0;
        step = i;
    }
    return step;
}

static bool settle(struct reading *reading, struct stretch stretch)
{
    size_t forwards = find_step(stretch, 1);
    size_t backwards = find_step(stretch, -1);
    const struct source *source = stretch.items->source;

    if (!forwards == !backwards) {
        struct local_time local = time_zone_to_local(source->zone, stretch.items->earlier);
        return table_refuse(reading->table, stretch.items->row, reading->problem,
                            "%s is %04d-%02d-%02d %02d:%02d:%02d, which a clock change repeats in %s, and the order of "
                            "the rows does not tell which is meant; write it as %s or %s",
                            source->column->matched_name, local.year, local.month, local.day, local.hour, local.minute,
                            local.second, time_zone_name(source->zone), timestamp_text(stretch.items->earlier).text,
                            timestamp_text(stretch.items->later).text);
    }
    for (size_t i = 0; i < stretch.count; i++)
        if (forwards ? i >= forwards : i < backwards)
            stretch.column[stretch.items[i].row] = stretch.items[i].later;
    return true;
}

bool times_settle_repeated(struct reading *reading, struct time_reader *reader)
{
    LIST_SORT(reader->repeated, by_column_and_row);
    for (size_t start = 0; start < reader->repeated.count;) {
        const struct repeated_time *items = reader->repeated.items + start;
        struct stretch stretch = {items, 1, items->source->column->times, reading->table->row_count};
        while (start + stretch.count < reader->repeated.count &&
               continues(&items[stretch.count - 1], &items[stretch.count]))
            stretch.count++;
        if (!settle(reading, stretch))
            return false;
        start += stretch.count;
    }
    return true;
}
