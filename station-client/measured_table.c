#include "station/measured_sheet.h"

#include "common/table_cell.h"

#include <math.h>
#include <string.h>

enum { NAME, VALUE, POSITION, UNIT, FIRST_REMARK };

#define DELIMITERS ",;\t|\""
#define VALUE_HEADINGS " value reading measured measured_value "

/* A date, a version or NaN is not, and goes to the server as the text that it is. */
static bool looks_numeric(const char *text)
{
    struct short_text folded = cell_fold(cell_of(text));
    const char *digits = folded.text + (*folded.text == '-' || *folded.text == '+');
    size_t mantissa = strspn(digits, DIGITS ".,' ");
    const char *point = strchr(digits, '.');

    return strpbrk(digits, DIGITS) && !(point && strchr(point + 1, '.')) &&
           (!digits[mantissa] ||
            (mantissa && digits[mantissa] == 'e' && text_has_only(digits + mantissa + 1, DIGITS "+-")));
}

/* Reads the table twice: as text, and then with those columns as numbers that hold nothing else. */
static bool read_columns(struct sheet *sheet, const struct table_request *request,
                         bool (*may_be_number)(size_t index, const char *name), struct table *table)
{
    if (!table_read(sheet->arena, request, table, sheet->problem))
        return false;
    for (struct column *column = request->columns; column->name; column++) {
        bool is_numeric = column->matched_name && may_be_number((size_t)(column - request->columns), column->name);
        for (size_t row = 0; is_numeric && row < table->row_count; row++)
            is_numeric = !column->texts[row] || looks_numeric(column->texts[row]);
        column->type = is_numeric ? COLUMN_NUMBER : COLUMN_TEXT;
    }
    return table_read(sheet->arena, request, table, sheet->problem);
}

static const char *text_at(const struct column *column, size_t row)
{
    return column->matched_name && column->type == COLUMN_TEXT ? column->texts[row] : NULL;
}

/* NULL for an empty cell. */
static const char *json_at(struct arena *arena, const struct column *column, size_t row)
{
    const char *text = text_at(column, row);
    double number = column->matched_name && column->type == COLUMN_NUMBER ? column->numbers[row] : NAN;

    if (text && !text_to_number(text, &number))
        return sheet_json_text(arena, text);
    return isnan(number) ? NULL : arena_text(arena, text_exact(number).text);
}

static bool is_value_column(size_t index, const char *name)
{
    (void)name;
    return index == VALUE || index == POSITION;
}

static bool take_long_row(struct sheet *sheet, const struct column *columns, size_t row)
{
    const char *name = sheet_name(sheet->arena, columns[NAME].texts[row]);
    const char *json = json_at(sheet->arena, &columns[VALUE], row),
               *position = json_at(sheet->arena, &columns[POSITION], row);

    for (size_t i = FIRST_REMARK; columns[i].name; i++)
        if (!sheet_remark(sheet, columns[i].name, text_at(&columns[i], row)))
            return false;
    if (!json && strpbrk(columns[NAME].texts[row], ":=")) /* one for take_margins */
        return true;
    if (sheet_is_remark(name))
        return sheet_remark(sheet, name, columns[VALUE].type == COLUMN_TEXT ? text_at(&columns[VALUE], row) : json);
    json = json ? json : "null";
    return sheet_add(sheet, name, position ? arena_format(sheet->arena, "[%s,%s]", position, json) : json,
                     text_at(&columns[UNIT], row));
}

static struct column column_headed(struct arena *arena, const char *heading)
{
    const char **aliases = arena_array(arena, 2, sizeof *aliases);

    aliases[0] = heading;
    return (struct column){sheet_name(arena, heading), COLUMN_TEXT, aliases, .required = true, .may_be_empty = true};
}

/* The cells that are not empty. */
static text_list cells_of(struct arena *arena, char *line, const char *delimiters)
{
    text_list cells = {0};
    char *rest;

    for (char *cell = strtok_r(line, delimiters, &rest); cell; cell = strtok_r(NULL, delimiters, &rest))
        if (*sheet_name(arena, cell))
            *LIST_ADD(arena, cells) = text_trim(arena, cell);
    return cells;
}

/* "Result: FAIL" above or below the table, which the table's reader passes over. */
static bool take_margins(struct sheet *sheet, const struct table_request *request, const struct table *table)
{
    const char *rest;

    if (!table_as_text(sheet->arena, request, &rest, sheet->problem))
        return false;
    for (uint32_t number = 1; *rest; number++) {
        size_t length = strcspn(rest, "\r\n");
        bool is_margin = number < table->lines[0] || number > table->lines[table->row_count - 1] ||
                         strcspn(rest, DELIMITERS) >= length;
        text_list cells = is_margin ? cells_of(sheet->arena, arena_copy(sheet->arena, rest, length), DELIMITERS ":=")
                                    : (text_list){0};
        LIST_EACH (cell, cells)
            is_margin &= !word_is_among(sheet_name(sheet->arena, *cell), VALUE_HEADINGS);
        for (size_t i = 0; is_margin && i + 1 < cells.count; i += 2) {
            const char *name = sheet_name(sheet->arena, cells.items[i]);
            if (sheet_is_remark(name) && !sheet_remark(sheet, name, cells.items[i + 1]))
                return false;
        }
        rest += length + (rest[length] != '\0') + text_starts_with(rest + length, "\r\n");
    }
    return true;
}

/* A row for each value. */
static bool read_long(struct sheet *sheet, struct table_request request)
{
    struct column own[] = {
        [NAME] = {"quantity", COLUMN_TEXT, (const char *const[]){"name", "measurement", "parameter", "item", NULL},
                  .required = true},
        [VALUE] = {"value", COLUMN_TEXT, (const char *const[]){"reading", "measured", "measured_value", NULL},
                   .required = true, .may_be_empty = true},
        [POSITION] = {"position", COLUMN_TEXT, .may_be_empty = true},
        [UNIT] = {"unit", COLUMN_TEXT, (const char *const[]){"units", NULL}, .may_be_empty = true},
        {0},
    };
    size_t count = FIRST_REMARK;
    struct table table;

    request.columns = own;
    if (!table_read(sheet->arena, &request, &table, sheet->problem))
        return false;
    request.columns =
        memcpy(arena_array(sheet->arena, count + table.ignored_headings.count + 1, sizeof *own), own, sizeof own);
    LIST_EACH (heading, table.ignored_headings)
        if (sheet_is_remark(sheet_name(sheet->arena, *heading)))
            request.columns[count++] = column_headed(sheet->arena, *heading);
    if (!read_columns(sheet, &request, is_value_column, &table))
        return false;
    for (size_t row = 0; row < table.row_count; row++)
        if (!take_long_row(sheet, request.columns, row))
            return table_refuse(&table, row, sheet->problem, "%s", arena_text(sheet->arena, sheet->problem->detail));
    return take_margins(sheet, &request, &table);
}

static bool is_measurement(size_t index, const char *name)
{
    (void)index;
    return !sheet_is_remark(name);
}

/* A column for each quantity, with its points down the rows. */
static bool read_wide(struct sheet *sheet, struct table_request request, text_list headings)
{
    struct table table;
    bool has_evidence = false;

    request.columns = arena_array(sheet->arena, headings.count + 1, sizeof *request.columns);
    for (size_t i = 0; i < headings.count; i++)
        request.columns[i] = column_headed(sheet->arena, headings.items[i]);
    if (!read_columns(sheet, &request, is_measurement, &table))
        return false;
    for (const struct column *column = request.columns; column->name; column++) {
        size_t count = table.row_count;
        has_evidence |= column->type == COLUMN_NUMBER || sheet_is_remark(column->name);
        while (count > 1 && !json_at(sheet->arena, column, count - 1))
            count--;
        for (size_t row = 0; row < count; row++) {
            const char *json = json_at(sheet->arena, column, row);
            if (!(sheet_is_remark(column->name) ? sheet_remark(sheet, column->name, text_at(column, row))
                                                : sheet_add(sheet, column->name, json ? json : "null", NULL)))
                return false;
        }
    }
    /* Any two lines of a log would be a table. */
    return has_evidence || problem_set(sheet->problem, PROBLEM_INVALID, "it is neither JSON nor a table with a number");
}

/* The cells of the first line that is neither empty, a comment nor a spreadsheet's "sep=". */
static text_list first_headings(struct arena *arena, const char *text)
{
    char *rest, *line = strtok_r(arena_text(arena, text), "\r\n", &rest);

    while (line && (*line == '#' || text_starts_with(line, "sep=") || text_has_only(line, " \t,;|")))
        line = strtok_r(NULL, "\r\n", &rest);
    return line ? cells_of(arena, line, DELIMITERS) : (text_list){0};
}

bool sheet_read_table(struct sheet *sheet, struct bytes content, struct table_options options)
{
    const struct table_request request = {content, options, .columns = (struct column[]){{0}}};
    size_t own_names = 0;
    const char *text;

    if (!table_as_text(sheet->arena, &request, &text, sheet->problem))
        return false;
    text_list headings = first_headings(sheet->arena, text);
    LIST_EACH (heading, headings) {
        const char *name = sheet_name(sheet->arena, *heading);
        if (word_is_among(name, VALUE_HEADINGS))
            return read_long(sheet, request);
        own_names += strchr(name, '_') != NULL;
    }
    /* A long table may stand under a title. */
    return read_long(sheet, request) || (own_names && !sheet->entries.count && read_wide(sheet, request, headings));
}
