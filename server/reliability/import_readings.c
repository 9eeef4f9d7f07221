/* A logger's table of temperature and humidity. */
#include "reliability/imports.h"

#include "calendar/calendar_store.h"
#include "lab/equipment_store.h"
#include "lab/upload.h"
#include "line/history.h"
#include "reliability/columns.h"
#include "reliability/routes.h"

#include <math.h>

enum { AT, TEMPERATURE, HUMIDITY, COLUMN_COUNT };
enum { IMPORT_MAX_READINGS = 500000 };

static void convert_from_fahrenheit(const struct table *table, const struct column *column)
{
    for (size_t row = 0; row < table->row_count; row++)
        column->numbers[row] = round((column->numbers[row] - 32) / 1.8 * 1e4) / 1e4;
}

/* A logger's clock is the lab's, unless the file or the user says otherwise. */
static bool read_table(struct transaction *tx, struct table_request source, struct column *columns, struct table *table,
                       text_list *notes)
{
    const struct time_zone *zone;
    struct calendar calendar;

    if (!calendar_load(tx, &calendar, &zone))
        return false;
    if (!source.time_options.time_zone && !text_equal(calendar.time_zone, "UTC")) {
        source.time_options.time_zone = calendar.time_zone;
        *LIST_ADD(tx->arena, *notes) =
            arena_format(tx->arena, "Times without an offset are taken as in %s.", calendar.time_zone);
    }
    if (!columns_read(tx->arena, source, columns, table, notes, tx->problem))
        return false;
    if (table->row_count > IMPORT_MAX_READINGS)
        return problem_set(tx->problem, PROBLEM_TOO_LARGE, "the table has %zu rows; expected at most %d in one import",
                           table->row_count, IMPORT_MAX_READINGS);
    if (!columns[TEMPERATURE].matched_name && !columns[HUMIDITY].matched_name)
        return problem_set(tx->problem, PROBLEM_INVALID,
                           "the table has no values; expected a column temperature or humidity");
    if (columns[TEMPERATURE].is_in_other_unit) {
        convert_from_fahrenheit(table, &columns[TEMPERATURE]);
        *LIST_ADD(tx->arena, *notes) = "Temperatures were converted from Fahrenheit.";
    }
    return column_check_range(table, &columns[TEMPERATURE], READING_MIN_C, READING_MAX_C,
                              "-200 to 500 C, or an empty cell where the sensor failed", tx->problem) &&
           column_check_range(table, &columns[HUMIDITY], READING_MIN_HUMIDITY_PCT, READING_MAX_HUMIDITY_PCT,
                              "per cent, or an empty cell where the sensor failed", tx->problem);
}

static double number_at(const struct column *column, size_t row)
{
    return column->matched_name ? column->numbers[row] : NAN;
}

static bool import_readings(struct transaction *tx, const struct equipment *equipment, struct table_request source,
                            struct upload_result *result, text_list *notes)
{
    struct column columns[COLUMN_COUNT + 1] = {
        [AT] = {"at", COLUMN_TIME,
                NAMES("time", "timestamp", "date_time", "date", "time_stamp", "时间", "時間", "日時"),
                .required = true},
        [TEMPERATURE] = {"temperature", COLUMN_NUMBER,
                         NAMES("temp", "air_temperature", "chamber_temperature", "temperature_pv", "temp_pv", "温度",
                               "溫度"),
                         NAMES("c", "degc", "celsius"), NAMES("f", "degf", "fahrenheit"), .may_be_empty = true},
        [HUMIDITY] = {"humidity", COLUMN_NUMBER,
                      NAMES("rh", "relative_humidity", "hum", "humi", "humidity_pv", "rh_pv", "湿度", "濕度"),
                      NAMES("%", "pct", "percent", "rh", "%rh", "rh%"), .may_be_empty = true},
    };
    struct readings_request sent = {0};
    struct table table;

    if (!read_table(tx, source, columns, &table, notes))
        return false;
    for (size_t row = 0; row < table.row_count; row++) {
        struct reading reading = {columns[AT].times[row], number_at(&columns[TEMPERATURE], row),
                                  number_at(&columns[HUMIDITY], row)};
        if (!history_settle_time(&reading.at, "the time", tx->problem))
            return import_blame(tx, &table, row);
        if (!isnan(reading.temperature_c) || !isnan(reading.humidity_pct))
            *LIST_ADD(tx->arena, sent.readings) = reading;
    }
    if (!sent.readings.count)
        return problem_set(tx->problem, PROBLEM_INVALID, "no row of the table has a value");
    if (sent.readings.count < table.row_count)
        *LIST_ADD(tx->arena, *notes) =
            arena_format(tx->arena, "Rows with no value: %zu.", table.row_count - sent.readings.count);
    return upload_store(tx, equipment, UPLOAD_IMPORT, &sent, result);
}

struct readings_import_query {
    struct import_query import;
    const char *equipment;
};

static const struct field readings_import_query_fields[] = {
    {AS_FLATTENED(struct readings_import_query, import, import_query)},
    {AS_TEXT(struct readings_import_query, equipment), .doc = "Where the logger was."},
    {0},
};
static const struct shape readings_import_query_shape = {SHAPE_OF(readings_import_query)};

struct readings_import {
    bool dry_run;
    struct upload_result result;
    text_list notes;
};

static const struct field readings_import_fields[] = {
    {AS_BOOLEAN(struct readings_import, dry_run), .doc = "If so, nothing was stored."},
    {AS_FLATTENED(struct readings_import, result, upload_result)},
    {AS_TEXTS(struct readings_import, notes), .doc = "What was ignored or assumed."},
    {0},
};
static const struct shape readings_import_shape = {SHAPE_OF(readings_import)};

static bool take_readings(struct request *request)
{
    const struct readings_import_query *query = request->query;
    struct readings_import reply = {query->import.dry_run};
    struct equipment equipment;

    db_begin_trial(request->tx);
    if (!equipment_of_field(request->tx, query->equipment, &equipment) ||
        !import_readings(request->tx, &equipment, import_source(request), &reply.result, &reply.notes))
        return false;
    if (reply.dry_run)
        reply.result.upload = NO_INTEGER;
    return (!reply.dry_run || db_undo_trial(request->tx)) && reply_with(request, &reply);
}

static const struct route routes[] = {
    {"POST", "/v1/imports/readings", ROLE_ENGINEER, take_readings, "importReadings",
     "Import a logger's readings, all or nothing", .query = &readings_import_query_shape,
     .reply = &readings_import_shape, .upload_type = "text/csv", .max_body_bytes = MAX_UPLOAD_BYTES},
    {0},
};
const struct route_group logger_routes = {"Imports", routes};
