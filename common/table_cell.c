#include "common/table_cell.h"

#include <glib.h>
#include <string.h>

struct cell cell_of(const char *text)
{
    return (struct cell){text, (uint32_t)strlen(text)};
}

static bool is_invisible(uint32_t code_point)
{
    return (code_point >= 0x200B && code_point <= 0x200F) || (code_point >= 0x202A && code_point <= 0x202E) ||
           code_point == 0x2060 || code_point == 0xFEFF;
}

static bool is_blank(uint32_t code_point)
{
    return code_point < 0x80 ? g_ascii_isspace(code_point) : g_unichar_isspace(code_point) || is_invisible(code_point);
}

struct cell cell_trim(struct cell cell)
{
    uint32_t code_point;

    while (cell.size) {
        size_t size = utf8_decode(cell.start, cell.size, &code_point);
        if (!size || !is_blank(code_point))
            break;
        cell.start += size;
        cell.size -= (uint32_t)size;
    }
    while (cell.size) {
        uint32_t last = cell.size - 1;
        while (last && ((unsigned char)cell.start[last] & 0xC0) == 0x80)
            last--;
        if (!utf8_decode(cell.start + last, cell.size - last, &code_point) || !is_blank(code_point))
            break;
        cell.size = last;
    }
    return cell;
}

bool cell_is_ascii(struct cell cell)
{
    for (uint32_t i = 0; i < cell.size; i++)
        if ((unsigned char)cell.start[i] >= 0x80)
            return false;
    return true;
}

bool cell_starts_with_digit(struct cell cell)
{
    if (!cell.size || g_ascii_isalnum(*cell.start))
        return cell.size && g_ascii_isdigit(*cell.start);
    cell.size = MIN(cell.size, 16);
    struct short_text folded = cell_fold(cell);
    return g_ascii_isdigit(folded.text[strspn(folded.text, "'+-.,")]);
}

bool cell_is_not_available(struct cell cell)
{
    return (cell.size == 2 && g_ascii_strncasecmp(cell.start, "na", 2) == 0) ||
           (cell.size == 3 && g_ascii_strncasecmp(cell.start, "n/a", 3) == 0);
}

/* Not NFKC, which would make 102 of ten squared. */
static uint32_t fold_character(uint32_t code_point)
{
    if (code_point >= 0xFF01 && code_point <= 0xFF5E)
        return code_point - 0xFF01 + '!';
    if (code_point == 0x2212 || (code_point >= 0x2010 && code_point <= 0x2013))
        return '-';
    if (code_point == 0x2019)
        return '\'';
    return is_blank(code_point) ? ' ' : code_point;
}

struct short_text cell_fold(struct cell cell)
{
    struct short_text folded = {""};
    size_t used = 0;

    if (cell.size >= sizeof folded.text)
        return folded;
    for (size_t at = 0, size; at < cell.size; at += size) {
        uint32_t code_point;
        size = utf8_decode(cell.start + at, cell.size - at, &code_point);
        if (!size)
            break;
        if (is_invisible(code_point))
            continue;
        code_point = fold_character(code_point);
        if (code_point < 0x80)
            folded.text[used++] = g_ascii_tolower((char)code_point);
        else
            used += (size_t)g_unichar_to_utf8(code_point, folded.text + used);
    }
    return folded;
}

struct short_text cell_key(struct cell cell)
{
    struct short_text key = {""};
    size_t used = 0;

    if (cell.size >= sizeof key.text)
        return key;
    for (size_t at = 0, size; at < cell.size; at += size) {
        uint32_t code_point;
        gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
        size = utf8_decode(cell.start + at, cell.size - at, &code_point);
        if (!size)
            break;
        if (size == 1 && g_ascii_isalnum(code_point) && used + 1 < sizeof key.text) {
            key.text[used++] = g_ascii_tolower((char)code_point);
            continue;
        }
        if (code_point == 0xBA) /* the ordinal sign, typed for a degree sign */
            continue;
        size_t count = g_unichar_fully_decompose(code_point, true, parts, G_N_ELEMENTS(parts));
        for (size_t i = 0; i < count; i++) {
            if (used + 4 >= sizeof key.text)
                return (struct short_text){""};
            if (g_unichar_isalnum(parts[i]) || parts[i] == '%')
                used += (size_t)g_unichar_to_utf8(g_unichar_tolower(parts[i]), key.text + used);
        }
    }
    return key;
}

bool word_is_among(const char *word, const char *words)
{
    size_t size = strlen(word);

    if (!size || strchr(word, ' '))
        return false;
    for (const char *found = strstr(words, word); found; found = strstr(found + 1, word))
        if (found[-1] == ' ' && found[size] == ' ')
            return true;
    return false;
}

struct short_text cell_quote(struct cell cell)
{
    struct short_text start = {""};

    if (cell.size)
        memcpy(start.text, cell.start, MIN(cell.size, sizeof start.text - 1));
    return text_quote(start.text);
}

bool cell_needs_guard(struct cell cell)
{
    while (cell.size && *cell.start == '\'') { /* or its own apostrophe would be taken for a guard */
        cell.start++;
        cell.size--;
    }
    return cell.size &&
           (strchr("=+-@", *cell.start) || memchr(cell.start, '\r', cell.size) || cell_trim(cell).size != cell.size);
}
