/* The label library: a template and its values in, dots out. Safe to call from any thread. */
#pragma once

#include "label/raster.h"
#include "label/template.h"

/* `dpi` is 203, 300 or 600. The raster is in the arena. */
bool label_render(struct arena *arena, const struct label_template *template, named_text_list values, int64_t dpi,
                  struct raster *raster, struct problem *problem);
