/* The values of one quantity of one model, which capability and control charts are made of. */
#pragma once

#include "catalog/catalog.h"
#include "figures/scope.h"

enum tries { TRIES_FIRST = 1, TRIES_ALL };

struct series_query {
    struct figure_filter filter;
    const char *quantity, *step;
    enum tries tries;
    int64_t subgroup_size;
};
extern const struct shape series_query_shape;

struct series {
    const struct series_query *query;
    struct scope scope;
    struct model_revision model;
};

/* The model is required. */
bool series_open(struct transaction *tx, const struct series_query *query, struct series *series);

/* Refuses a quantity that has no `values` in scope and is unknown to the model too, as a misspelt one is. */
bool series_check_quantity(const struct series *series, int64_t values, struct problem *problem);

#define SERIES_PARAMS(series) param_text((series)->query->step), param_boolean((series)->query->tries == TRIES_ALL)
