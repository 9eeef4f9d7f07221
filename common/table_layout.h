/* Finds the delimiter and the heading row: the pair that shows the most of the wanted columns. */
#pragma once

#include "common/table_reading.h"

/* Sets the reading's layout, the columns' matched names and units, and the table's ignored headings. */
bool layout_find(struct reading *reading);

/* The whole lines at the start of `text` among which a heading is looked for. */
struct bytes layout_head(struct bytes text);

/* For trying out encodings: how many wanted columns the best row of `text` names, and the reading's delimiter. */
size_t layout_count_headings(const struct reading *reading, struct bytes text);
char layout_delimiter(const struct reading *reading);
