#include "edid/reader.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

struct extract *extract_start(struct reader *reader, const char *form, size_t line_index)
{
    struct extract *extract = LIST_ADD(reader->arena, reader->extracts);

    *extract = (struct extract){.form = form, .line = line_index + 1, .bytes = {.arena = reader->arena}};
    return extract;
}

void extract_add(struct extract *extract, unsigned byte)
{
    buffer_add(&extract->bytes, &(uint8_t){(uint8_t)byte}, 1);
}

struct edid_image extract_image(const struct extract *extract)
{
    return (struct edid_image){(const uint8_t *)buffer_string(&extract->bytes), extract->bytes.size};
}

bool extract_is_complete(const struct extract *extract)
{
    struct edid_image image = extract_image(extract);

    return image.size >= EDID_BLOCK_BYTES && image.size >= edid_declared_size(image.bytes);
}

bool extract_fault(struct extract *extract, size_t line_index, const char *format, ...)
{
    char detail[400];
    va_list arguments;

    if (extract->fault)
        return false;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    extract->fault = arena_format(extract->bytes.arena, "line %zu: %s", line_index + 1, detail);
    return false;
}

bool extract_unreadable(struct extract *extract, size_t line_index, const char *text)
{
    char word[24] = {0};

    for (size_t i = 0; i + 1 < sizeof word && text[i] && (i == 0 || !strchr(" \t\n,", text[i])); i++)
        word[i] = text[i];
    return extract_fault(extract, line_index, "found %s after %zu bytes; expected a byte from 00 to FF",
                         text_quote(word).text, extract->bytes.size);
}

size_t count_of(const char *text, const char *characters)
{
    size_t count = 0;

    while (text[count] && strchr(characters, text[count]))
        count++;
    return count;
}

const char *skip_blanks(const char *text)
{
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

const char *after_prefix(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++)
        if (tolower((unsigned char)*text) != tolower((unsigned char)*prefix))
            return NULL;
    return text;
}

int64_t digits_value(const char *digits, size_t length, int base)
{
    int64_t value = 0;

    if (length == 0 || length > 12)
        return -1;
    for (size_t i = 0; i < length; i++) {
        int c = tolower((unsigned char)digits[i]);
        int digit = isdigit(c) ? c - '0' : c - 'a' + 10;
        if (!isxdigit(c) || digit >= base)
            return -1;
        value = value * base + digit;
    }
    return value;
}
