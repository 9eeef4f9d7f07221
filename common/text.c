#include "common/text.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t utf8_decode(const char *bytes, size_t available, uint32_t *code_point)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t value = (unsigned char)bytes[0];

    *code_point = value;
    if (value < 0x80)
        return 1;
    size_t size = value >= 0xF0 ? 4 : value >= 0xE0 ? 3 : 2;
    if (value < 0xC2 || value > 0xF4 || size > available)
        return 0;
    value &= 0xFFU >> (size + 1);
    for (size_t i = 1; i < size; i++) {
        if (((unsigned char)bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | ((unsigned char)bytes[i] & 0x3F);
    }
    if (value < smallest[size] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *code_point = value;
    return size;
}

size_t utf8_valid_prefix(const char *bytes, size_t size)
{
    size_t offset = 0;

    while (offset < size) {
        uint32_t code_point;
        size_t step = (unsigned char)bytes[offset] < 0x80 ? 1 : utf8_decode(bytes + offset, size - offset, &code_point);
        if (!step)
            break;
        offset += step;
    }
    return offset;
}

bool text_is_control(uint32_t code_point)
{
    return code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0);
}

void text_make_printable(char *text)
{
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t code_point;
        size_t size = utf8_decode(text, (size_t)(end - text), &code_point);
        if (!size)
            *text++ = '?';
        else if (text_is_control(code_point))
            memset(text, ' ', size);
        text += size;
    }
}

struct short_text text_quote(const char *text)
{
    enum { SHOWN_BYTES = 100 };
    struct short_text quoted = {"\""};
    const char *end = text + strlen(text);
    size_t used = 1;

    while (text < end && used < SHOWN_BYTES) {
        uint32_t code_point;
        size_t size = utf8_decode(text, (size_t)(end - text), &code_point);
        if (!size || text_is_control(code_point)) {
            used += (size_t)snprintf(quoted.text + used, 5, "\\x%02X", (unsigned char)*text++);
            continue;
        }
        memcpy(quoted.text + used, text, size);
        used += size;
        text += size;
    }
    snprintf(quoted.text + used, sizeof quoted.text - used, "%s\"", text < end ? "..." : "");
    return quoted;
}

bool text_equal(const char *a, const char *b)
{
    return a == b || (a && b && *a == *b && strcmp(a, b) == 0);
}

bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_has_only(const char *text, const char *characters)
{
    return text[strspn(text, characters)] == '\0';
}

char *text_trim(struct arena *arena, const char *text)
{
    static const char blanks[] = " \t\r\n";

    text += strspn(text, blanks);
    size_t size = strlen(text);
    while (size && strchr(blanks, text[size - 1]))
        size--;
    return arena_copy(arena, text, size);
}

char *text_upper(struct arena *arena, const char *text)
{
    char *upper = arena_text(arena, text);

    for (char *c = upper; *c; c++)
        if (*c >= 'a' && *c <= 'z')
            *c = (char)(*c - 'a' + 'A');
    return upper;
}

bool text_to_number(const char *text, double *number)
{
    char *end;

    if (!*text || !text_has_only(text, DIGITS "+-.eE")) /* strtod alone takes "nan", "0x10" and leading blanks */
        return false;
    *number = strtod(text, &end);
    return !*end && isfinite(*number);
}

bool text_to_integer(const char *text, int64_t *integer)
{
    char *end;

    if (!*text || !text_has_only(text, DIGITS "+-"))
        return false;
    errno = 0;
    *integer = strtoll(text, &end, 10);
    return !*end && errno == 0;
}

struct short_text text_exact(double number)
{
    struct short_text exact;

    for (int digits = 15; digits <= 17; digits++) {
        snprintf(exact.text, sizeof exact.text, "%.*g", digits, number);
        if (strtod(exact.text, NULL) == number)
            break;
    }
    return exact;
}

struct short_text text_grouped(double number, int decimals)
{
    struct short_text grouped = {""};
    char plain[64];

    if (!(fabs(number) < 1e15)) {
        snprintf(grouped.text, sizeof grouped.text, "%.4g", number);
        return grouped;
    }
    size_t size = (size_t)snprintf(plain, sizeof plain, "%.*f", decimals, fabs(number));
    size_t whole_digits = strcspn(plain, ".");
    while (size > whole_digits && (plain[size - 1] == '0' || plain[size - 1] == '.'))
        size--;

    size_t used = 0;
    if (number < 0 && (size > 1 || plain[0] != '0'))
        grouped.text[used++] = '-';
    for (size_t i = 0; i < size; i++) {
        if (i > 0 && i < whole_digits && (whole_digits - i) % 3 == 0)
            grouped.text[used++] = ',';
        grouped.text[used++] = plain[i];
    }
    return grouped;
}

const char *text_plural(int64_t count)
{
    return count == 1 ? "" : "s";
}
