/* `ours` lists those fields of an object that are settings of ours and not figures of the datasheet. */
#pragma once

#include "common/shape.h"

#define OURS_FIELD(owner)                                                                                              \
    AS_TEXTS(owner, ours), .optional = true, .doc = "The fields here that are settings, not the datasheet's figures."

/* Each name must be one of `fields`. */
bool ours_check(text_list ours, const struct field *fields, struct problem *problem);
