/* Text in cells. Each distinct text is kept once. */
#pragma once

#include "common/table_reading.h"

/* Start with zeroes. */
struct text_reader {
    struct kept_text *slots;
    size_t count, capacity;
    uint64_t seed;
    struct buffer tidied;
    bool rests_on_guess; /* of the encoding */
};

bool text_read(struct reading *reading, struct text_reader *reader, const struct source *source, uint32_t line,
               struct cell cell, const char **text);
