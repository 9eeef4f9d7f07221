/* A datasheet's table, with one row a byte. Headings vary too much to trust, so the columns are learnt from the rows of
 * the EDID header, whose value is FF, 11111111 or 255. */
#include "edid/table_row.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_VALUE_COLUMNS = 3, MAX_ADDRESS_COLUMN = 2, MAX_CELL_LINES = 8 };

struct layout {
    char delimiter;
    size_t address_column, address_columns; /* some tables number the bytes in both decimal and hex */
    int64_t first_address;                  /* 0 or 1 */
    struct value_column {
        size_t column;
        int base;
    } values[MAX_VALUE_COLUMNS];
    size_t value_count;
    bool values_come_first; /* before the description */
};

struct values {
    int64_t items[MAX_VALUE_COLUMNS];
    bool readable, agree;
};

static int base_of_all_ones(const struct row_cells *cells, size_t column)
{
    static const int bases[] = {16, 2, 10};

    for (size_t i = 0; i < COUNT_OF(bases); i++)
        if (cells_number(cells, column, bases[i]) == UINT8_MAX)
            return bases[i];
    return 0;
}

/* From the row with this address, which is one of those that hold FF. */
static void learn_columns(struct layout *layout, const struct row_cells *cells, int64_t address)
{
    size_t column = layout->address_column + 1;

    layout->address_columns = 1 + (cells_number(cells, column, 16) == address);
    layout->value_count = 0;
    for (; column < cells->count && layout->value_count < MAX_VALUE_COLUMNS; column++) {
        int base = base_of_all_ones(cells, column);
        if (base)
            layout->values[layout->value_count++] = (struct value_column){column, base};
    }
}

static struct values values_from(const struct layout *layout, const struct row_cells *cells, size_t first_column)
{
    struct values values = {.readable = true, .agree = true};

    for (size_t i = 0; i < layout->value_count; i++) {
        size_t column = first_column + layout->values[i].column - layout->values[0].column;
        values.items[i] = cells_number(cells, column, layout->values[i].base);
        values.readable &= values.items[i] >= 0;
        values.agree &= values.items[i] == values.items[0];
    }
    values.readable &= values.items[0] <= UINT8_MAX || !values.agree;
    return values;
}

/* Between blanks, a description of any length shifts the values, and may itself have numbers in it. */
static struct values find_values(const struct layout *layout, const struct row_cells *cells)
{
    size_t start = layout->address_column + layout->address_columns;
    struct values found = {0};

    if (layout->delimiter != ' ')
        return values_from(layout, cells, layout->values[0].column);
    for (size_t i = 0; start + i < cells->count; i++) {
        struct values values = values_from(layout, cells, layout->values_come_first ? start + i : cells->count - 1 - i);
        if (values.readable && values.agree)
            return values;
        if (values.readable && !found.readable)
            found = values;
    }
    return found;
}

/* Whether the rows from `index` on are numbered as the header's are, and hold mostly FF. */
static bool learn_layout(const struct reader *reader, size_t index, struct layout *layout)
{
    struct row_cells rows[EDID_HEADER_BYTES];
    struct layout best = {0};
    size_t count = 0, rows_of_ones = 0;

    for (size_t end = index + 3 * EDID_HEADER_BYTES; count < COUNT_OF(rows); index++) {
        if (index >= end || index >= reader->lines.count)
            return false;
        cells_split(reader->lines.items[index], layout->delimiter, &rows[count]);
        int64_t address = cells_number(&rows[count], layout->address_column, 16);
        if (count == 0)
            layout->first_address = address;
        if (layout->first_address < 0 || layout->first_address > 1 ||
            (address >= 0 && address != layout->first_address + (int64_t)count))
            return false;
        count += address >= 0;
    }
    for (size_t i = 1; i + 1 < count; i++) {
        learn_columns(layout, &rows[i], layout->first_address + (int64_t)i);
        rows_of_ones += layout->value_count > 0;
        best = layout->value_count > best.value_count ? *layout : best;
    }
    if (rows_of_ones < 4)
        return false;
    *layout = best;
    layout->values_come_first = true;
    for (size_t i = 0; i < count; i++) {
        layout->values_come_first &= values_from(layout, &rows[i], best.address_column + best.address_columns).readable;
        /* Tabs that merely align the text are no columns. */
        if (layout->delimiter == '\t' && !find_values(layout, &rows[i]).readable)
            return false;
    }
    return true;
}

static bool table_starts(const struct reader *reader, size_t index, struct layout *layout)
{
    const char *line = reader->lines.items[index];

    for (const char *delimiter = "\t|;, "; *delimiter; delimiter++) {
        if (!strpbrk(line, *delimiter == ' ' ? BLANKS : (char[]){*delimiter, 0}))
            continue;
        for (size_t column = 0; column <= MAX_ADDRESS_COLUMN; column++) {
            *layout = (struct layout){.delimiter = *delimiter, .address_column = column};
            if (learn_layout(reader, index, layout))
                return true;
        }
    }
    return false;
}

static void refuse_disagreement(struct extract *extract, size_t index, const struct layout *layout,
                                struct values values)
{
    struct buffer columns = {.arena = extract->bytes.arena};

    for (size_t i = 0; i < layout->value_count; i++) {
        int base = layout->values[i].base;
        const char *name = base == 16 ? "hex" : base == 2 ? "binary" : "decimal";
        buffer_format(&columns, "%s%s gives 0x%02" PRIX64 " (%" PRId64 ")", i ? ", " : "", name,
                      (uint64_t)values.items[i], values.items[i]);
    }
    extract_fault(extract, index, "the columns of row 0x%02zX (byte %zu) disagree: %s", extract->bytes.size,
                  extract->bytes.size, buffer_string(&columns));
}

/* Yields the index of the line where it stopped. Page breaks and wrapped text are passed over. */
static size_t read_rows(const struct reader *reader, const struct layout *layout, struct extract *extract, size_t index)
{
    size_t last_row = index, unreadable_row = SIZE_MAX;
    int base = 0; /* of the addresses; known from the eleventh row */
    struct row_cells cells;
    struct layout other;

    for (; index < reader->lines.count && !extract->fault; index++) {
        int64_t size = (int64_t)extract->bytes.size, next = layout->first_address + size;
        if (size >= EDID_HEADER_BYTES && size % EDID_BLOCK_BYTES == 0 && table_starts(reader, index, &other))
            break;
        cells_split(reader->lines.items[index], layout->delimiter, &cells);
        int row_base = base ? base : cells_number(&cells, layout->address_column, 16) == next ? 16 : 10;
        int64_t address = cells_number(&cells, layout->address_column, row_base);
        if (address != next &&
            (extract_is_complete(extract) || address != layout->first_address + size % EDID_BLOCK_BYTES))
            continue;
        struct values values = find_values(layout, &cells);
        if (!values.readable) {
            if (unreadable_row == SIZE_MAX && address == next)
                unreadable_row = index;
            continue;
        }
        unreadable_row = SIZE_MAX;
        if (!values.agree)
            refuse_disagreement(extract, index, layout, values);
        extract_add(extract, (unsigned)values.items[0]);
        base = next >= 10 ? row_base : 0;
        last_row = index;
    }
    bool stops_short = extract->bytes.size % EDID_BLOCK_BYTES || !extract->bytes.size;
    if (stops_short && unreadable_row != SIZE_MAX)
        extract_fault(extract, unreadable_row, "row 0x%02zX (byte %zu) is %s; expected a byte in each column of values",
                      extract->bytes.size, extract->bytes.size, text_quote(reader->lines.items[unreadable_row]).text);
    else if (stops_short)
        extract_fault(extract, last_row, "the table has %zu bytes up to here; expected a readable row 0x%02zX next",
                      extract->bytes.size, extract->bytes.size);
    return index;
}

/* Whether the line's last quote opens a cell, as neither an inch mark nor a ditto mark does. */
static bool ends_in_quoted_cell(const char *line)
{
    const char *quote = strrchr(line, '"');

    return quote && quote > line && strchr("\t;,", quote[-1]) && !strchr("\t;,", quote[1]);
}

/* A spreadsheet quotes a cell of several lines. Its row is joined up, and empty lines keep the others' numbers. */
static text_list with_whole_rows(const struct reader *reader)
{
    text_list rows = {0};

    LIST_EACH (line, reader->lines)
        *LIST_ADD(reader->arena, rows) = *line;
    for (size_t first = 0; first < rows.count; first++) {
        if (!ends_in_quoted_cell(rows.items[first]))
            continue;
        size_t last = first + 1;
        while (last < rows.count && last - first < MAX_CELL_LINES && !strchr(rows.items[last], '"'))
            last++;
        const char *quote = last < rows.count ? strchr(rows.items[last], '"') : NULL;
        if (!quote || !strchr("\t;,", quote[1]))
            continue;
        struct buffer row = {.arena = reader->arena};
        for (size_t i = first; i <= last; i++) {
            buffer_join(&row, " ", rows.items[i]);
            rows.items[i] = "";
        }
        rows.items[first] = buffer_string(&row);
    }
    return rows;
}

void read_table(struct reader *reader)
{
    const struct reader rows = {.arena = reader->arena, .lines = with_whole_rows(reader)};
    struct layout layout;

    for (size_t index = 0; index < rows.lines.count;) {
        size_t end = table_starts(&rows, index, &layout)
                         ? read_rows(&rows, &layout, extract_start(reader, "datasheet table", index), index)
                         : index;
        index = end > index ? end : index + 1;
    }
}
