/* The label goes as a bitmap, so no field's text ever reaches the printer's command parser. */
#include "label/formats.h"

#include <string.h>

enum { MAX_GRAPHIC_BYTES = 99999 }; /* of one ^GF */

/* A comma stands for a row's blank end. */
static void add_row(struct buffer *output, const uint8_t *row, size_t size)
{
    static const char digits[] = "0123456789ABCDEF";
    size_t used = size;

    while (used && !row[used - 1])
        used--;
    for (size_t done = 0; done < used;) {
        char hex[256];
        size_t length = 0;
        for (; done < used && length < sizeof hex; done++) {
            hex[length++] = digits[row[done] >> 4];
            hex[length++] = digits[row[done] & 15];
        }
        buffer_add(output, hex, length);
    }
    if (used < size)
        buffer_text(output, ",");
}

void encode_zpl(const struct raster *raster, const uint8_t *packed, struct buffer *output)
{
    size_t row_bytes = (size_t)raster->stride / 8, height = (size_t)raster->height;
    size_t most_rows = MAX_GRAPHIC_BYTES / row_bytes;

    buffer_format(output, "^XA\n^PW%d\n^LL%d\n^LH0,0\n", raster->width, raster->height);
    for (size_t top = 0; top < height; top += most_rows) {
        size_t rows = height - top < most_rows ? height - top : most_rows;
        buffer_format(output, "^FO0,%zu^GFA,%zu,%zu,%zu,", top, rows * row_bytes, rows * row_bytes, row_bytes);
        for (size_t y = top; y < top + rows; y++) {
            const uint8_t *row = packed + y * row_bytes;
            if (y > top && memcmp(row, row - row_bytes, row_bytes) == 0)
                buffer_text(output, ":"); /* the row above, again */
            else
                add_row(output, row, row_bytes);
        }
        buffer_text(output, "^FS\n");
    }
    buffer_text(output, "^PQ1\n^XZ\n");
}
