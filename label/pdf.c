/* A page a label, each one 1-bit image. Written here because cairo keeps something of every page until the end. */
#include "label/formats.h"

#include <math.h>
#include <stdarg.h>
#include <zlib.h>

enum { CATALOG = 1, PAGE_TREE, FIRST_PAGE, OBJECTS_A_PAGE = 3 };

#define INDEX_ENTRY "%010zu 00000 n \n"

__attribute__((format(printf, 3, 4))) static void put(struct pdf *pdf, FILE *output, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    int size = vfprintf(output, format, arguments);
    va_end(arguments);
    pdf->size += size > 0 ? (size_t)size : 0; /* a failure stays in the stream's error flag */
}

static void open_object(struct pdf *pdf, FILE *output, size_t number)
{
    fprintf(pdf->index, INDEX_ENTRY, pdf->size);
    put(pdf, output, "%zu 0 obj\n", number);
}

static void close_with_stream(struct pdf *pdf, FILE *output, const void *bytes, size_t size)
{
    put(pdf, output, "/Length %zu>>\nstream\n", size);
    pdf->size += fwrite(bytes, 1, size, output);
    put(pdf, output, "\nendstream\nendobj\n");
}

/* A hair short, for a hair too much makes a viewer add a dot and stretch the image over it. */
static double points(int dots, int dpi)
{
    return (floor(dots * 72e4 / dpi) - 1) / 1e4;
}

bool pdf_add_page(struct pdf *pdf, struct arena *arena, const struct raster *raster, const uint8_t *packed,
                  FILE *output)
{
    uLong packed_size = (uLong)raster->stride / 8 * (uLong)raster->height, size = compressBound(packed_size);
    Bytef *compressed = arena_alloc(arena, size);
    size_t page = FIRST_PAGE + OBJECTS_A_PAGE * pdf->pages;
    double width = points(raster->width, raster->dpi), height = points(raster->height, raster->dpi);
    struct buffer drawing = {.arena = arena};

    if (compress2(compressed, &size, packed, packed_size, Z_BEST_SPEED) != Z_OK)
        return false;
    if (pdf->pages++ == 0)
        put(pdf, output, "%%PDF-1.6\n%%\xE2\xE3\xCF\xD3\n");
    open_object(pdf, output, page);
    put(pdf, output,
        "<</Type/Page/Parent %d 0 R/MediaBox[0 0 %.4f %.4f]/Contents %zu 0 R"
        "/Resources<</XObject<</Label %zu 0 R>>>>>>\nendobj\n",
        PAGE_TREE, width, height, page + 1, page + 2);
    open_object(pdf, output, page + 1);
    buffer_format(&drawing, "%.4f 0 0 %.4f 0 0.0001 cm /Label Do", width, height - 0.0002);
    put(pdf, output, "<<");
    close_with_stream(pdf, output, drawing.bytes, drawing.size);
    open_object(pdf, output, page + 2);
    put(pdf, output,
        "<</Type/XObject/Subtype/Image/Width %d/Height %d/ColorSpace/DeviceGray/BitsPerComponent 1/Decode[1 0]"
        "/Filter/FlateDecode",
        raster->width, raster->height);
    close_with_stream(pdf, output, compressed, size);
    return !ferror(pdf->index);
}

bool pdf_finish(struct pdf *pdf, FILE *output)
{
    size_t objects = FIRST_PAGE + OBJECTS_A_PAGE * pdf->pages, catalog_at = pdf->size;
    char chunk[4096];

    put(pdf, output, "%d 0 obj\n<</Type/Catalog/Pages %d 0 R/ViewerPreferences<</PrintScaling/None>>>>\nendobj\n",
        CATALOG, PAGE_TREE);
    size_t tree_at = pdf->size;
    put(pdf, output, "%d 0 obj\n<</Type/Pages/Count %zu/Kids[\n", PAGE_TREE, pdf->pages);
    for (size_t page = FIRST_PAGE; page < objects; page += OBJECTS_A_PAGE)
        put(pdf, output, "%zu 0 R\n", page);
    put(pdf, output, "]>>\nendobj\n");

    fprintf(output, "xref\n0 %zu\n0000000000 65535 f \n" INDEX_ENTRY INDEX_ENTRY, objects, catalog_at, tree_at);
    if (fseek(pdf->index, 0, SEEK_SET) != 0)
        return false;
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, pdf->index));)
        fwrite(chunk, 1, size, output);
    fprintf(output, "trailer\n<</Size %zu/Root %d 0 R>>\nstartxref\n%zu\n%%%%EOF\n", objects, CATALOG, pdf->size);
    return !ferror(pdf->index);
}
