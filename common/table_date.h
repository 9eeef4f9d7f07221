/* A date and time as loggers and spreadsheets spell it. */
#pragma once

#include "common/table.h"
#include "common/time_zone.h"

struct written_time {
    struct date_part {
        int value, digits;
    } parts[3]; /* in the order written, but for a month's name, which comes second */
    size_t part_count;
    bool has_month_name;
    bool starts_with_year;
    struct local_time clock; /* midnight where none is written */
    bool has_clock;
    bool is_end_of_day; /* 24:00 */
    bool has_offset;
    int offset_seconds;
};

/* `text` comes from cell_fold. */
bool written_time_parse(const char *text, struct written_time *written);

/* Whether the order of its parts has to come from elsewhere, as with 01/02/2024. */
bool written_time_needs_order(const struct written_time *written);

/* False where the calendar has no such day. `order` may be 0 where none is needed. */
bool written_time_in_order(const struct written_time *written, enum date_order order, struct local_time *local);
