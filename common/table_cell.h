/* The text of one cell, and the forms in which it is compared. */
#pragma once

#include "common/text.h"

/* UTF-8 with no NUL at its end, valid until the next row is read. */
struct cell {
    const char *start;
    uint32_t size;
    bool is_quoted;
};

struct cell cell_of(const char *text);

/* Without blanks of any kind at its ends. */
struct cell cell_trim(struct cell cell);

bool cell_is_ascii(struct cell cell);

/* Whether it starts as a number or a numeric date does. */
bool cell_starts_with_digit(struct cell cell);

/* R's NA, or N/A. */
bool cell_is_not_available(struct cell cell);

/* With full-width forms, blanks, minus signs and apostrophes as in ASCII, and in small letters. Empty if too long. */
struct short_text cell_fold(struct cell cell);

/* Only its letters, digits and per cent signs, without case or accents. Empty if too long. */
struct short_text cell_key(struct cell cell);

/* `words` has a blank before and after each. */
bool word_is_among(const char *word, const char *words);

/* For a message. */
struct short_text cell_quote(struct cell cell);

/* Whether text is written behind an apostrophe: a spreadsheet would run it, or reading would tidy it. */
bool cell_needs_guard(struct cell cell);
