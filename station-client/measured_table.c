#include "station/measured_sheet.h"

#include "common/table_cell.h"

#include <math.h>
#include <string.h>

enum { NAME, VALUE, POSITION, UNIT, SERIAL, RESULT, DEFECT, LONG_COLUMNS };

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

    for (size_t i = SERIAL; i < LONG_COLUMNS; i++)
        if (!sheet_remark(sheet, columns[i].name, text_at(&columns[i], row)))
            return false;
    if (sheet_is_remark(name))
        return sheet_remark(sheet, name, columns[VALUE].type == COLUMN_TEXT ? text_at(&columns[VALUE], row) : json);
    json = json ? json : "null";
    return sheet_add(sheet, name, position ? arena_format(sheet->arena, "[%s,%s]", position, json) : json,
                     text_at(&columns[UNIT], row));
}

/* A row for each value. */
static bool read_long(struct sheet *sheet, struct table_request request)
{
    struct column columns[] = {
        [NAME] = {"quantity", COLUMN_TEXT, (const char *const[]){"name", "measurement", "parameter", "item", NULL},
                  .required = true},
        [VALUE] = {"value", COLUMN_TEXT, (const char *const[]){"reading", "measured", "measured_value", NULL},
                   .required = true, .may_be_empty = true},
        [POSITION] = {"position", COLUMN_TEXT, .may_be_empty = true},
        [UNIT] = {"unit", COLUMN_TEXT, (const char *const[]){"units", NULL}, .may_be_empty = true},
        [SERIAL] = {"serial", COLUMN_TEXT,
                    (const char *const[]){"serial_number", "serial_no", "sn", "dut_id", "barcode", NULL},
                    .may_be_empty = true},
        [RESULT] = {"result", COLUMN_TEXT,
                    (const char *const[]){"outcome", "status", "verdict", "pass_fail", "passed", "pass", NULL},
                    .may_be_empty = true},
        [DEFECT] = {"defect", COLUMN_TEXT, .may_be_empty = true},
        {0},
    };
    struct table table;

    request.columns = columns;
    if (!read_columns(sheet, &request, is_value_column, &table))
        return false;
    for (size_t row = 0; row < table.row_count; row++)
        if (!take_long_row(sheet, columns, row))
            return table_refuse(&table, row, sheet->problem, "%s", arena_text(sheet->arena, sheet->problem->detail));
    return true;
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

    request.columns = arena_array(sheet->arena, headings.count + 1, sizeof *request.columns);
    for (size_t i = 0; i < headings.count; i++) {
        const char **aliases = arena_array(sheet->arena, 2, sizeof *aliases);
        aliases[0] = headings.items[i];
        request.columns[i] = (struct column){sheet_name(sheet->arena, aliases[0]), COLUMN_TEXT, aliases,
                                             .required = true, .may_be_empty = true};
    }
    if (!read_columns(sheet, &request, is_measurement, &table))
        return false;
    for (const struct column *column = request.columns; column->name; column++) {
        size_t count = table.row_count;
        while (count > 1 && !json_at(sheet->arena, column, count - 1))
            count--;
        for (size_t row = 0; row < count; row++) {
            const char *json = json_at(sheet->arena, column, row);
            if (!(sheet_is_remark(column->name) ? sheet_remark(sheet, column->name, text_at(column, row))
                                                : sheet_add(sheet, column->name, json ? json : "null", NULL)))
                return false;
        }
    }
    return true;
}

/* The cells of the first line that is neither empty, a comment nor a spreadsheet's "sep=". */
static text_list first_headings(struct arena *arena, struct bytes content)
{
    char *rest, *line = strtok_r(arena_copy(arena, content.start, content.size), "\r\n", &rest);
    text_list headings = {0};

    while (line && (*line == '#' || text_starts_with(line, "sep=") || text_has_only(line, " \t,;|")))
        line = strtok_r(NULL, "\r\n", &rest);
    for (char *cell = line ? strtok_r(line, ",;\t|\"", &rest) : NULL; cell; cell = strtok_r(NULL, ",;\t|\"", &rest))
        if (*sheet_name(arena, cell))
            *LIST_ADD(arena, headings) = text_trim(arena, cell);
    return headings;
}

bool sheet_read_table(struct sheet *sheet, struct bytes content, struct table_options options)
{
    const struct table_request request = {content, options};
    text_list headings = first_headings(sheet->arena, content);
    size_t own_names = 0;

    LIST_EACH (heading, headings) {
        const char *name = sheet_name(sheet->arena, *heading);
        if (word_is_among(name, " value reading measured measured_value "))
            return read_long(sheet, request);
        own_names += strchr(name, '_') != NULL;
    }
    /* A long table may stand under a title. */
    return read_long(sheet, request) || (own_names && !sheet->entries.count && read_wide(sheet, request, headings));
}
