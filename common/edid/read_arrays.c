/* Arrays in C and the languages that look like it. Only one that opens with the EDID header is taken. */
#include "edid/reader.h"

#include <ctype.h>
#include <string.h>

struct cursor {
    const char *text;
    size_t line_index;
};

static void advance(struct cursor *cursor)
{
    cursor->line_index += *cursor->text++ == '\n';
}

static void skip_past(struct cursor *cursor, const char *end)
{
    while (*cursor->text && !after_prefix(cursor->text, end))
        advance(cursor);
    for (; *cursor->text && *end; end++)
        advance(cursor);
}

static void skip_space_and_comments(struct cursor *cursor)
{
    for (;;) {
        if (after_prefix(cursor->text, "/*"))
            skip_past(cursor, "*/");
        else if (after_prefix(cursor->text, "//") || after_prefix(cursor->text, "# "))
            skip_past(cursor, "\n");
        else if (isspace((unsigned char)*cursor->text) || *cursor->text == '\\')
            advance(cursor);
        else
            return;
    }
}

/* Moves past an integer constant from 0 to 255, perhaps cast; else yields -1. */
static int64_t read_constant(struct cursor *cursor)
{
    const char *text = cursor->text;

    if (*text == '(') {
        text += 1 + count_of(text + 1, SMALL_LETTERS CAPITALS DIGITS "_ ");
        if (*text != ')')
            return -1;
        text = skip_blanks(text + 1);
    }
    int base = after_prefix(text, "0x") ? 16 : *text == '0' ? 8 : 10;
    const char *digits = base == 16 ? text + 2 : text;
    size_t length = count_of(digits, HEX_DIGITS);
    int64_t value = digits_value(digits, length, base);
    const char *end = digits + length + count_of(digits + length, "uU");

    if (value < 0 || value > UINT8_MAX || isalnum((unsigned char)*end))
        return -1;
    cursor->text = end;
    return value;
}

static bool at_header(struct cursor cursor)
{
    uint8_t bytes[EDID_HEADER_BYTES];

    for (size_t i = 0; i < sizeof bytes; i++) {
        int64_t value = read_constant(&cursor);
        if (value < 0)
            return false;
        skip_space_and_comments(&cursor);
        if (*cursor.text != ',')
            return false;
        advance(&cursor);
        skip_space_and_comments(&cursor);
        bytes[i] = (uint8_t)value;
    }
    return edid_has_header((struct edid_image){bytes, sizeof bytes});
}

/* Moves from the end of one row of a two-dimensional array into the next, unless that is another EDID. */
static bool enter_next_row(struct cursor *cursor)
{
    struct cursor next = *cursor;

    for (const char *wanted = "},{"; *wanted; wanted++) {
        if (*next.text != *wanted)
            return false;
        advance(&next);
        skip_space_and_comments(&next);
    }
    if (at_header(next))
        return false;
    *cursor = next;
    return true;
}

static void read_elements(struct extract *extract, struct cursor *cursor)
{
    for (;;) {
        if (!extract_is_complete(extract))
            enter_next_row(cursor);
        if (strchr("}]", *cursor->text))
            return;
        int64_t value = read_constant(cursor);
        if (value < 0) {
            extract_unreadable(extract, cursor->line_index, cursor->text);
            return;
        }
        extract_add(extract, (unsigned)value);
        skip_space_and_comments(cursor);
        if (*cursor->text == ',')
            advance(cursor);
        skip_space_and_comments(cursor);
    }
}

void read_arrays(struct reader *reader)
{
    struct cursor cursor = {reader->text};

    skip_space_and_comments(&cursor);
    while (*cursor.text) {
        bool opens = strchr("{[", *cursor.text);
        advance(&cursor);
        skip_space_and_comments(&cursor);
        if (opens && at_header(cursor))
            read_elements(extract_start(reader, "C array", cursor.line_index), &cursor);
    }
}
