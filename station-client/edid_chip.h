/* Getting an image into an EEPROM: what may be overwritten, and in which order. It judges nothing. */
#pragma once

#include "station/eeprom.h"

/* Bytes that could not be read are NULL. The arena owns the others, which are no longer than the image. */
struct chip_visit {
    struct edid_image before, after;
    struct eeprom_fault fault; /* of kind 0 where there was none */
};

/* Only reads, so `after` is `before`. */
struct chip_visit edid_chip_verify(struct arena *arena, const struct eeprom *chip, struct edid_image image);

/* The same, with the fault that would keep programming from starting. */
struct chip_visit edid_chip_rehearse(struct arena *arena, const struct eeprom *chip, struct edid_image image);

struct chip_visit edid_chip_program(struct arena *arena, const struct eeprom *chip, struct edid_image image,
                                    size_t page_bytes);
