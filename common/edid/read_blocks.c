/* The forms that name their values: Windows .reg and .inf files, and Quantum Data's XML. */
#include "edid/reader.h"

#include <inttypes.h>
#include <string.h>

/* Bytes between commas, in hex with or without 0x. A backslash continues the line. Yields the last line's index. */
static size_t read_byte_list(struct reader *reader, struct extract *extract, const char *text, size_t index)
{
    for (;;) {
        text += count_of(text, BLANKS ",\"");
        if (*text == '\\' && index + 1 < reader->lines.count) {
            text = reader->lines.items[++index];
            continue;
        }
        if (!*text || strchr(";\\", *text))
            return index;
        const char *digits = after_prefix(text, "0x") ? text + 2 : text;
        size_t length = count_of(digits, HEX_DIGITS);
        if (length < 1 || length > 2 || !strchr(BLANKS ",;\\\"", digits[length])) {
            extract_unreadable(extract, index, text);
            return index;
        }
        extract_add(extract, (unsigned)digits_value(digits, length, 16));
        text = digits + length;
    }
}

/* Block 0 starts an image, and the others must follow it in order. */
static struct extract *start_block(struct reader *reader, const char *form, int64_t block, size_t index)
{
    struct extract *extract = block == 0 || reader->extracts.count == 0
                                  ? extract_start(reader, form, index)
                                  : &reader->extracts.items[reader->extracts.count - 1];

    if ((int64_t)extract->bytes.size != block * EDID_BLOCK_BYTES)
        extract_fault(extract, index, "block %" PRId64 " comes after %zu bytes; expected %" PRId64, block,
                      extract->bytes.size, block * EDID_BLOCK_BYTES);
    return extract;
}

/* What follows `=hex:` after a value's name, or NULL. */
static const char *binary_value(const char *line)
{
    const char *quote = line[0] == '"' ? strchr(line + 1, '"') : NULL;
    const char *equals = quote ? after_prefix(skip_blanks(quote + 1), "=") : NULL;
    const char *value = equals ? after_prefix(skip_blanks(equals), "hex:") : NULL;

    return value || !equals ? value : after_prefix(skip_blanks(equals), "hex(3):");
}

void read_registry(struct reader *reader)
{
    bool in_override = false;

    for (size_t index = 0; index < reader->lines.count; index++) {
        const char *line = reader->lines.items[index];
        const char *value = binary_value(line);
        if (line[0] == '[')
            in_override = strcasestr(line, "EDID_OVERRIDE");
        if (!value)
            continue;
        int64_t block = in_override ? digits_value(line + 1, count_of(line + 1, DIGITS), 10) : -1;
        if (after_prefix(line, "\"EDID\"") || after_prefix(value, "00,ff,ff,ff,ff,ff,ff,00"))
            block = block < 0 ? 0 : block;
        if (block >= 0)
            index = read_byte_list(reader, start_block(reader, "Windows .reg", block, index), value, index);
    }
}

/* The field after the next comma, without its opening quote; NULL if `text` is. */
static const char *next_field(const char *text)
{
    const char *comma = text ? strchr(text, ',') : NULL;

    return comma ? comma + 1 + count_of(comma + 1, BLANKS "\"") : NULL;
}

/* HKR, EDID_OVERRIDE, "block", flags, bytes... */
void read_inf(struct reader *reader)
{
    for (size_t index = 0; index < reader->lines.count; index++) {
        const char *key = next_field(after_prefix(reader->lines.items[index], "HKR"));
        const char *name = key ? next_field(after_prefix(key, "EDID_OVERRIDE")) : NULL;
        const char *bytes = next_field(next_field(name));
        int64_t block = bytes ? digits_value(name, count_of(name, DIGITS), 10) : -1;
        if (block >= 0)
            index = read_byte_list(reader, start_block(reader, "Windows .inf", block, index), bytes, index);
    }
}

/* Hex up to the closing tag. Yields where it stopped. */
static const char *read_element(struct extract *extract, const char *text, size_t *index)
{
    while (*text && *text != '<') {
        int64_t byte = digits_value(text, 2, 16);
        if (byte >= 0) {
            extract_add(extract, (unsigned)byte);
            text += 2;
            continue;
        }
        if (!strchr(BLANKS "\n", *text))
            extract_unreadable(extract, *index, text);
        *index += *text++ == '\n';
    }
    return text;
}

void read_quantum_data(struct reader *reader)
{
    size_t index = 0;
    bool in_comment = false;

    for (const char *text = reader->text; *text;) {
        const char *number = in_comment ? NULL : after_prefix(text, "<BLOCK");
        size_t length = number ? count_of(number, DIGITS) : 0;
        if (length >= 1 && length <= 3 && number[length] == '>') {
            struct extract *extract = start_block(reader, "Quantum Data XML", digits_value(number, length, 10), index);
            text = read_element(extract, number + length + 1, &index);
        } else {
            in_comment = in_comment ? !after_prefix(text, "-->") : after_prefix(text, "<!--") != NULL;
            index += *text++ == '\n';
        }
    }
}
