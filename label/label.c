#include "label/label.h"

#include "label/draw.h"
#include "label/fields.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <sys/param.h>

#define DEFAULT_THICKNESS_MM 0.25
enum { MAX_FILLED_BYTES = 1000 };

/* The size is rounded by itself, so that equal lines are equally thick wherever they lie. */
static struct box box_of(const struct raster *raster, const struct label_element *element)
{
    int width = MIN(MAX(raster_dots(raster, element->width_mm), 1), raster->width);
    int height = MIN(MAX(raster_dots(raster, element->height_mm), 1), raster->height);

    return (struct box){MIN(raster_dots(raster, element->x_mm), raster->width - width),
                        MIN(raster_dots(raster, element->y_mm), raster->height - height), width, height};
}

static void draw_outline(struct raster *raster, struct box box, double thickness_mm)
{
    int thickness = raster_dots(raster, isnan(thickness_mm) ? DEFAULT_THICKNESS_MM : thickness_mm);
    int across = MIN(thickness, box.width), down = MIN(thickness, box.height);

    raster_fill(raster, (struct box){box.x, box.y, box.width, down});
    raster_fill(raster, (struct box){box.x, box.y + box.height - down, box.width, down});
    raster_fill(raster, (struct box){box.x, box.y, across, box.height});
    raster_fill(raster, (struct box){box.x + box.width - across, box.y, across, box.height});
}

/* The template's round brackets become libzint's square ones, which no value may hold: so a value cannot start an
 * application identifier of its own. */
static bool mark_identifiers(struct canvas *canvas, const char **content, named_text_list values)
{
    char *marked = arena_text(canvas->arena, *content);
    text_list names = {0};

    fields_collect(canvas->arena, marked, &names);
    LIST_EACH (name, names)
        if (strpbrk(fields_value(values, *name), "[]"))
            return problem_set(canvas->problem, PROBLEM_INVALID, "GS1-128 cannot hold the square brackets of %s",
                               text_quote(fields_value(values, *name)).text);
    for (char *bracket = marked; (bracket = strpbrk(bracket, "()"));)
        *bracket = *bracket == '(' ? '[' : ']';
    *content = marked;
    return true;
}

static bool draw_content(struct canvas *canvas, struct box box, const struct label_element *element,
                         named_text_list values)
{
    const char *content = element->content;

    if (element->type == ELEMENT_GS1_128 && !mark_identifiers(canvas, &content, values))
        return false;
    content = fields_fill(canvas->arena, content, values);
    if (strlen(content) > MAX_FILLED_BYTES)
        return problem_set(canvas->problem, PROBLEM_INVALID, "the content comes to %zu bytes; expected at most %d",
                           strlen(content), MAX_FILLED_BYTES);
    return !*content || (element->type == ELEMENT_TEXT ? draw_text : draw_code)(canvas, box, element, content);
}

static bool draw_element(struct canvas *canvas, const struct label_element *element, named_text_list values)
{
    struct box box = box_of(canvas->raster, element);

    switch (element->type) {
    case ELEMENT_LINE:
        raster_fill(canvas->raster, box);
        return true;
    case ELEMENT_BOX:
        draw_outline(canvas->raster, box, element->thickness_mm);
        return true;
    case ELEMENT_IMAGE:
        return draw_image(canvas, box, element);
    default:
        return draw_content(canvas, box, element, values);
    }
}

/* Says which element was refused: by its fields, or by its place where it has none. */
static bool blame(struct canvas *canvas, const struct label_template *template, const struct label_element *element)
{
    struct buffer culprit = {.arena = canvas->arena};
    text_list names = {0};

    fields_collect(canvas->arena, element->content, &names);
    LIST_EACH (name, names)
        buffer_join(&culprit, ", ", *name);
    if (!names.count)
        buffer_format(&culprit, "elements[%td]", element - template->elements.items);
    problem_prefix(canvas->problem, "%s", culprit.bytes);
    return false;
}

static bool draw_layer(struct canvas *canvas, const struct label_template *template, named_text_list values, bool codes)
{
    LIST_EACH (element, template->elements)
        if (element_is_code(element) == codes && !draw_element(canvas, element, values))
            return blame(canvas, template, element);
    return true;
}

bool label_check_dpi(int64_t dpi, struct problem *problem)
{
    return dpi == 203 || dpi == 300 || dpi == 600 ||
           problem_field(problem, "dpi", "is %" PRId64 "; expected 203, 300 or 600", dpi);
}

bool label_render(struct arena *arena, const struct label_template *template, named_text_list values, int64_t dpi,
                  struct raster *raster, struct problem *problem)
{
    struct canvas canvas = {arena, raster, .problem = problem};

    if (!label_check_dpi(dpi, problem) || !label_check_values(arena, template, values, problem))
        return false;
    *raster = raster_new(arena, template->width_mm, template->height_mm, (int)dpi);
    return draw_layer(&canvas, template, values, false) && draw_layer(&canvas, template, values, true);
}
