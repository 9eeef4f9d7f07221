/* Through libpng, because cairo's own writer cannot state a resolution. */
#include "label/formats.h"

#include <png.h>

static void append(png_structp png, png_bytep bytes, size_t size)
{
    buffer_add(png_get_io_ptr(png), bytes, size);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static bool encode(png_structp png, png_infop info, const struct raster *raster, const uint8_t *packed,
                   struct buffer *output)
{
    if (setjmp(png_jmpbuf(png)))
        return false;

    png_uint_32 dots_per_metre = (png_uint_32)raster_dots(raster, 1000);
    png_set_write_fn(png, output, append, flush_nothing);
    png_set_IHDR(png, info, (png_uint_32)raster->width, (png_uint_32)raster->height, 1, PNG_COLOR_TYPE_GRAY,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_pHYs(png, info, dots_per_metre, dots_per_metre, PNG_RESOLUTION_METER);
    png_write_info(png, info);
    png_set_invert_mono(png);
    for (int y = 0; y < raster->height; y++)
        png_write_row(png, &packed[y * raster->stride / 8]);
    png_write_end(png, info);
    return true;
}

bool encode_png(const struct raster *raster, const uint8_t *packed, struct buffer *output, struct problem *problem)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    bool done = info && encode(png, info, raster, packed, output);

    png_destroy_write_struct(&png, &info);
    return done || problem_set(problem, PROBLEM_INTERNAL, "the PNG could not be encoded");
}
