/* For the stats folder only: which condition an analysis of stressed data is for. */
#pragma once

#include "stats/life_data.h"

struct use_condition {
    struct condition reported; /* every stress that the data has */
    struct condition fitted;   /* of those, the ones that the data varies */
};

/* `text` is the option "use", or NULL. What was assumed is added to `notes`. */
bool use_condition_settle(struct arena *arena, const struct life_data *data, const char *text,
                          struct use_condition *use, text_list *notes, struct problem *problem);

/* Whether a row was tested at a condition at least as harsh as `use`. */
bool use_condition_is_met(const struct life_data *data, size_t row, struct condition use);
