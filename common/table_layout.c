#include "common/table_layout.h"

#include "common/table_columns.h"

#include <string.h>

enum { HEAD_BYTES = 1024 * 1024, HEAD_ROWS = 500 };

/* A row, split by one delimiter, as a possible heading. */
struct candidate {
    char delimiter;
    struct row_position position;
    uint32_t line;
    size_t required_columns, columns;
    bool has_numbers; /* as "Temperature,85" has, in a preamble */
    size_t cell_count;
    bool fits_next_row;
    uint32_t rival_line; /* of the first row with wanted headings and data under it, which may be this one */
};

struct bytes layout_head(struct bytes text)
{
    size_t size = HEAD_BYTES;

    if (text.size <= size)
        return text;
    while (size && text.start[size - 1] != '\n' && text.start[size - 1] != '\r')
        size--;
    return (struct bytes){text.start, size};
}

/* Excel's "sep=;" line, which it may itself have quoted or padded with delimiters. 0 where there is none. */
static char declared_delimiter(struct bytes text)
{
    struct cell line = cell_trim((struct cell){text.start, (uint32_t)(text.size < 16 ? text.size : 16)});
    size_t at = (size_t)(line.start - text.start) + (line.size && *line.start == '"');

    if (text.size < at + 5 || strncasecmp(text.start + at, "sep=", 4) != 0)
        return 0;
    const char *delimiter = strchr(",;\t|: ~^", text.start[at + 4]);
    return *(delimiter ? delimiter : "");
}

static void count_columns(const struct reading *reading, spelling_list spellings, const struct row *row,
                          struct candidate *candidate)
{
    const struct column *columns = reading->request->columns;
    bool *is_named = NULL;

    LIST_EACH (cell, row->cells) {
        bool is_number = cell_starts_with_digit(*cell);
        const struct column *column = cell->size && !is_number ? heading_match(spellings, *cell).column : NULL;
        candidate->has_numbers |= is_number;
        if (!column)
            continue;
        if (!is_named)
            is_named = arena_array(reading->scratch, spellings.count, sizeof *is_named);
        if (is_named[column - columns])
            continue;
        is_named[column - columns] = true;
        candidate->columns++;
        candidate->required_columns += column->required;
    }
}

static int compare_headings(const struct candidate *a, const struct candidate *b)
{
    if (a->required_columns != b->required_columns)
        return COMPARE(a->required_columns, b->required_columns);
    return a->columns != b->columns ? COMPARE(a->columns, b->columns) : COMPARE(b->has_numbers, a->has_numbers);
}

static struct candidate best_row(const struct reading *reading, spelling_list spellings, struct bytes head,
                                 char delimiter)
{
    struct row_scanner *scanner = row_scanner_new(reading->scratch, (struct row_position){head, 1}, delimiter);
    struct candidate best = {.delimiter = delimiter};
    bool follows_best = false;
    bool is_comment = false;

    for (int i = 0; i < HEAD_ROWS; i++) {
        struct candidate candidate = {.delimiter = delimiter, .position = scanner->position};
        const struct row *row = row_next(scanner);
        if (!row)
            break;
        candidate.line = row->line;
        candidate.cell_count = row->cells.count;
        count_columns(reading, spellings, row, &candidate);
        if (follows_best) {
            best.fits_next_row = row->cells.count == best.cell_count;
            if (!best.rival_line && candidate.has_numbers && !best.has_numbers)
                best.rival_line = best.line;
        }
        /* A title or a comment may repeat the headings, but then no data comes before the real ones. */
        int order = compare_headings(&candidate, &best);
        bool outdoes_title =
            order == 0 && best.rival_line != best.line && (is_comment || candidate.cell_count > best.cell_count);
        follows_best = candidate.columns && (order > 0 || outdoes_title);
        if (follows_best) {
            candidate.rival_line = best.rival_line;
            best = candidate;
            is_comment = row->cells.items[0].size && *row->cells.items[0].start == '#';
        }
    }
    return best;
}

static bool is_better_split(const struct candidate *a, const struct candidate *b)
{
    if (compare_headings(a, b) != 0)
        return compare_headings(a, b) > 0;
    if ((a->cell_count > 1) != (b->cell_count > 1))
        return a->cell_count > 1;
    return a->fits_next_row && !b->fits_next_row;
}

static bool has_trailing_comma(struct bytes text)
{
    return memmem(text.start, text.size, ",\n", 2) || memmem(text.start, text.size, ",\r", 2);
}

static struct candidate best_heading(const struct reading *reading, spelling_list spellings, struct bytes text)
{
    struct bytes head = layout_head(text);
    char declared = declared_delimiter(head);

    if (declared)
        return best_row(reading, spellings, head, declared);

    /* The comma comes last, so that it is a decimal mark in a table of one column. */
    struct candidate best = best_row(reading, spellings, head, ';');
    for (const char *delimiter = "\t|,"; *delimiter; delimiter++) {
        struct candidate candidate = best_row(reading, spellings, head, *delimiter);
        if (is_better_split(&candidate, &best))
            best = candidate;
    }
    if (best.cell_count == 1 && has_trailing_comma(best.position.rest))
        best.delimiter = ',';
    return best;
}

size_t layout_count_headings(const struct reading *reading, struct bytes text)
{
    spelling_list spellings = heading_spellings(reading->scratch, reading->request->columns);
    struct candidate best = best_heading(reading, spellings, text);
    size_t count = best.columns;

    if (!count)
        return 0;
    /* A unit that fits counts too, since the degree sign may be all that tells two encodings apart. */
    const struct row *row = row_next(row_scanner_new(reading->scratch, best.position, best.delimiter));
    LIST_EACH (cell, row->cells) {
        struct heading_match match = heading_match(spellings, *cell);
        count += match.column && unit_fits(match.column, cell_of(match.unit.text));
    }
    return count;
}

char layout_delimiter(const struct reading *reading)
{
    return best_heading(reading, heading_spellings(reading->scratch, reading->request->columns), reading->text)
        .delimiter;
}

static bool refuse_headless(struct reading *reading)
{
    struct row_position start = {reading->text, 1};
    const struct row *first = row_next(row_scanner_new(reading->scratch, start, '\n'));
    struct buffer names = {.arena = reading->scratch};

    for (const struct column *column = reading->request->columns; column->name; column++)
        buffer_join(&names, ", ", column->name);
    if (!first)
        return problem_set(reading->problem, PROBLEM_INVALID,
                           "the file is empty; expected a table with headings from: %s", buffer_string(&names));
    return problem_set(reading->problem, PROBLEM_INVALID,
                       "no heading row was found; expected headings from: %s; the file starts with %s%s%s",
                       buffer_string(&names), cell_quote(row_cell(first, 0)).text,
                       reading->is_encoding_doubtful ? "; " : "",
                       reading->is_encoding_doubtful ? reading_encoding_advice(reading) : "");
}

bool layout_find(struct reading *reading)
{
    spelling_list spellings = heading_spellings(reading->scratch, reading->request->columns);
    struct candidate best = best_heading(reading, spellings, reading->text);

    if (!best.columns)
        return refuse_headless(reading);
    if (best.rival_line && best.rival_line != best.line)
        reading_note(reading, "the headings are taken from line %u; the table above it, at line %u, is left out",
                     (unsigned)best.line, (unsigned)best.rival_line);

    best.position.rest.size = reading->text.size - (size_t)(best.position.rest.start - reading->text.start);
    struct row_scanner *scanner = row_scanner_new(reading->scratch, best.position, best.delimiter);
    reading->layout.delimiter = best.delimiter;
    reading->layout.heading = row_keep(reading->scratch, row_next(scanner));
    reading->layout.body = scanner->position;
    return columns_bind(reading, spellings) && columns_take_units_row(reading, scanner);
}
