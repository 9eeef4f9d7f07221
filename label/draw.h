/* For the label folder only: drawing one element into its box. What does not fit is refused with the size that it
 * needs, never shrunk or clipped. */
#pragma once

#include "label/raster.h"
#include "label/template.h"

enum { IMAGE_MAX_BASE64 = 64 * 1024 };

/* A code that was drawn, and the room around it that must stay blank. */
struct placed_code {
    struct box symbol, with_quiet_zone;
};
typedef LIST_OF(struct placed_code) placed_code_list;

struct canvas {
    struct arena *arena;
    struct raster *raster;
    placed_code_list codes;
    struct problem *problem;
};

static inline bool element_is_code(const struct label_element *element)
{
    return element->type >= ELEMENT_CODE128 && element->type <= ELEMENT_QR;
}

/* Where something `width` dots wide starts in the box; in its center unless told otherwise. */
static inline int aligned_left(struct box box, int width, enum alignment align)
{
    return box.x + (align == ALIGN_LEFT ? 0 : align == ALIGN_RIGHT ? box.width - width : (box.width - width) / 2);
}

/* With the widest whole-dot module that leaves the quiet zone inside the box. Codes are drawn after everything else,
 * and refuse to share their room with it. A GS1 content has its identifiers in square brackets. */
bool draw_code(struct canvas *canvas, struct box box, const struct label_element *element, const char *content);

/* The content is text, never markup. */
bool draw_text(struct canvas *canvas, struct box box, const struct label_element *element, const char *content);

/* As large as the box allows in its own proportions. */
bool draw_image(struct canvas *canvas, struct box box, const struct label_element *element);

/* Reports on the field "png_base64". */
bool image_check(const char *png_base64, struct problem *problem);
