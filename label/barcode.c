#include "label/draw.h"

#include <math.h>
#include <string.h>
#include <zint.h>

#define NARROWEST_MODULE_MM 0.19
#define WIDEST_MODULE_MM 0.5
enum { QUIET_ZONE_MODULES = 10 };

static bool is_dark(const struct zint_symbol *symbol, int module)
{
    return symbol->encoded_data[0][module / 8] >> (module % 8) & 1;
}

static bool draw_modules(struct raster *raster, struct box box, const struct zint_symbol *symbol, const char *content,
                         struct problem *problem)
{
    int modules = symbol->width + 2 * QUIET_ZONE_MODULES;
    int narrowest = (int)ceil(NARROWEST_MODULE_MM / raster_mm(raster, 1));
    int widest = raster_dots(raster, WIDEST_MODULE_MM);
    int module_dots = box.width / modules < widest ? box.width / modules : widest;

    if (module_dots < narrowest)
        return problem_set(problem, PROBLEM_INVALID, "the barcode of %s needs %.1f mm at %d dpi and has %.1f mm",
                           text_quote(content).text, raster_mm(raster, modules * narrowest), raster->dpi,
                           raster_mm(raster, box.width));
    int left = box.x + (box.width - symbol->width * module_dots) / 2;
    for (int module = 0; module < symbol->width; module++)
        if (is_dark(symbol, module))
            raster_fill(raster, (struct box){left + module * module_dots, box.y, module_dots, box.height});
    return true;
}

bool draw_code128(struct raster *raster, struct box box, const char *content, struct problem *problem)
{
    for (const char *c = content; *c; c++)
        if (*c < ' ' || *c > '~') /* scanners disagree on how the rest is read back */
            return problem_set(problem, PROBLEM_INVALID, "the barcode cannot hold %s; expected printable ASCII",
                               text_quote(content).text);

    struct zint_symbol *symbol = ZBarcode_Create();
    if (!symbol)
        return problem_set(problem, PROBLEM_INTERNAL, "libzint is out of memory");
    symbol->symbology = BARCODE_CODE128;
    bool done = ZBarcode_Encode(symbol, (const unsigned char *)content, (int)strlen(content)) == 0 /* nor a warning */
                    ? draw_modules(raster, box, symbol, content, problem)
                    : problem_set(problem, PROBLEM_INVALID, "the barcode cannot hold %s: %s", text_quote(content).text,
                                  symbol->errtxt);
    ZBarcode_Delete(symbol);
    return done;
}
