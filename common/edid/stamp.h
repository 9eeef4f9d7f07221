/* Making a panel's own image from a golden one. No I/O; results are in the arena. */
#pragma once

#include "common/shape.h"
#include "edid/image.h"

enum { EDID_TEXT_CHARACTERS = 13 };

/* What is absent is left as the golden image has it. */
struct edid_stamp {
    int64_t serial_number;
    const char *serial_text;
    int64_t week, year;
};

/* The offset of the serial text's descriptor; 0 where the base block has none. */
size_t edid_serial_text_offset(struct edid_image image);

/* Changes those fields and the checksum, and no other byte. */
bool edid_stamp(struct arena *arena, struct edid_image golden, struct edid_stamp stamp, struct edid_image *stamped,
                struct problem *problem);
