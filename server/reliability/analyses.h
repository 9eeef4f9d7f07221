/* The analyses of a user's table, as both the commands and the API run them. Results are in the arena. */
#pragma once

#include "reliability/life_table.h"
#include "stats/lamp_life.h"
#include "stats/life.h"

struct life_request {
    struct life_options options;
    struct life_table_options table;
};

struct lamp_request {
    struct lamp_options options;
    struct table_options table;
};

extern const struct shape life_request_shape, lamp_request_shape;

bool analyse_life_table(struct arena *arena, struct bytes content, const struct life_request *request, bool is_for_api,
                        struct life_report *report, struct problem *problem);
bool analyse_lamp_table(struct arena *arena, struct bytes content, const struct lamp_request *request, bool is_for_api,
                        struct lamp_report *report, struct problem *problem);
