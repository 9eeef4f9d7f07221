/* One line of a hex dump: its log prefix, its address and its bytes. */
#pragma once

#include "edid/reader.h"

struct hex_word {
    const char *digits, *end;
    size_t length;
};

/* The text after time stamps, quotation marks of mail, and the tags of Xorg and the kernel. */
const char *row_after_log_prefix(const char *line);

const char *row_skip_separators(const char *text);

/* Hex digits with their marks (0x, \x, $ or h), where a separator or the end follows them. */
bool row_word(const char *text, struct hex_word *word);

/* Appends whole words until `limit` bytes are reached, and yields the first text that it did not take. With `swapped`,
 * each word has its last byte first. */
const char *row_bytes(const char *text, size_t limit, bool swapped, struct buffer *bytes);

/* Whether nothing but a comment or closing punctuation is left. */
bool row_is_over(const char *text);

/* Whether it numbers the columns: 00 01 02 ... 0F. */
bool row_is_ruler(const char *text);

/* Where the EDID header is spelled in this text, or NULL. */
const char *row_find_header(const char *text, bool *swapped);
