/* Checks JSON text before cJSON sees it. cJSON alone accepts trailing junk, bad UTF-8, `01` and `1.`, cuts a string
 * at \u0000 or a broken escape, and cannot say where an error is. */
#pragma once

#include "common/encoding.h"

bool json_grammar_check(struct bytes text, struct problem *problem);
