/* Barcodes that hold several fields: ISO/IEC 15434 format 06, and GS1. Results are in the arena. */
#pragma once

#include "common/arena.h"

#include <stdbool.h>

/* Each is NULL where the barcode lacks it. An SSCC keeps its identifier 00, and an 11S or 8S number its own. */
struct scan_fields {
    const char *serial, *package, *lot;
};

/* `scan` is in capitals, without its AIM prefix; `is_gs1` where that prefix said so. Whatever cannot be split beyond
 * doubt has no fields. */
struct scan_fields scan_split(struct arena *arena, const char *scan, bool is_gs1);

/* The digit that follows the first `count` digits of a GTIN or SSCC. */
char gs1_check_digit(const char *digits, size_t count);
