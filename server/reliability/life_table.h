/* Life data and luminance readings from a user's table. docs/statistics.md gives the layouts. */
#pragma once

#include "common/table.h"
#include "stats/decay.h"
#include "stats/life_data.h"

struct life_table_options {
    struct table_options table;
    const char *failed_value;
};

extern const struct shape life_table_options_shape;

/* `source` has the content and the options, but no columns. Results are in the arena, and what was ignored or assumed
 * is added to `notes`. */
bool life_table_read(struct arena *arena, struct table_request source, const char *failed_value, struct life_data *data,
                     text_list *notes, struct problem *problem);
bool lamp_table_read(struct arena *arena, struct table_request source, lamp_list *lamps, text_list *notes,
                     struct problem *problem);
