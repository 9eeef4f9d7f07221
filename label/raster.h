/* A label as the printer's dots. Every output is made from this, so all show the same. */
#pragma once

#include "common/buffer.h"
#include "common/problem.h"

#include <stdint.h>

struct raster {
    int width, height, dpi;
    int stride;    /* the width, rounded up to a multiple of 8 */
    uint8_t *dots; /* row after row, one byte a dot, not 0 for black; the arena's */
};

/* A rectangle in dots. One that is given with a raster must lie within it. */
struct box {
    int x, y, width, height;
};

struct raster raster_new(struct arena *arena, double width_mm, double height_mm, int dpi);
int raster_dots(const struct raster *raster, double mm);
double raster_mm(const struct raster *raster, int dots);

/* Rounded up to a tenth, so that a size in a refusal is enough. */
double raster_needed_mm(const struct raster *raster, int dots);

static inline uint8_t *raster_row(const struct raster *raster, int y)
{
    return raster->dots + (size_t)y * (size_t)raster->stride;
}

void raster_fill(struct raster *raster, struct box box);
bool raster_is_blank(const struct raster *raster, struct box box);

/* Rows of stride / 8 bytes, the leftmost dot in the highest bit, 1 for black. */
uint8_t *raster_pack(struct arena *arena, const struct raster *raster);
