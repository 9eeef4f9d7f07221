/* The one way out for tables: CSV that opens safely in a spreadsheet and that table_read takes back unchanged. */
#pragma once

#include "common/shape.h"

/* Appends a heading and a row for each item of `list`, a LIST_OF the shape. Each scalar field that is not hidden is a
 * column, and an absent value an empty cell. Text can never become a formula. */
void csv_write_list(struct buffer *output, const struct shape *shape, const void *list);

/* The same without the heading, to go on from an earlier part. */
void csv_write_rows(struct buffer *output, const struct shape *shape, const void *list);
