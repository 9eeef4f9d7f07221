/* EDIDs for tests to work on. */
#pragma once

#include "edid/image.h"
#include "support/factory.h"

/* The 128 bytes, in the arena and free to change, of a 1680 x 1050 panel that has a descriptor for a serial text.
 * `product_code` tells such images apart. */
uint8_t *sample_edid(unsigned product_code);

/* Recomputes the checksum. */
struct edid_image sealed(uint8_t *bytes);

/* Enters a draft, and yields its path. `query` is "" or begins with "?". */
const char *new_golden(const char *model, struct edid_image image, const char *query);
const char *released_golden(const char *model, struct edid_image image, const char *query);
