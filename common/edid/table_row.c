#include "edid/table_row.h"

#include <ctype.h>
#include <string.h>

static struct row_cell trimmed(const char *start, const char *end)
{
    while (start < end && strchr(BLANKS "\"'", *start))
        start++;
    while (start < end && strchr(BLANKS "\"'", end[-1]))
        end--;
    return (struct row_cell){start, (size_t)(end - start)};
}

static const char *end_of_word(const char *text)
{
    /* Binary is often printed in two halves. */
    if (count_of(text, "01") == 4 && text[4] == ' ' && count_of(text + 5, "01") == 4 && strchr(BLANKS, text[9]))
        return text + 9;
    while (!strchr(BLANKS, *text))
        text++;
    return text;
}

static const char *end_of_cell(const char *text, char delimiter)
{
    const char *quote = *text == '"' ? strchr(text + 1, '"') : NULL;

    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return strchrnul(quote ? quote : text, delimiter);
}

void cells_split(const char *line, char delimiter, struct row_cells *cells)
{
    for (cells->count = 0; *line && cells->count < ROW_MAX_CELLS;) {
        const char *end = delimiter == ' ' ? end_of_word(line) : end_of_cell(line, delimiter);
        cells->items[cells->count++] = trimmed(line, end);
        line = delimiter == ' ' ? skip_blanks(end) : end + (*end != 0);
    }
}

int64_t cells_number(const struct row_cells *cells, size_t column, int base)
{
    char digits[12];
    size_t length = 0;

    if (column >= cells->count || cells->items[column].length == 0 || cells->items[column].length > sizeof digits)
        return -1;
    struct row_cell cell = cells->items[column];
    int last = tolower((unsigned char)cell.text[cell.length - 1]);
    size_t start = cell.length > 2 && base != 10 && after_prefix(cell.text, base == 16 ? "0x" : "0b") ? 2 : 0;
    size_t end = cell.length - (base == 16 ? last == 'h' || last == ':' : base == 2 && last == 'b');

    for (size_t i = start; i < end; i++)
        if (base != 2 || !strchr(" _", cell.text[i]))
            digits[length++] = cell.text[i];
    /* 0B and 1B are hex. */
    return base == 2 && last == 'b' && length < 8 ? -1 : digits_value(digits, length, base);
}
