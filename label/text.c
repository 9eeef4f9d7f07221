#include "label/draw.h"

#include <pango/pangocairo.h>
#include <pthread.h>

/* Pango's objects may not be used by two threads at once, and its default of one font map a thread would load the
 * fonts again for every connection. */
static pthread_mutex_t pango_mutex = PTHREAD_MUTEX_INITIALIZER;
static PangoContext *pango_context;

static PangoContext *new_context(void)
{
    PangoFontMap *fonts = pango_cairo_font_map_new();
    PangoContext *context = pango_font_map_create_context(fonts);
    cairo_font_options_t *options = cairo_font_options_create();

    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_NONE); /* a printer has no grey */
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_FULL);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_ON);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    g_object_unref(fonts);
    return context;
}

static PangoLayout *lay_out(const struct raster *raster, const struct label_element *element, const char *content)
{
    PangoFontDescription *font = pango_font_description_from_string(element->font);

    pango_context = pango_context ? pango_context : new_context();
    PangoLayout *layout = pango_layout_new(pango_context);
    pango_font_description_set_absolute_size(font, raster_dots(raster, element->size_mm) * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_set_text(layout, content, -1);
    pango_font_description_free(font);
    return layout;
}

/* `extent` is the layout's own rectangle, which lands on `box`. */
static bool paint(struct raster *raster, struct box box, PangoLayout *layout, PangoRectangle extent)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, box.width, box.height);
    cairo_t *cairo = cairo_create(surface);

    cairo_move_to(cairo, -extent.x, -extent.y);
    pango_cairo_show_layout(cairo, layout);
    bool painted = cairo_status(cairo) == CAIRO_STATUS_SUCCESS;
    cairo_destroy(cairo);
    cairo_surface_flush(surface);

    const unsigned char *coverage = cairo_image_surface_get_data(surface);
    int stride = cairo_image_surface_get_stride(surface);
    for (int y = 0; painted && y < box.height; y++)
        for (int x = 0; x < box.width; x++)
            raster->dots[(box.y + y) * raster->width + box.x + x] |= coverage[y * stride + x] >= 128;
    cairo_surface_destroy(surface);
    return painted;
}

/* The line's own rectangle, grown by any ink that stands out of it. */
static PangoRectangle extent_of(PangoLayout *layout)
{
    PangoRectangle ink, line;

    pango_layout_get_pixel_extents(layout, &ink, &line);
    int left = MIN(ink.x, line.x);
    int top = MIN(ink.y, line.y);
    return (PangoRectangle){left, top, MAX(ink.x + ink.width, line.x + line.width) - left,
                            MAX(ink.y + ink.height, line.y + line.height) - top};
}

static bool place(struct raster *raster, struct box box, enum alignment align, PangoLayout *layout,
                  struct problem *problem)
{
    const struct short_text quoted = text_quote(pango_layout_get_text(layout));
    PangoRectangle extent = extent_of(layout);
    int spare = box.width - extent.width;

    if (pango_layout_get_unknown_glyphs_count(layout) > 0)
        return problem_set(problem, PROBLEM_INVALID, "no installed font has every character of %s", quoted.text);
    if (spare < 0 || extent.height > box.height)
        return problem_set(problem, PROBLEM_INVALID, "the text %s needs %.1f x %.1f mm and has %.1f x %.1f mm",
                           quoted.text, raster_mm(raster, extent.width), raster_mm(raster, extent.height),
                           raster_mm(raster, box.width), raster_mm(raster, box.height));
    box.x += align == ALIGN_RIGHT ? spare : align == ALIGN_CENTER ? spare / 2 : 0;
    return paint(raster, (struct box){box.x, box.y, extent.width, extent.height}, layout, extent) ||
           problem_set(problem, PROBLEM_INTERNAL, "cairo could not draw %s", quoted.text);
}

bool draw_text(struct raster *raster, struct box box, const struct label_element *element, const char *content,
               struct problem *problem)
{
    pthread_mutex_lock(&pango_mutex);
    PangoLayout *layout = lay_out(raster, element, content);
    bool done = place(raster, box, element->align, layout, problem);
    g_object_unref(layout);
    pthread_mutex_unlock(&pango_mutex);
    return done;
}
