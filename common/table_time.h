/* Times in cells. A file has one order of day and month, which any of its dates may show. */
#pragma once

#include "common/table_reading.h"

/* A local time that a clock change repeats. Its column holds the earlier moment until the rows settle it. */
struct repeated_time {
    const struct source *source;
    size_t row;
    timestamp earlier, later;
};

struct time_reader {
    unsigned orders;    /* a bit for each date_order that fits all dates so far */
    uint32_t clue_line; /* of the last date that ruled one out; 0 where the user gave it */
    struct short_text clue;
    struct {
        timestamp first, last;
    } spans[DATES_YEAR_FIRST + 1];
    bool has_doubt; /* a date came before the order was known, so the rows must be read again */
    uint32_t doubt_line;
    const struct source *doubt_source;
    struct short_text doubt;
    LIST_OF(struct repeated_time) repeated;
};

/* Also gives the zone of the options to each source whose heading names none. */
bool time_reader_open(struct reading *reading, struct time_reader *reader);

/* For the row that is to become number `row_count` of the table. */
bool time_read(struct reading *reading, struct time_reader *reader, const struct source *source, const struct row *row,
               timestamp *moment);

/* After the last row: refuses a doubt that no later date settled. */
bool times_settle_order(struct reading *reading, struct time_reader *reader);

/* After the last pass. */
bool times_settle_repeated(struct reading *reading, struct time_reader *reader);
