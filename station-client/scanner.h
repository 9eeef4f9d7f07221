/* Scans from standard input: a scanner that acts as a keyboard, or a file of serials as an editor saved it. */
#pragma once

#include "common/encoding.h"

struct scanner;

/* What to do whenever nothing was scanned for that long. May be zeroed. */
struct idling {
    int seconds;
    void (*run)(void *context);
    void *context;
};

/* The arena owns the scanner. */
struct scanner *scanner_new(struct arena *arena, struct idling idling);

/* Waits for the next scan, which ends at CR, LF or tab, and skips blank ones. NULL at the end of the input. The scan
 * is normalised and in `arena`; one too long for any serial is cut, but is still too long. */
const char *scanner_next(struct scanner *scanner, struct arena *arena);

/* The same, not normalised. */
const char *scanner_next_as_typed(struct scanner *scanner, struct arena *arena);
