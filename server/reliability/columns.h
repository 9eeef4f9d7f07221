/* What this folder's tables have in common. */
#pragma once

#include "common/table.h"
#include "stats/acceleration.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Optional columns, with the headings that people give them. */
struct column stress_column(enum stress stress);
struct column hours_column(void);
struct column luminance_column(void);

/* Reads the table, adding to `notes` what it ignored. */
bool columns_read(struct arena *arena, struct table_request source, struct column *columns, struct table *table,
                  text_list *notes, struct problem *problem);

/* Each number of the column, if it is there, must be absent or lie in the range. */
bool column_check_range(const struct table *table, const struct column *column, double least, double most,
                        const char *expected, struct problem *problem);
/* The same for a stress. A column that is empty throughout is dropped. */
bool column_settle_stress(const struct table *table, struct column *column, enum stress stress,
                          struct problem *problem);
