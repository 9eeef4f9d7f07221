/* For the label folder only: drawing one element into its box. What does not fit is refused with the size that it
 * needs, never shrunk or clipped. */
#pragma once

#include "label/raster.h"
#include "label/template.h"

/* Centred, with the widest whole-dot module that leaves both quiet zones inside the box. */
bool draw_code128(struct raster *raster, struct box box, const char *content, struct problem *problem);

/* One line. The content is text, never markup. */
bool draw_text(struct raster *raster, struct box box, const struct label_element *element, const char *content,
               struct problem *problem);
