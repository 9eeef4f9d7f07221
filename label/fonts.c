#include "label/fonts.h"

#include "common/text.h"

#include <pango/pangocairo.h>
#include <pthread.h>

/* Pango keeps every font and size that it was asked for, so it is started afresh after this many. */
enum { MAX_FONTS = 128 };

/* Named, so that Chinese looks the same whatever else is installed. */
#define FALLBACK_FAMILIES "," DEFAULT_FONT ",WenQuanYi Micro Hei"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static PangoContext *context;
static GHashTable *used_fonts;

static void start(void)
{
    PangoFontMap *fonts = pango_cairo_font_map_new();
    cairo_font_options_t *options = cairo_font_options_create();

    context = pango_font_map_create_context(fonts);
    used_fonts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_NONE); /* a printer has no grey */
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_FULL);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_ON);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    g_object_unref(fonts);
}

void fonts_lock(void)
{
    pthread_mutex_lock(&mutex);
    if (context && g_hash_table_size(used_fonts) > MAX_FONTS) {
        g_hash_table_destroy(used_fonts);
        g_object_unref(context);
        context = NULL;
    }
    if (!context)
        start();
}

void fonts_unlock(void)
{
    pthread_mutex_unlock(&mutex);
}

static bool is_installed(const char *family, struct problem *problem)
{
    return pango_font_map_get_family(pango_context_get_font_map(context), family) ||
           problem_field(problem, "font", "is %s; expected an installed font family, such as " DEFAULT_FONT,
                         text_quote(family).text);
}

bool fonts_check_family(const char *family, struct problem *problem)
{
    fonts_lock();
    bool is_known = is_installed(family, problem);
    fonts_unlock();
    return is_known;
}

PangoLayout *fonts_new_layout(const char *family, int size_dots, bool bold, struct problem *problem)
{
    if (!is_installed(family, problem))
        return NULL;

    PangoLayout *layout = pango_layout_new(context);
    PangoFontDescription *font = pango_font_description_new();
    char *families = g_strconcat(family, FALLBACK_FAMILIES, NULL);

    pango_font_description_set_family(font, families);
    pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, size_dots * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    g_free(families);
    g_hash_table_add(used_fonts, g_strdup_printf("%s %d %d", family, size_dots, bold));
    return layout;
}
