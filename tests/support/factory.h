/* Records for the API tests to work on, made through the shared server's API. */
#pragma once

#include "support/http.h"

/* A new model with the claims and the test plan of B154SW01-V1, and serials of any letters and digits. */
const char *new_model(void);

/* Registers `count` new panels of a model that takes plain serials. */
text_list new_panels(const char *model, const char *control_code, size_t count);

const char *new_token(const char *role);

/* As a JSON list, written with ' for ". */
const char *quoted_list(text_list texts);

/* Yields the path of the run. */
const char *new_run(const char *model, const char *test, text_list panels);

/* The same, started at hour 0. */
const char *started_run(const char *model, const char *test, text_list panels);

/* The time so many hours after 2025-01-06T00:00:00Z. */
const char *at_hour(double hour);

/* `more` is further fields, such as "'reason':'typo'", or "". */
struct reply send_event(const char *run, const char *type, double hour, const char *more);
const char *failure_of(const char *serial, const char *cause);

/* The event must be accepted; yields its id. */
#define RECORD(run, type, hour, more) ((long)dig_number(EXPECT(201, send_event((run), (type), (hour), (more))), "id"))

/* Adds equipment with these fields, calibrated until 2099; yields its id. */
const char *new_equipment(const char *fields);

/* A climate chamber of 20 slots that suits every steady test. `more` is further fields, or "". */
const char *new_chamber_with(const char *more);
const char *new_chamber(void);

/* Posts a reading every five minutes, both ends included. A humidity of NAN is left out. Yields the reply. */
const cJSON *send_readings(const char *equipment, double from_hour, double until_hour, double temperature_c,
                           double humidity_pct);

/* A run of new panels, started in the equipment at hour 0. Yields its path. */
const char *run_started_in(const char *equipment, const char *model, const char *test, size_t panels);

/* The present, on the scale of at_hour. */
double hour_now(void);

/* The first item of a list, once the server's background work has put one there. */
const cJSON *await_item(const char *path);
