/* The model, control code and runs that a verdict is about. */
#pragma once

#include "catalog/catalog.h"
#include "http/route.h"
#include "lab/run.h"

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

/* The same for the model of that id. */
bool subject_load_model(struct transaction *tx, const char *id, struct subject_query query, struct subject *subject,
                        struct model_revision *found, run_list *runs);
