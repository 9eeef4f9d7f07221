#include "label/label.h"

#include "label/draw.h"

#include <inttypes.h>

static struct box box_of(const struct raster *raster, const struct label_element *element)
{
    int x = raster_dots(raster, element->x_mm);
    int y = raster_dots(raster, element->y_mm);

    return (struct box){x, y, raster_dots(raster, element->x_mm + element->width_mm) - x,
                        raster_dots(raster, element->y_mm + element->height_mm) - y};
}

bool label_render(struct arena *arena, const struct label_template *template, named_text_list values, int64_t dpi,
                  struct raster *raster, struct problem *problem)
{
    if (dpi != 203 && dpi != 300 && dpi != 600)
        return problem_field(problem, "dpi", "is %" PRId64 "; expected 203, 300 or 600", dpi);
    if (!label_check_values(arena, template, values, problem))
        return false;

    *raster = raster_new(arena, template->width_mm, template->height_mm, (int)dpi);
    LIST_EACH (element, template->elements) {
        const char *content = label_fill(arena, element, values);
        struct box box = box_of(raster, element);
        if (box.x + box.width > raster->width || box.y + box.height > raster->height)
            return problem_set(problem, PROBLEM_INVALID, "the element %s reaches beyond the label",
                               text_quote(element->content).text);
        if (!(element->type == ELEMENT_TEXT ? draw_text(raster, box, element, content, problem)
                                            : draw_code128(raster, box, content, problem)))
            return false;
    }
    return true;
}
