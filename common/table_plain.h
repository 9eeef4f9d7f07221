/* The short way for what large files consist of: rows of bare decimal numbers. */
#pragma once

#include "common/table_reading.h"

/* Reads digits with at most a minus and the mark, if that is known, as strtod would. Yields their end; NULL where there
 * are none, or too many to be exact. */
const char *plain_number_read(const char *at, const char *end, enum decimal_mark mark, double *number);

/* The wanted column for each cell of the heading, or NULL; itself NULL unless all wanted columns are numbers. */
struct column **plain_columns(const struct reading *reading);

/* Adds rows to the table straight from the text, up to `limit` in all, and stops before the first that is not plain.
 * The ordinary way would give the same for each. */
void plain_rows_read(struct reading *reading, struct column **columns, enum decimal_mark mark,
                     struct row_position *position, uint32_t *lines, size_t limit);
