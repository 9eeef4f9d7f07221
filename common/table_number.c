#include "common/table_number.h"

#include "common/table_heading.h"
#include "common/table_plain.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct number_reader number_reader_new(const struct reading *reading)
{
    return (struct number_reader){
        .mark = reading->request->options.decimal,
        .presumes_point = reading->layout.delimiter == ',' || reading->layout.heading.cells.count == 1,
    };
}

static size_t copy_digits(const char **text, char **plain)
{
    size_t count = strspn(*text, DIGITS);

    memcpy(*plain, *text, count);
    *text += count;
    *plain += count;
    return count;
}

/* Groups of three, or of two before the last as in India, behind one kind of mark. */
static bool copy_groups(const char **text, char **plain, char mark)
{
    size_t before_last = 0;
    size_t last = 0;

    while (**text == mark && strspn(*text + 1, DIGITS)) {
        if (last && ((last != 3 && (last != 2 || mark != ',')) || (before_last && before_last != last)))
            return false;
        before_last = last;
        ++*text;
        last = copy_digits(text, plain);
    }
    return last == 3;
}

/* Folded text as a number with this decimal mark, followed at most by one of the column's units. NAN if it is none. */
static double read_as(const char *text, enum decimal_mark mark, const struct column *column)
{
    struct short_text copy = {""};
    char *plain = copy.text;
    bool is_grouped = false;

    if (*text == '-' || *text == '+')
        *plain++ = *text++;
    bool may_be_grouped = *text != '0';
    size_t digits = copy_digits(&text, &plain);
    if (digits && *text && strchr(mark == DECIMAL_POINT ? ", '" : ". '", *text) && strspn(text + 1, DIGITS)) {
        if (!may_be_grouped || digits > 3 || !copy_groups(&text, &plain, *text))
            return NAN;
        is_grouped = true;
    }
    if (*text == (mark == DECIMAL_POINT ? '.' : ',')) {
        text++;
        *plain++ = '.';
        digits += copy_digits(&text, &plain);
    }
    if (*text == 'e' && !is_grouped && strspn(text + 1 + (text[1] == '-' || text[1] == '+'), DIGITS)) {
        *plain++ = *text++;
        if (*text == '-' || *text == '+')
            *plain++ = *text++;
        copy_digits(&text, &plain);
    }
    text += strspn(text, " ");
    if (!digits || (*text && (strchr(".,'+-<>?", *text) || !unit_is_listed(column, cell_of(text)))))
        return NAN;
    double number = strtod(copy.text, NULL);
    return isfinite(number) ? number : NAN;
}

static bool read_infinity(const char *text, double *number)
{
    *number = *text == '-' ? -INFINITY : INFINITY;
    return word_is_among(text + (*text == '-' || *text == '+'), " inf infinity ∞ ");
}

static const char *mark_name(enum decimal_mark mark)
{
    return mark == DECIMAL_POINT ? "point" : "comma";
}

static bool refuse_other_mark(struct reading *reading, const struct number_reader *reader, const struct source *source,
                              uint32_t line, struct cell cell)
{
    if (!reader->clue_line)
        return refuse_cell(reading, line, source, cell, "; expected a number with a decimal %s, as %s says",
                           mark_name(reader->mark), reading_hint(reading, "decimal", mark_name(reader->mark)));
    return refuse_cell(
        reading, line, source, cell,
        ", but %s on line %u shows a decimal %s; write all numbers one way, or give %s if they are", reader->clue.text,
        (unsigned)reader->clue_line, mark_name(reader->mark),
        reading_hint(reading, "decimal", mark_name(reader->mark == DECIMAL_POINT ? DECIMAL_COMMA : DECIMAL_POINT)));
}

static bool read_any(struct reading *reading, struct number_reader *reader, const struct source *source, uint32_t line,
                     struct cell cell, double *number)
{
    struct short_text folded = cell_fold(cell);
    const char *text = folded.text + (*folded.text == '\'');

    if (source->column->may_be_infinite && read_infinity(text, number))
        return true;
    if (reader->mark && !isnan(*number = read_as(text, reader->mark, source->column)))
        return true;

    double with_point = read_as(text, DECIMAL_POINT, source->column);
    double with_comma = read_as(text, DECIMAL_COMMA, source->column);
    if (isnan(with_point) && isnan(with_comma))
        return refuse_cell(reading, line, source, cell, "; expected a number");
    if (reader->mark)
        return refuse_other_mark(reading, reader, source, line, cell);

    *number = isnan(with_point) ? with_comma : with_point;
    if (with_point == with_comma)
        return true;
    if (isnan(with_point) || isnan(with_comma) || (reader->presumes_point && strchr(text, '.'))) {
        reader->mark = isnan(with_point) ? DECIMAL_COMMA : DECIMAL_POINT;
        reader->clue_line = line;
        reader->clue = cell_quote(cell);
    } else if (!reader->has_doubt) {
        reader->has_doubt = true;
        problem_record(&reader->doubt, PROBLEM_INVALID, NULL,
                       "line %u: %s is %s, which is ambiguous: give %s if it means %s, or %s if it means %s",
                       (unsigned)line, source->column->matched_name, cell_quote(cell).text,
                       reading_hint(reading, "decimal", "point"), text_exact(with_point).text,
                       reading_hint(reading, "decimal", "comma"), text_exact(with_comma).text);
    }
    return true;
}

bool number_read(struct reading *reading, struct number_reader *reader, const struct source *source, uint32_t line,
                 struct cell cell, double *number)
{
    if (plain_number_read(cell.start, cell.start + cell.size, reader->mark, number) == cell.start + cell.size)
        return true;
    if (source->column->may_be_empty && (!cell.size || cell_is_not_available(cell))) {
        *number = NAN;
        return true;
    }
    return read_any(reading, reader, source, line, cell, number);
}

bool numbers_settle(struct reading *reading, const struct number_reader *reader)
{
    if (!reader->has_doubt || reader->mark)
        return true;
    *reading->problem = reader->doubt;
    return false;
}
