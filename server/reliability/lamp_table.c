#include "reliability/life_table.h"

#include "reliability/columns.h"

#include <math.h>

#define GREATEST_RATIO 10.0
#define GREATEST_FIRST_RATIO 1.1
enum { MAX_LAMPS = 20000, MAX_TEMPERATURES = 50 };
enum { UNIT, HOURS, VALUE, LUMINANCE, TEMPERATURE, COLUMN_COUNT };

struct row {
    const char *unit; /* equal names share a pointer */
    size_t first_of_unit, index;
    double hours, value, temperature_c;
};
typedef LIST_OF(struct row) row_list;

static int compare_units(const void *a, const void *b)
{
    const struct row *first = a;
    const struct row *second = b;

    return first->unit != second->unit ? COMPARE((uintptr_t)first->unit, (uintptr_t)second->unit)
                                       : COMPARE(first->index, second->index);
}

static int compare_in_time(const void *a, const void *b)
{
    const struct row *first = a;
    const struct row *second = b;

    if (first->first_of_unit != second->first_of_unit)
        return COMPARE(first->first_of_unit, second->first_of_unit);
    return first->hours != second->hours ? COMPARE(first->hours, second->hours) : COMPARE(first->index, second->index);
}

/* Unit by unit as they first appear, and each unit's by hours. */
static row_list sorted_rows(struct arena *arena, const struct table *table, const struct column *columns)
{
    const double *values = columns[columns[VALUE].matched_name ? VALUE : LUMINANCE].numbers;
    const double *temperatures = columns[TEMPERATURE].numbers;
    row_list rows = {0};

    for (size_t i = 0; i < table->row_count; i++)
        *LIST_ADD(arena, rows) = (struct row){
            columns[UNIT].texts[i], i, i, columns[HOURS].numbers[i], values[i], temperatures ? temperatures[i] : NAN};
    LIST_SORT(rows, compare_units);
    for (size_t i = 1; i < rows.count; i++)
        if (rows.items[i].unit == rows.items[i - 1].unit)
            rows.items[i].first_of_unit = rows.items[i - 1].first_of_unit;
    LIST_SORT(rows, compare_in_time);
    return rows;
}

/* A reading of 0 is a dead lamp. */
static bool add_reading(struct arena *arena, const struct table *table, const struct row *row, double first_value,
                        struct lamp *lamp, struct problem *problem)
{
    if (islessgreater(row->temperature_c, lamp->temperature_c))
        return table_refuse(table, row->index, problem,
                            "the unit %s is at %g C here and at %g C elsewhere; expected its set temperature on every "
                            "row, and a name of its own for each unit",
                            text_quote(row->unit).text, row->temperature_c, lamp->temperature_c);
    if (row->value == 0) {
        lamp->dead_by_hours = fmin(lamp->dead_by_hours, row->hours);
        return true;
    }
    if (!isnan(lamp->dead_by_hours))
        return table_refuse(table, row->index, problem,
                            "the unit %s is lit here but reads 0 at %g h; expected 0 only for a dead lamp, and no row "
                            "for a missed reading",
                            text_quote(row->unit).text, lamp->dead_by_hours);
    *LIST_ADD(arena, lamp->readings) = (struct readout){row->hours, row->value / first_value};
    lamp->lit_hours = row->hours;
    return true;
}

static bool check_sizes(struct arena *arena, lamp_list lamps, struct problem *problem)
{
    LIST_OF(double) temperatures = {0};

    if (lamps.count > MAX_LAMPS)
        return problem_set(problem, PROBLEM_TOO_LARGE, "there are %zu units; expected at most %d", lamps.count,
                           MAX_LAMPS);
    LIST_EACH (lamp, lamps) {
        bool is_new = true;
        LIST_EACH (known, temperatures)
            is_new = is_new && islessgreater(*known, lamp->temperature_c);
        if (is_new)
            *LIST_ADD(arena, temperatures) = lamp->temperature_c;
        if (temperatures.count > MAX_TEMPERATURES)
            return problem_set(problem, PROBLEM_TOO_LARGE,
                               "there are more than %d temperatures; expected set points, not readings",
                               MAX_TEMPERATURES);
    }
    return true;
}

static bool check_columns(const struct table *table, struct column *columns, struct problem *problem)
{
    if (!columns[VALUE].matched_name && !columns[LUMINANCE].matched_name)
        return problem_set(
            problem, PROBLEM_INVALID,
            "the table has no readings; expected a column value (a ratio to the first reading) or luminance");
    return column_check_range(table, &columns[HOURS], 0, 1e9, "0 to 1,000,000,000", problem) &&
           column_check_range(
               table, &columns[VALUE], 0, GREATEST_RATIO,
               "a ratio to the first reading, such as 0.97; for raw readings or per cent, name the column luminance",
               problem) &&
           column_check_range(table, &columns[LUMINANCE], 0, 1e12, "0 or more", problem) &&
           column_settle_stress(table, &columns[TEMPERATURE], STRESS_TEMPERATURE, problem);
}

/* A ratio is 1 when the lamp is new. Where it is 1 only later, because a late first reading was divided by itself, the
 * light lost until then is not seen. One such lamp among others may simply not have dimmed. */
static void doubt_starts(struct arena *arena, lamp_list lamps, text_list *notes)
{
    const struct lamp *named = NULL;
    bool all_start_at_one = true;

    LIST_EACH (lamp, lamps)
        all_start_at_one = all_start_at_one && (!lamp->readings.count || lamp->readings.items[0].value == 1);
    LIST_EACH (lamp, lamps) {
        const struct readout *first = lamp->readings.items;
        lamp->start_in_doubt =
            first &&
            (first->hours > LATEST_FIRST_READING_HOURS ? all_start_at_one : first->value > GREATEST_FIRST_RATIO);
        named = !named && lamp->start_in_doubt ? lamp : named;
    }
    if (!named)
        return;
    struct readout first = named->readings.items[0];
    *LIST_ADD(arena, *notes) =
        first.value == 1
            ? arena_format(arena,
                           "The first reading of unit %s is as late as %g h. It is taken as the unit's full luminance, "
                           "which overstates its life.",
                           named->unit, first.hours)
            : arena_format(arena,
                           "The value of unit %s starts at %g, where a ratio starts at 1. For raw readings, name the "
                           "column luminance.",
                           named->unit, first.value);
}

bool lamp_table_read(struct arena *arena, struct table_request source, lamp_list *lamps, text_list *notes,
                     struct problem *problem)
{
    struct column columns[COLUMN_COUNT + 1] = {
        [UNIT] = {"unit", COLUMN_TEXT,
                  NAMES("serial", "panel", "lamp", "sample", "unit_id", "serial_number", "sn", "id"), .required = true},
        [HOURS] = hours_column(),
        [VALUE] = {"value", COLUMN_NUMBER, NAMES("ratio", "relative_luminance")},
        [LUMINANCE] = luminance_column(),
        [TEMPERATURE] = stress_column(STRESS_TEMPERATURE),
    };
    struct table table;
    struct lamp *lamp = NULL;
    double first_value = 1;

    columns[HOURS].required = true;
    if (!columns_read(arena, source, columns, &table, notes, problem) || !check_columns(&table, columns, problem))
        return false;
    row_list rows = sorted_rows(arena, &table, columns);
    LIST_EACH (row, rows) {
        if (!lamp || lamp->unit != row->unit) {
            lamp = LIST_ADD(arena, *lamps);
            *lamp = (struct lamp){row->unit, row->temperature_c, .dead_by_hours = NAN};
            first_value = columns[VALUE].matched_name ? 1 : row->value;
        }
        if (!add_reading(arena, &table, row, first_value, lamp, problem))
            return false;
    }
    if (columns[VALUE].matched_name && columns[LUMINANCE].matched_name)
        *LIST_ADD(arena, *notes) = "The column value is used, and not the luminance beside it.";
    doubt_starts(arena, *lamps, notes);
    return check_sizes(arena, *lamps, problem);
}
