/* Life data: for each group of like units, what is known of the time at which they fail. */
#pragma once

#include "stats/acceleration.h"

#include <float.h>

/* Columns that someone else owns, an item a row. */
struct life_data {
    size_t row_count;
    const double *lower;                /* 0 for a failure some time before `upper` */
    const double *upper;                /* equal to `lower` for an exact failure; INFINITY for units still running */
    const double *count;                /* NULL for one unit a row */
    const double *stress[STRESS_COUNT]; /* NULL where that stress is not recorded */
    const char *const *cause;           /* NULL, or for each row a text or NULL */
};

enum censoring { CENSORING_NONE, CENSORING_RIGHT, CENSORING_LEFT, CENSORING_INTERVAL, CENSORING_COUNT };

struct life_totals {
    double units, failures;
    double units_by_censoring[CENSORING_COUNT];
    double unit_time;      /* each unit up to the last time at which it is known to have worked */
    double latest_lower;   /* no later time is known to be survived */
    double earliest_upper; /* no failure is known to be earlier */
};

/* One row, for building data that does not come from a table. */
struct life_row {
    double lower, upper, count;
    struct condition condition;
    const char *cause;
};
typedef LIST_OF(struct life_row) life_row_list;

/* Laid out as `panelproof life` reads it. */
extern const struct shape life_row_shape;

static inline enum censoring life_censoring(const struct life_data *data, size_t row)
{
    double lower = data->lower[row];
    double upper = data->upper[row];

    bool is_open = upper > DBL_MAX;
    bool is_range = (lower != upper) & !is_open;

    /* Without a branch, which on a million unsorted rows would be guessed wrong half the time. */
    return (enum censoring)(is_open * CENSORING_RIGHT + is_range * (CENSORING_LEFT + (lower > 0)));
}

static inline double life_count(const struct life_data *data, size_t row)
{
    return data->count ? data->count[row] : 1;
}

struct life_totals life_totals_of(const struct life_data *data);

/* Whether every failure's time is known exactly. */
bool life_totals_are_exact(const struct life_totals *totals);

/* Copies, in the arena. The rows must all have the same stresses. An `upper` of NAN means still running. */
struct life_data life_data_from_rows(struct arena *arena, life_row_list rows);
struct life_row life_data_row(const struct life_data *data, size_t row);
