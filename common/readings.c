#include "common/readings.h"

#include <math.h>

const char *const sensor_names[] = {"temperature", "humidity", NULL};

static const struct field reading_fields[] = {
    {AS_TIME(struct reading, at)},
    {AS_NUMBER(struct reading, temperature_c), .optional = true, .min = READING_MIN_C, .max = READING_MAX_C},
    {AS_NUMBER(struct reading, humidity_pct), .optional = true, .min = READING_MIN_HUMIDITY_PCT,
     .max = READING_MAX_HUMIDITY_PCT},
    {0},
};

static bool check_reading(const void *value, struct problem *problem)
{
    const struct reading *reading = value;

    return !isnan(reading->temperature_c) || !isnan(reading->humidity_pct) ||
           problem_field(problem, "temperature_c", "is missing; expected it, or humidity_pct, or both");
}

const struct shape reading_shape = {SHAPE_OF(reading), .check = check_reading, .omits_absent = true};

static const struct field readings_request_fields[] = {
    {AS_LIST(struct readings_request, readings, reading), .optional = true, .max_items = READINGS_MAX_PER_REQUEST,
     .doc = "In any order. One that is already stored is left out."},
    {AS_TEXT(struct readings_request, fault), .optional = true, .max = 500,
     .doc = "Why the controller gives no readings, if it has stopped. This raises an alert."},
    {AS_TIME(struct readings_request, fault_at), .optional = true, .doc = "Since when; now by default."},
    {AS_CHOICE(struct readings_request, fault_sensor, sensor_names), .optional = true,
     .doc = "Where only one has failed. The alert lasts until it gives a value again."},
    {0},
};

static bool check_request(const void *value, struct problem *problem)
{
    const struct readings_request *request = value;

    if (request->fault_sensor && !request->fault)
        return problem_field(problem, "fault", "is missing; expected it beside fault_sensor");
    return request->readings.count || request->fault ||
           problem_field(problem, "readings", "is empty; expected at least one, or a fault");
}

const struct shape readings_request_shape = {SHAPE_OF(readings_request), .check = check_request, .omits_absent = true};
