/* Numbers in cells. A file has one decimal mark, which any of its numbers may show. */
#pragma once

#include "common/table_reading.h"

struct number_reader {
    enum decimal_mark mark; /* 0 while unknown */
    uint32_t clue_line;     /* of the number that showed it; 0 where the user gave it */
    struct short_text clue;
    bool presumes_point; /* 1.234 shows a decimal point */
    bool has_doubt;      /* a number came before the mark was known, so the rows must be read again */
    struct problem doubt;
};

struct number_reader number_reader_new(const struct reading *reading);

bool number_read(struct reading *reading, struct number_reader *reader, const struct source *source, uint32_t line,
                 struct cell cell, double *number);

/* After the last row: refuses a doubt that no later number settled. */
bool numbers_settle(struct reading *reading, const struct number_reader *reader);
