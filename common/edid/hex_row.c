#include "edid/hex_row.h"

#include <ctype.h>
#include <string.h>

#define SEPARATORS BLANKS ",;:|-\"'`"

enum { MAX_TAG_CHARACTERS = 200 };

/* (II) modeset(0): */
static const char *after_xorg_tag(const char *line)
{
    for (size_t i = 0; i < MAX_TAG_CHARACTERS && line[i]; i++) {
        const char *text = line + i;
        if (*text != '(' || count_of(text + 1, "IWE-*=") != 2 || !after_prefix(text + 3, ") "))
            continue;
        const char *end = strstr(text, "):");
        return end ? end + 2 : line;
    }
    return line;
}

/* Jan 05 08:00:00 host kernel: */
static const char *after_syslog_tag(const char *line)
{
    static const char tag[] = " kernel: ";
    const char *found = memmem(line, strnlen(line, MAX_TAG_CHARACTERS), tag, sizeof tag - 1);

    return found ? found + sizeof tag - 1 : line;
}

const char *row_after_log_prefix(const char *line)
{
    static const char *const verdicts[] = {"GOOD ", "BAD ", "ZERO "}; /* the kernel's, on each block */
    const char *text = after_syslog_tag(after_xorg_tag(line));

    for (;;) {
        text += count_of(text, BLANKS ">");
        size_t length = *text == '[' ? count_of(text + 1, DIGITS " .:") : 0;
        if (!length || text[length + 1] != ']')
            break;
        text += length + 2;
    }
    for (size_t i = 0; i < COUNT_OF(verdicts); i++)
        if (after_prefix(text, verdicts[i]))
            return skip_blanks(text + strlen(verdicts[i]));
    return text;
}

const char *row_skip_separators(const char *text)
{
    /* A semicolon after a blank opens a comment. */
    while (*text && strchr(SEPARATORS, *text) && !after_prefix(text, " ;") && !after_prefix(text, "\t;"))
        text++;
    return text;
}

static const char *after_hex_mark(const char *text)
{
    return after_prefix(text, "0x") || after_prefix(text, "\\x") ? text + 2 : text + (*text == '$');
}

bool row_word(const char *text, struct hex_word *word)
{
    word->digits = after_hex_mark(text);
    word->length = count_of(word->digits, HEX_DIGITS);
    word->end = word->digits + word->length;
    word->end += *word->end == 'h' || *word->end == 'H';
    return word->length && strchr(SEPARATORS "\\<>]})#/", *word->end);
}

/* One digit is a byte after 0x, and in a spreadsheet's cell, which drops a leading zero. */
static bool is_short_byte(const char *row, const char *text, struct hex_word word)
{
    return word.length == 1 && (word.digits != text || (*word.end && strchr("\t,;", *word.end)) ||
                                (text > row && strchr("\t,;", text[-1])));
}

const char *row_bytes(const char *text, size_t limit, bool swapped, struct buffer *bytes)
{
    const char *row = text;
    struct hex_word word;

    for (size_t taken = 0; taken < limit; text = word.end) {
        text = row_skip_separators(text);
        if (!row_word(text, &word) || (word.length % 2 && !is_short_byte(row, text, word)))
            break;
        size_t count = (word.length + 1) / 2;
        for (size_t i = 0; i < count; i++) {
            const char *digits = word.digits + 2 * (swapped ? count - 1 - i : i);
            buffer_add(bytes, &(uint8_t){(uint8_t)digits_value(digits, word.length == 1 ? 1 : 2, 16)}, 1);
        }
        taken += count;
    }
    return text;
}

bool row_is_over(const char *text)
{
    text = skip_blanks(text);
    return strchr("#;<>]})\\", *text) || after_prefix(text, "//") || after_prefix(text, "/*");
}

bool row_is_ruler(const char *text)
{
    struct hex_word word;

    for (int column = 0; column < 16; column++, text = word.end)
        if (!row_word(row_skip_separators(text), &word) || digits_value(word.digits, word.length, 16) != column)
            return false;
    return true;
}

static bool spells(const char *text, const char *digits)
{
    for (; *digits; digits += 2) {
        text = after_hex_mark(text);
        if (after_prefix(text, (char[]){digits[0], digits[1], 0}))
            text += 2;
        else if (*digits == '0' && *text == '0' && !isalnum((unsigned char)text[1]))
            text++;
        else
            return false;
        text = row_skip_separators(text + (*text == 'h' || *text == 'H'));
    }
    return true;
}

const char *row_find_header(const char *text, bool *swapped)
{
    for (const char *place = text; *place; place++) {
        if ((place > text && isalnum((unsigned char)place[-1])) || !strchr("0fF\\$", *place))
            continue;
        *swapped = after_prefix(place, "ff00 ffff ffff 00ff"); /* hexdump without options */
        if (*swapped || spells(place, "00ffffffffffff00"))
            return place;
    }
    return NULL;
}
