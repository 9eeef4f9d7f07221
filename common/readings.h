/* A chamber's readings, as a station sends them. */
#pragma once

#include "common/shape.h"

enum { READINGS_MAX_PER_REQUEST = 10000 };

/* What a sensor can truly show; a value beyond is a fault's code. */
#define READING_MIN_C (-200.0)
#define READING_MAX_C 500.0
#define READING_MIN_HUMIDITY_PCT (-5.0)
#define READING_MAX_HUMIDITY_PCT 110.0

struct reading {
    timestamp at;
    double temperature_c, humidity_pct; /* NAN where it was not measured */
};
typedef LIST_OF(struct reading) reading_list;

enum sensor_kind { SENSOR_TEMPERATURE = 1, SENSOR_HUMIDITY };
extern const char *const sensor_names[];

struct readings_request {
    reading_list readings;
    const char *fault;
    timestamp fault_at;
    enum sensor_kind fault_sensor; /* absent where the controller gives nothing at all */
};

extern const struct shape reading_shape, readings_request_shape;
