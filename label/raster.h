/* A label as the printer's dots. Every output is made from this, so all show the same. */
#pragma once

#include "common/buffer.h"
#include "common/problem.h"

#include <stdint.h>

struct raster {
    int width, height, dpi;
    uint8_t *dots; /* row after row, one byte a dot, not 0 for black; the arena's */
};

/* A rectangle in dots. */
struct box {
    int x, y, width, height;
};

struct raster raster_new(struct arena *arena, double width_mm, double height_mm, int dpi);
int raster_dots(const struct raster *raster, double mm);
double raster_mm(const struct raster *raster, int dots);

/* The box must lie within the raster. */
void raster_fill(struct raster *raster, struct box box);

/* Appends a 1-bit PNG that states its resolution, so that it prints at true size. */
bool raster_write_png(const struct raster *raster, struct buffer *output, struct problem *problem);
