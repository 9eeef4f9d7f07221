#include "common/table_columns.h"

#include <string.h>

static const char *joined(struct arena *arena, const char *const *names)
{
    struct buffer text = {.arena = arena};

    for (; names && *names; names++)
        buffer_join(&text, ", ", *names);
    return buffer_string(&text);
}

static const char *encoding_advice_for(const struct reading *reading, const struct row *row)
{
    LIST_EACH (cell, row->cells)
        if (reading->is_encoding_doubtful && !cell_is_ascii(*cell))
            return arena_format(reading->scratch, "; %s", reading_encoding_advice(reading));
    return "";
}

/* "Time (UTC+8)" gives the zone. Other brackets after a time show its form, or say that it is local. */
static bool take_time_unit(struct reading *reading, struct source *source, const char *unit)
{
    struct problem ignored;
    const struct time_zone *zone = time_zone_open(reading->scratch, unit, &ignored);
    struct short_text key = cell_key(cell_of(unit));

    source->zone = zone ? zone : source->zone;
    return zone || text_starts_with(key.text, "local") || strstr(key.text, "yy") || strstr(key.text, "hmm");
}

static bool take_unit(struct reading *reading, const struct row *row, struct source *source, struct cell unit)
{
    struct column *column = source->column;

    if (!*cell_key(unit).text)
        return true;
    column->is_in_other_unit |= !column->matched_unit && unit_is_other(column, unit);
    column->matched_unit = arena_copy(reading->arena, unit.start, unit.size);
    if ((column->type == COLUMN_TIME && take_time_unit(reading, source, column->matched_unit)) ||
        unit_fits(column, unit))
        return true;
    const char *expected = column->type == COLUMN_TIME ? "a time zone such as UTC+8, or none" : "no unit";
    return refuse_line(reading, row->line, "the column %s is in %s; expected %s%s", cell_quote(source->heading).text,
                       cell_quote(unit).text,
                       column->units ? joined(reading->scratch, units_in_force(column)) : expected,
                       encoding_advice_for(reading, row));
}

static size_t find_heading(const struct row *heading, const char *keys)
{
    for (size_t i = 0; i < heading->width; i++) {
        struct cell name = heading->cells.items[i];
        struct cell unit;
        heading_split(name, &name, &unit);
        if (word_is_among(cell_key(name).text, keys))
            return i;
    }
    return NO_CELL;
}

/* Loggers give the date and the time of day a column each. They go together unless another column wants one. */
static void pair_date_and_clock(const struct row *heading, struct heading_match *matches, struct source *source)
{
    size_t date = find_heading(heading, " date datum 日期 日付 ");
    size_t clock = find_heading(heading, " time zeit uhrzeit 時間 时间 時刻 ");

    if (date == NO_CELL || clock == NO_CELL)
        return;
    if (!matches[clock].column && matches[date].column == source->column)
        matches[clock] = matches[date];
    if (matches[clock].column == source->column && (!matches[date].column || matches[date].column == source->column)) {
        matches[date].column = NULL;
        source->index = clock;
        source->date_index = date;
    }
}

static bool refuse_missing(struct reading *reading, const struct column *column)
{
    const struct row *heading = &reading->layout.heading;
    struct buffer found = {.arena = reading->scratch};
    const char *aliases = joined(reading->scratch, column->aliases);

    for (size_t i = 0; i < heading->width && found.size < 200; i++)
        buffer_join(&found, ", ", cell_quote(heading->cells.items[i]).text);
    return refuse_line(reading, heading->line, "there is no column %s%s among the headings %s%s", column->name,
                       *aliases ? arena_format(reading->scratch, " (or %.200s)", aliases) : "", buffer_string(&found),
                       encoding_advice_for(reading, heading));
}

static bool bind_column(struct reading *reading, struct heading_match *matches, struct column *column)
{
    const struct row *heading = &reading->layout.heading;
    struct source source = {.column = column, .index = NO_CELL, .date_index = NO_CELL};
    bool has_own_name = false;
    size_t chosen = NO_CELL;

    if (column->type == COLUMN_TIME)
        pair_date_and_clock(heading, matches, &source);
    for (size_t i = 0; i < heading->width; i++)
        has_own_name |= matches[i].column == column && matches[i].name == column->name;
    for (size_t i = 0; i < heading->width; i++) {
        if (matches[i].column != column || (has_own_name && matches[i].name != column->name))
            continue;
        if (chosen != NO_CELL)
            return refuse_line(reading, heading->line, "the columns %s and %s both give %s; remove or rename one",
                               cell_quote(heading->cells.items[chosen]).text, cell_quote(heading->cells.items[i]).text,
                               column->name);
        chosen = i;
    }
    if (chosen == NO_CELL)
        return !column->required || refuse_missing(reading, column);

    source.date_index = chosen == source.index ? source.date_index : NO_CELL;
    source.index = chosen;
    source.heading = heading->cells.items[chosen];
    column->matched_name = matches[chosen].name;
    if (!take_unit(reading, heading, &source, cell_of(matches[chosen].unit.text)))
        return false;
    *LIST_ADD(reading->scratch, reading->layout.sources) = source;
    return true;
}

bool columns_bind(struct reading *reading, spelling_list spellings)
{
    const struct row *heading = &reading->layout.heading;
    struct heading_match *matches = arena_array(reading->scratch, heading->width, sizeof *matches);

    for (size_t i = 0; i < heading->width; i++)
        matches[i] = heading_match(spellings, heading->cells.items[i]);
    for (struct column *column = reading->request->columns; column->name; column++)
        if (!bind_column(reading, matches, column))
            return false;
    for (size_t i = 0; i < heading->width; i++) {
        struct cell cell = heading->cells.items[i];
        if (cell.size && !layout_source_at(&reading->layout, i))
            *LIST_ADD(reading->arena, reading->table->ignored_headings) =
                arena_copy(reading->arena, cell.start, cell.size);
    }
    return true;
}

static struct cell without_brackets(struct cell cell)
{
    struct cell name, unit;

    return heading_split(cell, &name, &unit) && !name.size ? unit : cell;
}

static bool is_unit(const struct column *column, struct cell cell)
{
    static const char common_units[] = " h hr hrs hour hours s sec seconds ms min minutes d day days weeks years "
                                       "cycles km c degc f degf k v kv mv ma % %rh rh pcs cdm2 nits lm lx utc ";
    struct cell unit = without_brackets(cell);
    struct short_text key = cell_key(unit);

    return unit.size != cell.size || unit_is_listed(column, unit) || word_is_among(key.text, common_units) ||
           (column->type == COLUMN_TIME && strstr(key.text, "yy"));
}

/* A row of dashes says that no column has a unit. */
static bool has_only_dashes(const struct row *row)
{
    LIST_EACH (cell, row->cells)
        if (cell->size && !text_equal(cell_fold(*cell).text, "-"))
            return false;
    return true;
}

/* One cell must be a unit beyond doubt, so that a first row of bad values is refused and not dropped. */
static bool is_units_row(const struct layout *layout, const struct row *row)
{
    bool has_unit = false;

    LIST_EACH (source, layout->sources) {
        struct cell cell = row_cell(row, source->index);
        struct cell unit = without_brackets(cell);
        bool is_dimensionless = unit.size == 1 && *unit.start == '1' && cell.size > 1; /* [1] */
        if (source->column->type == COLUMN_TEXT)
            continue;
        if (cell_starts_with_digit(unit) && !is_dimensionless)
            return false;
        has_unit |= is_unit(source->column, cell);
    }
    return has_unit || has_only_dashes(row);
}

bool columns_take_units_row(struct reading *reading, struct row_scanner *scanner)
{
    struct layout *layout = &reading->layout;
    const struct row *row = row_next(scanner);

    if (!row || row->fault || !is_units_row(layout, row))
        return true;
    LIST_EACH (source, layout->sources)
        if (source->column->type != COLUMN_TEXT &&
            !take_unit(reading, row, source, without_brackets(row_cell(row, source->index))))
            return false;
    layout->units = row_keep(reading->scratch, row);
    layout->body = scanner->position;
    return true;
}
