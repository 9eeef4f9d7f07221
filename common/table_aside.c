#include "common/table_aside.h"

#include "common/table_heading.h"

#include <string.h>

enum { FOOTER_MAX_ROWS = 30 };

static const char total_words[] = " total totals grandtotal subtotal sum average avg mean summe gesamt somme totale "
                                  "合計 合计 總計 总计 総計 小計 小计 平均 ";
static const char statistic_words[] = " min max minimum maximum median count n stdev stddev sd ";
static const char footer_words[] = " end eof exported generated printed created source note notes page report ";

static size_t first_filled(const struct row *row)
{
    size_t index = 0;

    while (index + 1 < row->width && !row->cells.items[index].size)
        index++;
    return index;
}

static struct short_text first_word(struct cell cell)
{
    uint32_t start = 0;

    while (start < cell.size && strchr("*-=#([< ", cell.start[start]))
        start++;
    uint32_t end = start;
    while (end < cell.size && !strchr(" :(", cell.start[end]))
        end++;
    return cell_key((struct cell){cell.start + start, end - start});
}

/* Whether a wanted column has a number or a date in the row. */
static bool has_values(const struct layout *layout, const struct row *row)
{
    LIST_EACH (source, layout->sources)
        if (source->column->type != COLUMN_TEXT && cell_starts_with_digit(row_cell(row, source->index)))
            return true;
    return false;
}

/* Whether a row without values may still be data, as in a table of text. */
static bool may_be_data(const struct layout *layout, const struct row *row)
{
    bool has_text = false;

    LIST_EACH (source, layout->sources) {
        bool is_filled = row_cell(row, source->index).size > 0;
        if (is_filled ? source->column->type != COLUMN_TEXT : !source->column->may_be_empty)
            return false;
        has_text |= is_filled;
    }
    return has_text;
}

static bool repeats(const struct layout *layout, const struct row *row, const struct row *earlier)
{
    if (!earlier->width)
        return false;
    LIST_EACH (source, layout->sources) {
        struct cell cell = row_cell(row, source->index);
        struct cell original = row_cell(earlier, source->index);
        if (cell.size != original.size || strncasecmp(cell.start, original.start, cell.size) != 0)
            return false;
    }
    return true;
}

static bool is_rule(const struct row *row)
{
    bool is_long = false;

    LIST_EACH (cell, row->cells) {
        for (uint32_t i = 0; i < cell->size; i++)
            if (!strchr("-=_+:*` ", cell->start[i]))
                return false;
        is_long |= cell->size >= 3;
    }
    return is_long;
}

/* Not "#12", which names a unit, nor a spreadsheet's "#N/A" or "#####". */
static bool is_comment(struct cell first)
{
    if (first.is_quoted || !first.size || *first.start != '#')
        return false;
    return first.size == 1 || memchr(first.start, ' ', first.size);
}

static bool has_label(const struct row *row, const char *words)
{
    struct cell label = row_cell(row, first_filled(row));
    struct cell unit;

    heading_split(label, &label, &unit);
    return word_is_among(cell_key(label).text, words);
}

/* "(12 rows)" */
static bool is_row_count(const struct row *row)
{
    if (first_filled(row) + 1 != row->width)
        return false;

    struct short_text key = cell_key(row_cell(row, first_filled(row)));
    size_t digits = strspn(key.text, DIGITS);
    return digits && word_is_among(key.text + digits, " row rows records rowsaffected rowsselected ");
}

static bool is_prose(const struct layout *layout, const struct row *row)
{
    return is_row_count(row) || (!has_values(layout, row) && !may_be_data(layout, row));
}

/* A last row of words may as well be a bad cell, unless it is set apart or starts as footers do. */
static bool opens_footer(const struct layout *layout, const struct asides *asides, const struct row *row)
{
    struct cell first = row_cell(row, first_filled(row));
    struct short_text word = first_word(first);

    return is_prose(layout, row) &&
           (is_row_count(row) || word_is_among(word.text, footer_words) || word_is_among(word.text, total_words) ||
            (row->follows_empty_row && !asides->has_gaps && memchr(first.start, ' ', first.size)));
}

static bool only_footer_follows(struct reading *reading, struct asides *asides, const struct row_scanner *scanner)
{
    if (!asides->lookahead)
        asides->lookahead = row_scanner_new(reading->scratch, scanner->position, scanner->delimiter);
    asides->lookahead->position = scanner->position;
    for (int i = 0; i < FOOTER_MAX_ROWS; i++) {
        const struct row *row = row_next(asides->lookahead);
        if (!row)
            return true;
        if (!has_label(row, total_words) && !has_label(row, statistic_words) && !is_prose(&reading->layout, row))
            return false;
    }
    return false;
}

static enum row_role role_of_totals(struct reading *reading, struct asides *asides, const struct row_scanner *scanner)
{
    const struct row *row = &scanner->row;
    const struct source *source = layout_source_at(&reading->layout, first_filled(row));
    struct short_text label = cell_quote(row_cell(row, first_filled(row)));
    bool is_text = source && source->column->type == COLUMN_TEXT;

    if (is_text && !has_values(&reading->layout, row) && may_be_data(&reading->layout, row))
        return ROW_DATA;
    if (reading->table->row_count && only_footer_follows(reading, asides, scanner)) {
        reading_note(reading, "the totals from line %u on are left out: %s", (unsigned)row->line, label.text);
        return ROW_FOOTER;
    }
    if (is_text && !has_label(row, " subtotal 小計 小计 ")) {
        asides->has_total_as_text = true;
        return ROW_DATA;
    }
    problem_record(reading->problem, PROBLEM_INVALID, NULL,
                   "line %u: %s marks a row of totals, which may only end the table; remove the row",
                   (unsigned)row->line, label.text);
    return ROW_REFUSED;
}

static enum row_role role_of_words(struct reading *reading, struct asides *asides, const struct row_scanner *scanner)
{
    const struct layout *layout = &reading->layout;
    const struct row *row = &scanner->row;
    struct cell first = row_cell(row, first_filled(row));

    if (!asides->has_total_as_text && first.size && (unsigned char)*first.start >= 'A' && has_label(row, total_words))
        return role_of_totals(reading, asides, scanner);
    if (has_values(layout, row) && !is_row_count(row))
        return ROW_DATA;
    if (repeats(layout, row, &layout->heading) || repeats(layout, row, &layout->units) || is_rule(row))
        return ROW_ASIDE;
    if (is_comment(row_cell(row, 0))) {
        asides->first_comment_line = asides->comment_count++ ? asides->first_comment_line : row->line;
        return ROW_ASIDE;
    }
    if (!reading->table->row_count || !opens_footer(layout, asides, row) ||
        !only_footer_follows(reading, asides, scanner))
        return ROW_DATA;
    reading_note(reading, "the footer from line %u on is left out: %s", (unsigned)row->line, cell_quote(first).text);
    return ROW_FOOTER;
}

enum row_role aside_role(struct reading *reading, struct asides *asides, const struct row_scanner *scanner)
{
    const struct row *row = &scanner->row;
    struct cell first = row_cell(row, first_filled(row));
    bool is_plainly_data = row->width > 1 && first.size && *first.start >= '0' && *first.start <= '9';
    enum row_role role = is_plainly_data ? ROW_DATA : role_of_words(reading, asides, scanner);

    asides->has_gaps |= role == ROW_DATA && row->follows_empty_row && reading->table->row_count;
    return role;
}

void asides_finish(struct reading *reading, const struct asides *asides)
{
    if (asides->comment_count == 1)
        reading_note(reading, "the comment on line %u is left out", (unsigned)asides->first_comment_line);
    else if (asides->comment_count)
        reading_note(reading, "%zu comments are left out, the first on line %u", asides->comment_count,
                     (unsigned)asides->first_comment_line);
}
