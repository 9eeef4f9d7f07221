#include "label/raster.h"

#include <endian.h>
#include <math.h>
#include <string.h>

#define MM_PER_INCH 25.4

struct raster raster_new(struct arena *arena, double width_mm, double height_mm, int dpi)
{
    struct raster raster = {.dpi = dpi};

    raster.width = raster_dots(&raster, width_mm);
    raster.height = raster_dots(&raster, height_mm);
    raster.stride = (raster.width + 7) / 8 * 8;
    raster.dots = arena_array(arena, (size_t)raster.stride, (size_t)raster.height);
    return raster;
}

int raster_dots(const struct raster *raster, double mm)
{
    return (int)lround(mm * raster->dpi / MM_PER_INCH);
}

double raster_mm(const struct raster *raster, int dots)
{
    return dots * MM_PER_INCH / raster->dpi;
}

double raster_needed_mm(const struct raster *raster, int dots)
{
    return ceil(raster_mm(raster, dots) * 10) / 10;
}

void raster_fill(struct raster *raster, struct box box)
{
    for (int y = box.y; y < box.y + box.height; y++)
        memset(raster_row(raster, y) + box.x, 1, (size_t)box.width);
}

bool raster_is_blank(const struct raster *raster, struct box box)
{
    for (int y = box.y; y < box.y + box.height; y++) {
        const uint8_t *row = raster_row(raster, y) + box.x;
        if (row[0] || memcmp(row, row + 1, (size_t)box.width - 1) != 0)
            return false;
    }
    return true;
}

static uint8_t pack_eight(const uint8_t *dots)
{
    const uint64_t low_bits = 0x7F7F7F7F7F7F7F7F;
    uint64_t eight;

    memcpy(&eight, dots, sizeof eight);
    eight = le64toh(eight);
    uint64_t ones = ((((eight & low_bits) + low_bits) | eight) & ~low_bits) >> 7; /* 1 in each byte that is not 0 */
    return (uint8_t)(ones * 0x8040201008040201 >> 56);                            /* gathers them in the top byte */
}

uint8_t *raster_pack(struct arena *arena, const struct raster *raster)
{
    size_t size = (size_t)raster->stride / 8 * (size_t)raster->height;
    uint8_t *packed = arena_alloc(arena, size);

    for (size_t i = 0; i < size; i++)
        packed[i] = pack_eight(raster->dots + 8 * i);
    return packed;
}
