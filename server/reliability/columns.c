#include "reliability/columns.h"

#include <math.h>

#define LEAST_KELVIN 230.0

static const char *const temperature_aliases[] = {"temperature", "temp", "ambient", "ta", NULL};
static const char *const temperature_units[] = {"c", "degc", "celsius", NULL};
static const char *const humidity_aliases[] = {"humidity", "rh", "relative_humidity", NULL};
static const char *const humidity_units[] = {"%", "pct", "percent", "rh", NULL};
static const char *const voltage_aliases[] = {"volts", "volt", NULL};
static const char *const voltage_units[] = {"v", "kv", "mv", NULL};
static const char *const hours_aliases[] = {"hour", "hrs", "time", "age", "elapsed", "elapsed_time", "test_time", NULL};
static const char *const hours_units[] = {"h", "hr", "hrs", "hour", "hours", NULL};
static const char *const luminance_aliases[] = {"brightness", "luminosity", "lum", "nits", "flux", NULL};
static const char *const luminance_units[] = {"cd_m2", "nit", "nits", "*", NULL};

struct column stress_column(enum stress stress)
{
    static const char *const *const aliases[] = {temperature_aliases, humidity_aliases, voltage_aliases};
    static const char *const *const units[] = {temperature_units, humidity_units, voltage_units};

    return (struct column){stress_names[stress], COLUMN_NUMBER, aliases[stress], units[stress], .may_be_empty = true};
}

struct column hours_column(void)
{
    return (struct column){"hours", COLUMN_NUMBER, hours_aliases, hours_units};
}

struct column luminance_column(void)
{
    return (struct column){"luminance", COLUMN_NUMBER, luminance_aliases, luminance_units};
}

bool columns_read(struct arena *arena, struct table_request source, struct column *columns, struct table *table,
                  text_list *notes, struct problem *problem)
{
    struct buffer ignored = {.arena = arena};

    source.columns = columns;
    if (!table_read(arena, &source, table, problem))
        return false;
    LIST_EACH (heading, table->ignored_headings)
        buffer_join(&ignored, ", ", text_quote(*heading).text);
    if (ignored.size)
        *LIST_ADD(arena, *notes) = arena_format(arena, "Columns that were not used: %s.", ignored.bytes);
    LIST_EACH (note, table->notes)
        *LIST_ADD(arena, *notes) = *note;
    return true;
}

bool column_check_range(const struct table *table, const struct column *column, double least, double most,
                        const char *expected, struct problem *problem)
{
    for (size_t row = 0; column->matched_name && row < table->row_count; row++)
        if (column->numbers[row] < least || column->numbers[row] > most)
            return table_refuse(table, row, problem, "%s is %s; expected %s", column->matched_name,
                                text_exact(column->numbers[row]).text, expected);
    return true;
}

/* Kelvin taken for Celsius would earn a test thousands of times its due. Only the column's own name rules that out. */
static bool check_scale(const struct table *table, const struct column *column, enum stress stress,
                        struct problem *problem)
{
    if (!column->matched_name || stress == STRESS_VOLTAGE || text_equal(column->matched_name, column->name))
        return true;
    bool is_temperature = stress == STRESS_TEMPERATURE;
    for (size_t row = 0; row < table->row_count; row++)
        if (is_temperature ? column->numbers[row] < LEAST_KELVIN : column->numbers[row] > 1)
            return true;
    return table_refuse(table, 0, problem, "%s is %s, which may be %s; expected %s, under the heading %s",
                        column->matched_name, text_exact(column->numbers[0]).text,
                        is_temperature ? "kelvin" : "a fraction", is_temperature ? "degrees Celsius" : "per cent",
                        column->name);
}

bool column_settle_stress(const struct table *table, struct column *column, enum stress stress, struct problem *problem)
{
    static const char *const expected[] = {"degrees Celsius, above -273", "per cent, above 0 and up to 100",
                                           "more than 0"};
    const struct field *field = &condition_shape.fields[stress];

    for (size_t row = 1; column->matched_name && row < table->row_count; row++)
        if (isnan(column->numbers[row]) != isnan(column->numbers[0]))
            return table_refuse(table, isnan(column->numbers[0]) ? 0 : row, problem,
                                "%s is empty; expected it on every row or on none", column->matched_name);
    if (column->matched_name && isnan(column->numbers[0]))
        *column = stress_column(stress);
    return column_check_range(table, column, field->min, field->max, expected[stress], problem) &&
           check_scale(table, column, stress, problem);
}
