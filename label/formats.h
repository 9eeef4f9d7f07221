/* For the label folder only: the file formats. Each appends to `output`; `packed` is from raster_pack. */
#pragma once

#include "label/raster.h"

#include <stdio.h>

bool encode_png(const struct raster *raster, const uint8_t *packed, struct buffer *output, struct problem *problem);
void encode_zpl(const struct raster *raster, const uint8_t *packed, struct buffer *output);

/* A PDF that is being written. */
struct pdf {
    size_t pages, size;
    FILE *index; /* open to write and read; holds the pages' cross-references, so that memory need not */
};

enum { PDF_INDEX_BYTES_A_PAGE = 60 };

bool pdf_add_page(struct pdf *pdf, struct arena *arena, const struct raster *raster, const uint8_t *packed,
                  FILE *output);
bool pdf_finish(struct pdf *pdf, FILE *output);
