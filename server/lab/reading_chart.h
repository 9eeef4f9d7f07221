/* Readings thinned for a chart. Results are in the transaction's arena. */
#pragma once

#include "lab/equipment.h"
#include "lab/run.h"

/* Of the equipment $1, from $2 to $3. */
#define READINGS_WITH_VALUES                                                                                           \
    " FROM reading WHERE equipment_no = (SELECT number FROM equipment WHERE id = $1)"                                  \
    " AND at BETWEEN $2 AND $3 AND num_nonnulls(temperature_c, humidity_pct) > 0 "

struct time_window {
    timestamp from, until;
};

struct chart_point {
    timestamp at, last_at;
    int64_t readings;
    double temperature_c, min_temperature_c, max_temperature_c;
    double humidity_pct, min_humidity_pct, max_humidity_pct;
    bool after_gap;
};

struct chart {
    const char *equipment;
    timestamp from, until;
    int64_t count;
    LIST_OF(struct chart_point) readings;
};

struct run_chart {
    struct test conditions;
    double tolerance_c, tolerance_humidity_pct;
    LIST_OF(struct chart) places;
    span_list excursions, gaps;
};

extern const struct shape chart_shape, run_chart_shape;

bool chart_draw(struct transaction *tx, const struct equipment *equipment, struct time_window window, int64_t points,
                struct chart *chart);

/* A chart of up to `points` for each of the run's places within `asked`. */
bool run_chart_draw(struct transaction *tx, const struct run *run, struct span asked, int64_t points,
                    struct run_chart *chart);
