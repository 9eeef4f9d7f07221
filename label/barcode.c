#include "label/draw.h"

#include <math.h>
#include <string.h>
#include <zint.h>

struct symbology {
    const char *name;
    int zint_id, zint_option_1, zint_option_3;
    int quiet_modules;
    double narrowest_mm, widest_mm;
    bool is_linear;
};

enum { QR_LEVEL_M = 2 };

static const struct symbology symbologies[] = {
    [ELEMENT_CODE128] = {"Code 128", BARCODE_CODE128, -1, 0, 10, 0.19, 0.5, true},
    [ELEMENT_GS1_128] = {"GS1-128", BARCODE_GS1_128, -1, 0, 10, 0.25, 0.94, true},
    [ELEMENT_DATA_MATRIX] = {"Data Matrix", BARCODE_DATAMATRIX, -1, DM_SQUARE, 1, 0.25, 2},
    [ELEMENT_QR] = {"QR code", BARCODE_QRCODE, QR_LEVEL_M, 0, 4, 0.25, 2},
};

static bool is_dark(const struct zint_symbol *symbol, int row, int column)
{
    return symbol->encoded_data[row][column / 8] >> (column % 8) & 1;
}

static bool measure(struct canvas *canvas, struct box box, const struct symbology *kind,
                    const struct zint_symbol *symbol, const char *content, int *module_dots)
{
    const struct raster *raster = canvas->raster;
    int modules = symbol->width + 2 * kind->quiet_modules;
    int room = kind->is_linear || box.width < box.height ? box.width : box.height;
    int narrowest = (int)ceil(kind->narrowest_mm / raster_mm(raster, 1));
    int widest = raster_dots(raster, kind->widest_mm);

    *module_dots = room / modules < widest ? room / modules : widest;
    return *module_dots >= narrowest ||
           problem_set(canvas->problem, PROBLEM_INVALID, "the %s of %s needs %.1f mm%s at %d dpi and has %.1f mm",
                       kind->name, text_quote(content).text, raster_needed_mm(raster, modules * narrowest),
                       kind->is_linear ? "" : " square", raster->dpi, raster_mm(raster, room));
}

static bool overlap(struct box a, struct box b)
{
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

static bool claim(struct canvas *canvas, const struct symbology *kind, struct placed_code code)
{
    const struct raster *raster = canvas->raster;
    struct box room = code.with_quiet_zone;
    bool is_free = raster_is_blank(raster, room);

    LIST_EACH (earlier, canvas->codes)
        is_free = is_free && !overlap(earlier->with_quiet_zone, code.symbol);
    *LIST_ADD(canvas->arena, canvas->codes) = code;
    return is_free || problem_set(canvas->problem, PROBLEM_INVALID,
                                  "the %s and its quiet zone need %.1f x %.1f mm from x %.1f, y %.1f mm, and another "
                                  "element is in the way",
                                  kind->name, raster_mm(raster, room.width), raster_mm(raster, room.height),
                                  raster_mm(raster, room.x), raster_mm(raster, room.y));
}

static void paint(struct raster *raster, struct box box, const struct zint_symbol *symbol)
{
    int module_dots = box.width / symbol->width, row_dots = box.height / symbol->rows;

    for (int row = 0; row < symbol->rows; row++) {
        uint8_t *first = raster_row(raster, box.y + row * row_dots) + box.x;
        for (int x = 0; x < box.width; x++)
            first[x] = is_dark(symbol, row, x / module_dots);
        for (int y = 1; y < row_dots; y++)
            memcpy(raster_row(raster, box.y + row * row_dots + y) + box.x, first, (size_t)box.width);
    }
}

static bool place(struct canvas *canvas, struct box box, const struct label_element *element,
                  const struct zint_symbol *symbol, const char *content)
{
    const struct symbology *kind = &symbologies[element->type];
    int module_dots;

    if (!measure(canvas, box, kind, symbol, content, &module_dots))
        return false;

    int beside = kind->quiet_modules * module_dots, above = kind->is_linear ? 0 : beside;
    int width = symbol->width * module_dots + 2 * beside, height = kind->is_linear ? box.height : width;
    struct box room = {aligned_left(box, width, element->align), box.y + (box.height - height) / 2, width, height};
    struct placed_code code = {{room.x + beside, room.y + above, width - 2 * beside, height - 2 * above}, room};
    if (!claim(canvas, kind, code))
        return false;
    paint(canvas->raster, code.symbol, symbol);
    return true;
}

static bool is_printable_ascii(const char *text)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        if (*c < ' ' || *c > '~')
            return false;
    return true;
}

bool draw_code(struct canvas *canvas, struct box box, const struct label_element *element, const char *content)
{
    enum { ECI_UTF8 = 26 };
    const struct symbology *kind = &symbologies[element->type];
    bool is_ascii = is_printable_ascii(content);

    if (kind->is_linear && !is_ascii) /* scanners disagree on how the rest is read back */
        return problem_set(canvas->problem, PROBLEM_INVALID, "%s cannot hold %s; expected printable ASCII", kind->name,
                           text_quote(content).text);

    struct zint_symbol *symbol = ZBarcode_Create();
    if (!symbol)
        return problem_set(canvas->problem, PROBLEM_INTERNAL, "libzint is out of memory");
    symbol->symbology = kind->zint_id;
    symbol->option_1 = kind->zint_option_1;
    symbol->option_3 = kind->zint_option_3;
    symbol->eci = is_ascii ? 0 : ECI_UTF8;
    symbol->warn_level = WARN_FAIL_ALL; /* a bad check digit is otherwise only a warning */
    bool done = ZBarcode_Encode(symbol, (const unsigned char *)content, (int)strlen(content)) == 0
                    ? place(canvas, box, element, symbol, content)
                    : problem_set(canvas->problem, PROBLEM_INVALID, "%s cannot hold %s: %s", kind->name,
                                  text_quote(content).text, symbol->errtxt);
    ZBarcode_Delete(symbol);
    return done;
}
