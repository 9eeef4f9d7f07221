/* From the bytes of a text file, however an editor saved it, to UTF-8. */
#pragma once

#include "common/arena.h"
#include "common/problem.h"

/* Bytes that someone else owns. */
struct bytes {
    const char *start;
    size_t size;
};

/* Drops a byte-order mark and converts UTF-16 and UTF-32, marked or not. Other content is left as it is and is not
 * checked. `text` then points into its old bytes or into the arena. */
bool encoding_from_unicode(struct arena *arena, struct bytes *text, struct problem *problem);

/* Converts from an encoding that iconv knows by this name. On a problem, `text` is left as it was. */
bool encoding_convert(struct arena *arena, const char *encoding, struct bytes *text, struct problem *problem);
