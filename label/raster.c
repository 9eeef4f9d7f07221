#include "label/raster.h"

#include <math.h>
#include <string.h>

#define MM_PER_INCH 25.4

struct raster raster_new(struct arena *arena, double width_mm, double height_mm, int dpi)
{
    struct raster raster = {.dpi = dpi};

    raster.width = raster_dots(&raster, width_mm);
    raster.height = raster_dots(&raster, height_mm);
    raster.dots = arena_array(arena, (size_t)raster.width, (size_t)raster.height);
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

void raster_fill(struct raster *raster, struct box box)
{
    for (int y = box.y; y < box.y + box.height; y++)
        memset(&raster->dots[y * raster->width + box.x], 1, (size_t)box.width);
}
