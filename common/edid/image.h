/* The bytes of an EDID: which of them make a sound image, and their spelling in hex. No I/O; results are in the arena.
 */
#pragma once

#include "common/arena.h"
#include "common/problem.h"

#include <stdint.h>

enum { EDID_BLOCK_BYTES = 128, EDID_MAX_BYTES = 256 * EDID_BLOCK_BYTES, EDID_HEADER_BYTES = 8 };

/* Where things are in the base block. */
enum {
    EDID_SERIAL_OFFSET = 12,
    EDID_WEEK_OFFSET = 16,
    EDID_YEAR_OFFSET = 17,
    EDID_SIZE_OFFSET = 21,
    EDID_CHROMATICITY_OFFSET = 25,
    EDID_DESCRIPTORS_OFFSET = 54,
    EDID_DESCRIPTOR_BYTES = 18,
    EDID_EXTENSION_COUNT_OFFSET = 126,
    EDID_CHECKSUM_OFFSET = 127,
};

/* Bytes that someone else owns; they need not be sound. */
struct edid_image {
    const uint8_t *bytes;
    size_t size;
};

bool edid_has_header(struct edid_image image);

/* What the last byte of this block should be. */
uint8_t edid_checksum(const uint8_t *block);

/* The length that a base block declares. */
size_t edid_declared_size(const uint8_t *base_block);

/* Refuses a short image, a bad header or a bad checksum of the base block, with the length or offset at fault. */
bool edid_check_base_block(struct edid_image image, struct problem *problem);

/* The offset of the first byte of `wanted` that `found` lacks or has otherwise; `wanted.size` where there is none. */
size_t edid_first_difference(struct edid_image wanted, struct edid_image found);

/* Two small letters or digits a byte, as the API carries it. Reading also takes capitals and blanks, and reports on
 * `field`. */
const char *edid_to_hex(struct arena *arena, struct edid_image image);
bool edid_from_hex(struct arena *arena, const char *field, const char *hex, struct edid_image *image,
                   struct problem *problem);
