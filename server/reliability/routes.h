/* The routes for verdicts, analyses and imports. */
#pragma once

#include "catalog/catalog.h"
#include "http/route.h"
#include "lab/run.h"

enum { MAX_UPLOAD_BYTES = 16 * 1024 * 1024 };

extern const struct route_group qualification_routes, mtbf_routes, lamp_routes, life_routes, import_routes,
    logger_routes, calculator_routes, control_code_routes;

/* Whose records a reply is about. */
struct subject {
    const char *model;
    int64_t model_revision;
    const char *control_code;
    bool demo_data;
};

struct subject_query {
    const char *control_code;
};

extern const struct shape subject_shape, subject_query_shape;

/* Loads the model in the request's path with its runs, from which the panels of any other control code than the query's
 * are dropped. Results are in the request's arena. */
bool subject_load(struct request *request, struct subject_query query, struct subject *subject, struct model *model,
                  run_list *runs);
