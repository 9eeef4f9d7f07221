#include "stats/life_data.h"

#include <math.h>

static const struct field life_row_fields[] = {
    {AS_NUMBER(struct life_row, lower)},
    {AS_NUMBER(struct life_row, upper), .optional = true},
    {AS_NUMBER(struct life_row, count)},
    {AS_FLATTENED(struct life_row, condition, condition)},
    {AS_TEXT(struct life_row, cause), .optional = true},
    {0},
};
const struct shape life_row_shape = {SHAPE_OF(life_row), .omits_absent = true};

struct life_totals life_totals_of(const struct life_data *data)
{
    struct life_totals totals = {.earliest_upper = INFINITY};

    for (size_t row = 0; row < data->row_count; row++) {
        double count = life_count(data, row);
        if (count == 0)
            continue;
        totals.units_by_censoring[life_censoring(data, row)] += count;
        totals.units += count;
        totals.unit_time += count * data->lower[row];
        totals.latest_lower = data->lower[row] > totals.latest_lower ? data->lower[row] : totals.latest_lower;
        totals.earliest_upper = data->upper[row] < totals.earliest_upper ? data->upper[row] : totals.earliest_upper;
    }
    totals.failures = totals.units - totals.units_by_censoring[CENSORING_RIGHT];
    return totals;
}

bool life_totals_are_exact(const struct life_totals *totals)
{
    return totals->units_by_censoring[CENSORING_NONE] == totals->failures;
}

struct life_data life_data_from_rows(struct arena *arena, life_row_list rows)
{
    double *lower = arena_array(arena, rows.count, sizeof *lower);
    double *upper = arena_array(arena, rows.count, sizeof *upper);
    double *count = arena_array(arena, rows.count, sizeof *count);
    const char **cause = arena_array(arena, rows.count, sizeof *cause);
    struct life_data data = {rows.count, lower, upper, count};

    for (size_t i = 0; i < rows.count; i++) {
        lower[i] = rows.items[i].lower;
        upper[i] = isnan(rows.items[i].upper) ? INFINITY : rows.items[i].upper;
        count[i] = rows.items[i].count;
        cause[i] = rows.items[i].cause;
        data.cause = cause[i] ? cause : data.cause;
    }
    for (enum stress stress = 0; rows.count && stress < STRESS_COUNT; stress++) {
        if (isnan(condition_get(rows.items[0].condition, stress)))
            continue;
        double *levels = arena_array(arena, rows.count, sizeof *levels);
        for (size_t i = 0; i < rows.count; i++)
            levels[i] = condition_get(rows.items[i].condition, stress);
        data.stress[stress] = levels;
    }
    return data;
}

struct life_row life_data_row(const struct life_data *data, size_t row)
{
    struct life_row result = {data->lower[row], data->upper[row], life_count(data, row), NO_CONDITION,
                              data->cause ? data->cause[row] : NULL};

    for (enum stress stress = 0; stress < STRESS_COUNT; stress++)
        if (data->stress[stress])
            *condition_level(&result.condition, stress) = data->stress[stress][row];
    return result;
}
