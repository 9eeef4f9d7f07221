#include "common/table.h"

#include "common/table_aside.h"
#include "common/table_decode.h"
#include "common/table_layout.h"
#include "common/table_number.h"
#include "common/table_plain.h"
#include "common/table_text.h"
#include "common/table_time.h"

struct body {
    struct number_reader numbers;
    struct time_reader times;
    struct text_reader texts;
    uint32_t *lines;
    size_t capacity;
};

static void resize_columns(struct reading *reading, struct body *body, size_t capacity)
{
    body->capacity = capacity;
    reading->table->lines = body->lines = arena_resize(reading->arena, body->lines, capacity * sizeof *body->lines);
    LIST_EACH (source, reading->layout.sources) {
        struct column *column = source->column;
        if (column->type == COLUMN_NUMBER)
            column->numbers = arena_resize(reading->arena, column->numbers, capacity * sizeof *column->numbers);
        else if (column->type == COLUMN_TIME)
            column->times = arena_resize(reading->arena, column->times, capacity * sizeof *column->times);
        else
            column->texts = arena_resize(reading->arena, column->texts, capacity * sizeof *column->texts);
    }
}

static bool refuse_size(struct reading *reading, uint32_t line, int limit, const char *what)
{
    return problem_set(reading->problem, PROBLEM_TOO_LARGE, "line %u: more than the limit of %s %s", (unsigned)line,
                       text_grouped(limit, 0).text, what);
}

static bool check_row(struct reading *reading, const struct row *row)
{
    const struct layout *layout = &reading->layout;

    if (row->fault == ROW_TOO_WIDE)
        return refuse_size(reading, row->line, TABLE_MAX_COLUMNS, "columns");
    if (row->fault == ROW_CELL_TOO_LONG)
        return refuse_size(reading, row->line, TABLE_MAX_CELL_BYTES, "bytes in a cell");
    if (row->fault == ROW_OPEN_QUOTE)
        return refuse_line(reading, row->line,
                           "a cell opens a quote and does not close it; a quote within a quoted cell is written twice");
    if (row->width > layout->heading.width)
        return refuse_line(reading, row->line, "the row has %zu cells but the heading has %zu, so %s is in no column%s",
                           row->width, layout->heading.width, cell_quote(row_cell(row, row->width - 1)).text,
                           layout->delimiter == ','
                               ? "; a cell with a comma in it, such as a decimal comma, needs quotes around it"
                               : "");
    return true;
}

static bool add_row(struct reading *reading, struct body *body, const struct row *row)
{
    size_t at = reading->table->row_count;

    if (at == TABLE_MAX_ROWS)
        return refuse_size(reading, row->line, TABLE_MAX_ROWS, "rows");
    if (at == body->capacity) /* pages that are never written cost nothing */
        resize_columns(reading, body, at > TABLE_MAX_ROWS / 4 ? TABLE_MAX_ROWS : at ? 4 * at : 256);
    LIST_EACH (source, reading->layout.sources) {
        struct column *column = source->column;
        struct cell cell = row_cell(row, source->index);
        bool is_read;
        if (source->index >= row->cells.count && !column->may_be_empty)
            return refuse_line(reading, row->line, "the row has only %zu cell%s and ends before the column %s",
                               row->cells.count, text_plural((int64_t)row->cells.count), column->matched_name);
        if (column->type == COLUMN_NUMBER)
            is_read = number_read(reading, &body->numbers, source, row->line, cell, &column->numbers[at]);
        else if (column->type == COLUMN_TIME)
            is_read = time_read(reading, &body->times, source, row, &column->times[at]);
        else
            is_read = text_read(reading, &body->texts, source, row->line, cell, &column->texts[at]);
        if (!is_read)
            return false;
    }
    body->lines[reading->table->row_count++] = row->line;
    return true;
}

static bool read_rows(struct reading *reading, struct body *body)
{
    struct row_scanner *scanner = row_scanner_new(reading->scratch, reading->layout.body, reading->layout.delimiter);
    struct column **plain = plain_columns(reading);
    struct asides asides = {0};

    reading->table->row_count = body->times.repeated.count = 0;
    for (const struct row *row = row_next(scanner); row; row = row_next(scanner)) {
        enum row_role role = row->fault > ROW_OPEN_QUOTE ? ROW_DATA : aside_role(reading, &asides, scanner);
        if (role == ROW_FOOTER)
            break;
        if (role == ROW_REFUSED || (role == ROW_DATA && !(check_row(reading, row) && add_row(reading, body, row))))
            return false;
        if (plain)
            plain_rows_read(reading, plain, body->numbers.mark, &scanner->position, body->lines, body->capacity);
    }
    asides_finish(reading, &asides);
    return reading->table->row_count ||
           problem_set(reading->problem, PROBLEM_INVALID, "the table has no rows under its heading on line %u",
                       (unsigned)reading->layout.heading.line);
}

static bool read_body(struct reading *reading)
{
    struct body body = {.numbers = number_reader_new(reading)};
    text_list *notes = &reading->table->notes;

    if (!check_row(reading, &reading->layout.heading) || !time_reader_open(reading, &body.times) ||
        !read_rows(reading, &body) || !numbers_settle(reading, &body.numbers) ||
        !times_settle_order(reading, &body.times))
        return false;
    if (body.numbers.has_doubt || body.times.has_doubt) {
        size_t note_count = notes->count;
        if (!read_rows(reading, &body))
            return false;
        notes->count = note_count; /* the second pass made the same ones */
    }
    if (body.texts.rests_on_guess)
        reading_note(reading, "the text is read as %s; if it looks wrong, give %s", reading->guessed_encoding,
                     reading_hint(reading, "encoding", "NAME"));
    resize_columns(reading, &body, reading->table->row_count);
    return times_settle_repeated(reading, &body.times);
}

bool table_read(struct arena *arena, const struct table_request *request, struct table *table, struct problem *problem)
{
    struct reading reading = {arena, arena_new(), request, table, problem};

    *table = (struct table){0};
    for (struct column *column = request->columns; column->name; column++) {
        column->matched_name = column->matched_unit = NULL;
        column->is_in_other_unit = false;
        column->texts = NULL;
        column->numbers = NULL;
        column->times = NULL;
    }
    bool is_read = table_decode(&reading) && layout_find(&reading) && read_body(&reading);
    arena_free(reading.scratch);
    return is_read;
}

bool table_as_text(struct arena *arena, const struct table_request *request, const char **text, struct problem *problem)
{
    struct reading reading = {arena, arena, request, &(struct table){0}, problem};

    if (!table_decode(&reading))
        return false;
    *text = arena_copy(arena, reading.text.start, reading.text.size);
    return true;
}
