/* Stations and panels on the line, for the API tests. */
#pragma once

#include "support/factory.h"

/* A new model with the limits of B154SW01-V1, plain serials and the default route. */
const char *new_line_model(void);

/* The same with a route of these steps, written as a JSON list. */
const char *new_model_with_route(const char *steps);

struct test_station {
    const char *id, *token;
};

/* `steps` is such as "'assembly','repair'"; `more` is further fields, or "". */
struct test_station new_station(const char *steps, const char *more);

/* As the admin. `more` is further fields, or "". */
struct reply send_step(const char *serial, const char *step, const char *more);

/* The attempt must be stored; yields its result. */
#define STEP(serial, step, more) dig_text(EXPECT(201, send_step((serial), (step), (more))), "result")

#define POST_AS(station, route, ...)                                                                                   \
    SEND(.method = "POST", .path = (route), .token = (station).token, .body = JSON(__VA_ARGS__))

const cJSON *panel_now(const char *serial);
