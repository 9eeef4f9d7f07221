/* Scans from standard input: a scanner that acts as a keyboard, or a file of serials as an editor saved it. */
#pragma once

#include "common/encoding.h"

/* Start with `{.arena = arena}`. */
struct scanner {
    struct arena *arena;
    bool has_started;
    bool is_converted; /* the input was UTF-16, and `converted` is what is left of it */
    struct bytes converted;
};

/* Waits for the next scan, which ends at CR, LF or tab, and skips blank ones. NULL at the end of the input. The scan
 * is normalised and in `arena`; one too long for any serial is cut, but is still too long. */
const char *scanner_next(struct scanner *scanner, struct arena *arena);
