/* The one normaliser for scanned and typed identifiers. */
#pragma once

#include "common/scan_fields.h"

/* The identifier in a scan, in capitals: without blanks around it, an AIM prefix such as ]C0, the dashes of a printed
 * PPID, or the label text after an 11S number. Of several fields it is the serial, else the package, else the lot. No
 * character is ever replaced by one that looks like it. Normalising the result changes nothing. */
const char *scan_normalise(struct arena *arena, const char *scan);

struct scan_fields scan_read_fields(struct arena *arena, const char *scan);

/* For a scan that would fit if Y and Z were swapped. */
#define KEYBOARD_HINT " (it would fit with Y and Z swapped: set the scanner and the computer to one keyboard layout)"

const char *scan_swap_y_and_z(struct arena *arena, const char *scan);
