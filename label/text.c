#include "label/draw.h"
#include "label/fonts.h"

#include <math.h>
#include <pango/pangocairo.h>

#define DEFAULT_SIZE_MM 2.5

static void set_text(PangoLayout *layout, struct box box, const struct label_element *element, const char *content)
{
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_set_text(layout, content, -1);
    if (element->wrap) {
        pango_layout_set_width(layout, (box.width - 2) * PANGO_SCALE); /* ink may stand a dot out at each end */
        pango_layout_set_alignment(layout, element->align == ALIGN_RIGHT    ? PANGO_ALIGN_RIGHT
                                           : element->align == ALIGN_CENTER ? PANGO_ALIGN_CENTER
                                                                            : PANGO_ALIGN_LEFT);
    }
}

/* Cairo draws straight onto the label's dots, which are laid out as its 8-bit surface. */
static bool paint(struct raster *raster, int x, int y, PangoLayout *layout)
{
    cairo_surface_t *surface = cairo_image_surface_create_for_data(raster->dots, CAIRO_FORMAT_A8, raster->width,
                                                                   raster->height, raster->stride);
    cairo_t *cairo = cairo_create(surface);

    cairo_move_to(cairo, x, y);
    pango_cairo_show_layout(cairo, layout);
    bool painted = cairo_status(cairo) == CAIRO_STATUS_SUCCESS;
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return painted;
}

/* The lines' own rectangle, grown by any ink that stands out of it. */
static PangoRectangle extent_of(PangoLayout *layout)
{
    PangoRectangle ink, line;

    pango_layout_get_pixel_extents(layout, &ink, &line);
    int left = MIN(ink.x, line.x);
    int top = MIN(ink.y, line.y);
    return (PangoRectangle){left, top, MAX(ink.x + ink.width, line.x + line.width) - left,
                            MAX(ink.y + ink.height, line.y + line.height) - top};
}

/* The first character that no font has, or 0. */
static gunichar unknown_character(PangoLayout *layout)
{
    for (const GSList *line = pango_layout_get_lines_readonly(layout); line; line = line->next) {
        for (const GSList *run = ((const PangoLayoutLine *)line->data)->runs; run; run = run->next) {
            const PangoGlyphString *glyphs = ((const PangoGlyphItem *)run->data)->glyphs;
            for (int i = 0; i < glyphs->num_glyphs; i++)
                if (glyphs->glyphs[i].glyph & PANGO_GLYPH_UNKNOWN_FLAG)
                    return glyphs->glyphs[i].glyph & ~PANGO_GLYPH_UNKNOWN_FLAG;
        }
    }
    return 0;
}

static bool place(struct canvas *canvas, struct box box, enum alignment align, PangoLayout *layout)
{
    struct raster *raster = canvas->raster;
    const char *text = pango_layout_get_text(layout);
    gunichar unknown = unknown_character(layout);

    if (unknown)
        return problem_set(canvas->problem, PROBLEM_INVALID, "no installed font has the character U+%04X of %s",
                           unknown, text_quote(text).text);

    PangoRectangle extent = extent_of(layout);
    if (extent.width > box.width || extent.height > box.height)
        return problem_set(canvas->problem, PROBLEM_INVALID,
                           "the text %s needs %.1f x %.1f mm at %d dpi and has %.1f x %.1f mm", text_quote(text).text,
                           raster_needed_mm(raster, extent.width), raster_needed_mm(raster, extent.height), raster->dpi,
                           raster_mm(raster, box.width), raster_mm(raster, box.height));
    return paint(raster, aligned_left(box, extent.width, align) - extent.x, box.y - extent.y, layout) ||
           problem_set(canvas->problem, PROBLEM_INTERNAL, "cairo could not draw %s", text_quote(text).text);
}

bool draw_text(struct canvas *canvas, struct box box, const struct label_element *element, const char *content)
{
    int size = raster_dots(canvas->raster, isnan(element->size_mm) ? DEFAULT_SIZE_MM : element->size_mm);
    bool done = false;

    fonts_lock();
    PangoLayout *layout =
        fonts_new_layout(element->font ? element->font : DEFAULT_FONT, size, element->bold, canvas->problem);
    if (layout) {
        set_text(layout, box, element, content);
        done = place(canvas, box, element->align ? element->align : ALIGN_LEFT, layout);
        g_object_unref(layout);
    }
    fonts_unlock();
    return done;
}
