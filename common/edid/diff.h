/* How two images differ, by field. No I/O; results are in the arena. */
#pragma once

#include "edid/edid.h"

struct edid_difference {
    const char *field;          /* its path in the decoded JSON, "bytes[N]" for bits of no field, or "trailing_bytes" */
    const char *first, *second; /* NULL where that image lacks it */
};
typedef LIST_OF(struct edid_difference) edid_difference_list;

extern const struct shape edid_difference_shape;

/* Both base blocks must be sound. The list is empty only for images of the same bytes. */
bool edid_diff(struct arena *arena, struct edid_image first, struct edid_image second,
               edid_difference_list *differences, struct problem *problem);
