/* The units that end the names of measured quantities, such as the ma of supply_current_ma. Names and spellings are in
 * small letters with underscores. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The length of the name without its unit, in any of its spellings. */
size_t quantity_stem_length(const char *name);

/* False if the name ends in another unit than this. */
bool quantity_is_in(const char *name, const char *unit);
