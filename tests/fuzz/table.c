/* Any bytes as a table. The first byte chooses the options. */
#include "promise.h"

#include "common/csv_write.h"
#include "common/table.h"

#include <math.h>

struct sample {
    const char *note;
    double value;
    timestamp at;
    int64_t row; /* so that no exported row is empty */
};
typedef LIST_OF(struct sample) sample_list;

static const struct field sample_fields[] = {
    {AS_TEXT(struct sample, note), .optional = true},
    {AS_NUMBER(struct sample, value), .optional = true},
    {AS_TIME(struct sample, at), .optional = true},
    {AS_INTEGER(struct sample, row)},
    {0},
};
static const struct shape sample_shape = {SHAPE_OF(sample)};

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static bool read_samples(struct arena *arena, struct table_request request, sample_list *samples,
                         struct problem *problem)
{
    struct column columns[] = {
        {"note", COLUMN_TEXT, WORDS("serial", "序號"), .may_be_empty = true},
        {"value", COLUMN_NUMBER, WORDS("temperature"), WORDS("°C", "c"), WORDS("°F", "f"), .may_be_empty = true},
        {"at", COLUMN_TIME, WORDS("time", "date"), .may_be_empty = true},
        {"row", COLUMN_NUMBER, WORDS("hours"), WORDS("*"), .may_be_infinite = true},
        {0},
    };
    struct table table;

    request.columns = columns;
    if (!taken_or_explained(table_read(arena, &request, &table, problem), problem))
        return false;
    require(table.row_count > 0, "a table has a row");
    for (size_t row = 0; row < table.row_count; row++) {
        struct sample sample = {columns[0].matched_name ? columns[0].texts[row] : NULL,
                                columns[1].matched_name ? columns[1].numbers[row] : NAN,
                                columns[2].matched_name ? columns[2].times[row] : NO_TIME, (int64_t)row};
        require(table.lines[row] > (row ? table.lines[row - 1] : 0), "lines ascend");
        require(!sample.note || is_utf8(sample.note), "a text is UTF-8");
        require(!isinf(sample.value), "a number is finite unless it may be infinite");
        require(!columns[3].matched_name || !isnan(columns[3].numbers[row]), "a cell is filled unless it may be empty");
        *LIST_ADD(arena, *samples) = sample;
    }
    return true;
}

static void try_input(struct arena *arena, struct bytes input)
{
    static const char *const encodings[] = {NULL, NULL, NULL, "BIG5"};
    static const char *const zones[] = {"+08:00", "Europe/Berlin", "UTC", NULL};
    struct problem problem = {0};
    sample_list samples = {0}, again = {0};
    struct buffer exported = {.arena = arena};

    if (!input.size)
        return;
    unsigned choice = (unsigned char)*input.start;
    struct table_request request = {.content = {input.start + 1, input.size - 1},
                                    .options = {encodings[choice >> 6], (choice & 3) % 3},
                                    .time_options = {choice >> 2 & 3, zones[choice >> 4 & 3]}};
    if (!read_samples(arena, request, &samples, &problem))
        return;
    struct sample last = {"end", .row = (int64_t)samples.count}; /* a last row named Total is rightly left out */
    *LIST_ADD(arena, samples) = last;
    csv_write_list(&exported, &sample_shape, &samples);
    request = (struct table_request){.content = {exported.bytes, exported.size}};
    require_same(read_samples(arena, request, &again, &problem) ? shape_list_json(arena, &sample_shape, &again)
                                                                : problem.detail,
                 shape_list_json(arena, &sample_shape, &samples), "an export of what was read is read back unchanged");
}
