#include "lab/reading_chart.h"

#include "lab/equipment_store.h"

#include <math.h>

static const struct field chart_point_fields[] = {
    {AS_TIME(struct chart_point, at), .doc = "Of its first reading."},
    {AS_TIME(struct chart_point, last_at), .hidden = true},
    {AS_INTEGER(struct chart_point, readings), .doc = "That it stands for."},
    {AS_NUMBER(struct chart_point, temperature_c), .optional = true, .doc = "Their mean."},
    {AS_NUMBER(struct chart_point, min_temperature_c), .optional = true},
    {AS_NUMBER(struct chart_point, max_temperature_c), .optional = true},
    {AS_NUMBER(struct chart_point, humidity_pct), .optional = true},
    {AS_NUMBER(struct chart_point, min_humidity_pct), .optional = true},
    {AS_NUMBER(struct chart_point, max_humidity_pct), .optional = true},
    {AS_BOOLEAN(struct chart_point, after_gap), .optional = true, .doc = "Draw no line from the point before."},
    {0},
};
static const struct shape chart_point_shape = {SHAPE_OF(chart_point), .omits_absent = true};

static const struct field chart_fields[] = {
    {AS_TEXT(struct chart, equipment)},
    {AS_TIME(struct chart, from)},
    {AS_TIME(struct chart, until)},
    {AS_INTEGER(struct chart, count), .doc = "The readings behind the points."},
    {AS_LIST(struct chart, readings, chart_point), .doc = "Thinned if need be; each keeps its lowest and highest."},
    {0},
};
const struct shape chart_shape = {SHAPE_OF(chart)};

static const struct field run_chart_fields[] = {
    {AS_STRUCT(struct run_chart, conditions, test)},
    {AS_NUMBER(struct run_chart, tolerance_c)},
    {AS_NUMBER(struct run_chart, tolerance_humidity_pct), .optional = true,
     .doc = "Null where humidity is not judged."},
    {AS_LIST(struct run_chart, places, chart)},
    {AS_LIST(struct run_chart, excursions, span)},
    {AS_LIST(struct run_chart, gaps, span)},
    {0},
};
const struct shape run_chart_shape = {SHAPE_OF(run_chart)};

/* A few readings are given one by one. More are gathered in equal steps of time. */
bool chart_draw(struct transaction *tx, const struct equipment *equipment, struct time_window window, int64_t points,
                struct chart *chart)
{
    static const struct statement select = {
        .name = "reading_chart",
        .sql = "SELECT min(at) AS at, max(at) AS last_at, count(*) AS readings,"
               " avg(temperature_c) AS temperature_c, min(temperature_c) AS min_temperature_c,"
               " max(temperature_c) AS max_temperature_c, avg(humidity_pct) AS humidity_pct,"
               " min(humidity_pct) AS min_humidity_pct, max(humidity_pct) AS max_humidity_pct" READINGS_WITH_VALUES
               "GROUP BY date_bin($4::float8 * interval '1 microsecond', at, $2) ORDER BY 1",
    };
    static const struct statement count = {"reading_count",
                                           "SELECT count(*) FROM (SELECT" READINGS_WITH_VALUES "LIMIT $4) few"};
    int64_t found;

    *chart = (struct chart){equipment->id, window.from, window.until};
    if (!db_integer(tx, &count,
                    PARAMS(param_text(equipment->id), param_time(window.from), param_time(window.until),
                           param_integer(points + 1)),
                    &found) ||
        !db_rows(tx, &select,
                 PARAMS(param_text(equipment->id), param_time(window.from), param_time(window.until),
                        param_integer(found <= points ? 1 : (window.until - window.from) / points + 1)),
                 &chart_point_shape, &chart->readings))
        return false;
    LIST_EACH (point, chart->readings) {
        chart->count += point->readings;
        point->after_gap = point > chart->readings.items &&
                           timestamp_hours_between(point[-1].last_at, point->at) * 60 > equipment->max_gap_minutes;
    }
    return true;
}

bool run_chart_draw(struct transaction *tx, const struct run *run, struct span asked, int64_t points,
                    struct run_chart *chart)
{
    const struct test *test = &run->conditions;

    *chart = (struct run_chart){
        *test, test_tolerance_c(test), isnan(test_held_humidity_pct(test)) ? NAN : test_tolerance_humidity_pct(test),
        .excursions = spans_clip(tx->arena, run->excursions, asked), .gaps = spans_clip(tx->arena, run->gaps, asked)};
    LIST_EACH (place, run->places) {
        timestamp end = place->until != NO_TIME ? place->until : timestamp_later(place->from, place->last_reading_at);
        struct time_window window = {timestamp_later(place->from, asked.from), timestamp_earlier(end, asked.until)};
        struct equipment equipment;
        if (window.from <= window.until &&
            !(equipment_of_field(tx, place->equipment, &equipment) &&
              chart_draw(tx, &equipment, window, points, LIST_ADD(tx->arena, chart->places))))
            return false;
    }
    return true;
}
