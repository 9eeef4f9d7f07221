/* The label library: a template and its values in, dots out, and those as a file. Safe to call from any thread. */
#pragma once

#include "label/raster.h"
#include "label/template.h"

#include <stdio.h>

enum label_format { LABEL_PNG = 1, LABEL_PDF, LABEL_ZPL };
extern const char *const label_format_names[]; /* ends with NULL */

/* Reports on the field "dpi" unless it is 203, 300 or 600. */
bool label_check_dpi(int64_t dpi, struct problem *problem);

/* The raster is in the arena. */
bool label_render(struct arena *arena, const struct label_template *template, named_text_list values, int64_t dpi,
                  struct raster *raster, struct problem *problem);

/* Appends one label as a whole file. */
bool label_write(const struct raster *raster, enum label_format format, struct buffer *output, struct problem *problem);

/* One file of one label or more, in memory that does not grow with their number. A PNG holds only one. The arena owns
 * the writer, and the caller the stream. */
struct label_writer;
struct label_writer *label_writer_new(struct arena *arena, enum label_format format, FILE *output);
bool label_writer_add(struct label_writer *writer, const struct raster *raster, struct problem *problem);
bool label_writer_finish(struct label_writer *writer, struct problem *problem);
