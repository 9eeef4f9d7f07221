/* The values of many labels, from a table with a column a field. */
#pragma once

#include "common/table.h"
#include "label/template.h"

#include <stdio.h>

/* They wait in a temporary file, so that the table's memory is free again before the first label is drawn. */
struct label_rows {
    size_t count;
    text_list fields, notes;
    named_text_list common;
    FILE *spool; /* closed with the arena */
};

/* `common` holds the values that are the same on every label, and so need no column. */
bool label_rows_read(struct arena *arena, const char *path, struct table_options options,
                     const struct label_template *template, named_text_list common, struct label_rows *rows,
                     struct problem *problem);

/* To be called `count` times. `line` is where the row starts in the table. */
bool label_rows_next(struct arena *arena, const struct label_rows *rows, named_text_list *values, uint32_t *line,
                     struct problem *problem);
