/* The settings of serials, labels and packing: each model's, and the site's. Results are in the transaction's arena. */
#pragma once

#include "catalog/catalog.h"
#include "common/shape_read.h"
#include "shipping/serial_pattern.h"

struct shipping_terms {
    struct serial_pattern *serials;
    const char *label_template;
    const char *label_values; /* a JSON object of texts */
    int64_t panels_per_carton, cartons_per_layer, layers;
    bool allows_mixed_control_codes;
};

struct site_terms {
    const char *gs1_company_prefix;
    int64_t sscc_extension_digit;
};

/* Those in force, or the defaults. `layers` is within the model's limit. */
bool shipping_terms_load(struct transaction *tx, const struct model *model, struct shipping_terms *terms);
bool site_terms_load(struct transaction *tx, struct site_terms *terms);

/* Appends the members of a JSON object of texts, which may be NULL. Reports on `field`. */
bool label_values_parse(struct arena *arena, const char *field, const char *json, named_text_list *values,
                        struct problem *problem);
