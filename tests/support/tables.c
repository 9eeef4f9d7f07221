#include "support/tables.h"

#include "support/test.h"

#include <iconv.h>

struct table shown_table;
struct column shown_columns[] = {
    {"unit", COLUMN_TEXT, (const char *const[]){"serial", NULL}},
    {"hours", COLUMN_NUMBER, (const char *const[]){"age", "時數", NULL}, (const char *const[]){"h", "hrs", NULL}},
    {"value", COLUMN_NUMBER, .may_be_empty = true, .may_be_infinite = true},
    {"temperature_c", COLUMN_NUMBER, (const char *const[]){"temperature", NULL}, (const char *const[]){"°C", NULL}},
    {"at", COLUMN_TIME, (const char *const[]){"time", NULL}},
    {"note", COLUMN_TEXT, .may_be_empty = true},
    {0},
};

struct bytes bytes_of(const char *text)
{
    return (struct bytes){text, strlen(text)};
}

static const char *cell_shown(const struct column *column, size_t row)
{
    if (column->type == COLUMN_TEXT)
        return column->texts[row] ? column->texts[row] : "-";
    if (column->type == COLUMN_TIME)
        return column->times[row] == NO_TIME ? "-" : arena_text(arena, timestamp_text(column->times[row]).text);
    return isnan(column->numbers[row]) ? "-" : arena_text(arena, text_exact(column->numbers[row]).text);
}

const char *table_shown(struct table_request request)
{
    struct buffer rows = {.arena = arena};
    char *exact = arena_alloc(arena, request.content.size); /* with no NUL behind it, so that ASan sees an overrun */

    request.content.start = memcpy(exact, request.content.start, request.content.size);
    request.columns = request.columns ? request.columns : shown_columns;
    problem = (struct problem){0};
    if (!table_read(arena, &request, &shown_table, &problem))
        return problem.detail;
    for (size_t row = 0; row < shown_table.row_count; row++) {
        buffer_text(&rows, row ? " /" : "");
        for (const struct column *column = request.columns; column->name; column++)
            if (column->matched_name)
                buffer_join(&rows, " ", cell_shown(column, row));
    }
    return buffer_string(&rows);
}

struct bytes encoded(const char *text, const char *encoding)
{
    iconv_t converter = iconv_open(encoding, "UTF-8");
    char *input = (char *)text;
    size_t input_left = strlen(text);
    size_t output_left = 4 * input_left + 4;
    char *start = arena_alloc(arena, output_left);
    char *output = start;

    bool is_converted = iconv(converter, &input, &input_left, &output, &output_left) != (size_t)-1;
    iconv_close(converter);
    REQUIRE(is_converted);
    return (struct bytes){start, (size_t)(output - start)};
}

void check_tables(const struct table_case *cases, size_t count, struct time_options options)
{
    for (size_t i = 0; i < count; i++) {
        const char *found = SHOWN(cases[i].content, .time_options = options);
        CHECK_THAT(text_equal(found, cases[i].wanted), "%s gave [%s], not [%s]", text_quote(cases[i].content).text,
                   found, cases[i].wanted);
    }
}

void check_tables_refused(const struct table_case *cases, size_t count, struct time_options options)
{
    for (size_t i = 0; i < count; i++) {
        const char *found = SHOWN(cases[i].content, .time_options = options);
        CHECK_THAT(problem.kind && strstr(found, cases[i].wanted), "%s gave [%s], not a problem with [%s]",
                   text_quote(cases[i].content).text, found, cases[i].wanted);
    }
}
