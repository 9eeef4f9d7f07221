/* From a file's bytes to the text of a table. */
#pragma once

#include "common/table_reading.h"

/* Sets the reading's text and what is known of its encoding. Refuses what is not text. */
bool table_decode(struct reading *reading);
