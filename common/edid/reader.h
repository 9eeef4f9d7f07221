/* What the readers of the text forms share. Each adds the images that it recognises, and nothing for another form. */
#pragma once

#include "common/buffer.h"
#include "common/list.h"
#include "common/text.h"
#include "edid/image.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define BLANKS " \t"

/* The bytes that one place in a file spells. They need not be a sound image. */
struct extract {
    const char *form;
    size_t line; /* where it starts, from 1; 0 in a binary file */
    struct buffer bytes;
    const char *fault; /* why they cannot be trusted, or NULL */
};

struct reader {
    struct arena *arena;
    const char *text; /* every line ends in \n alone */
    text_list lines;  /* the same text, without the blanks at the ends of each line */
    LIST_OF(struct extract) extracts;
};

void read_records(struct reader *reader); /* Intel HEX and S-records */
void read_registry(struct reader *reader);
void read_inf(struct reader *reader);
void read_quantum_data(struct reader *reader);
void read_arrays(struct reader *reader);
void read_table(struct reader *reader);
void read_dumps(struct reader *reader);

/* Valid until the next call. `line_index` counts from 0. */
struct extract *extract_start(struct reader *reader, const char *form, size_t line_index);
void extract_add(struct extract *extract, unsigned byte);
struct edid_image extract_image(const struct extract *extract);

/* Whether it holds all the blocks that it declares. */
bool extract_is_complete(const struct extract *extract);

/* Keeps the first fault only, as "line N: ...". Yields false. */
bool extract_fault(struct extract *extract, size_t line_index, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The fault of finding the word at `text` where the next byte should be. Yields false. */
bool extract_unreadable(struct extract *extract, size_t line_index, const char *text);

/* These look no further than they have to, so that a long line is not read again for each word. */
size_t count_of(const char *text, const char *characters);
const char *skip_blanks(const char *text);
const char *after_prefix(const char *text, const char *prefix); /* in either case; NULL without it */

/* The value of exactly `length` digits; -1 if there are none, more than 12, or one is not of the base. */
int64_t digits_value(const char *digits, size_t length, int base);
