/* Imported life data in the database. Results are in the transaction's arena. */
#pragma once

#include "access/actor.h"
#include "http/page.h"
#include "stats/life_data.h"

enum { LIFE_DATA_MAX_ROWS = 100000 };

struct life_data_set {
    int64_t id;
    const char *model, *name;
    double units, failures;
    struct authorship authorship;
    life_row_list content; /* only once it is loaded */
};
typedef LIST_OF(struct life_data_set) life_data_set_list;

extern const struct shape life_data_set_shape;

/* A name that the model already has is a duplicate. */
bool life_data_store(struct transaction *tx, const char *model, const char *name, const struct life_data *data,
                     int64_t *id);
bool life_data_load(struct transaction *tx, int64_t id, struct life_data_set *set);

/* Up to `page.limit + 1` sets, of any model for NULL. */
bool life_data_list_page(struct transaction *tx, const char *model, struct page page, life_data_set_list *sets);
