/* An EDID held against its model's datasheet. No I/O; results are in the arena. */
#pragma once

#include "catalog/model.h"
#include "edid/edid.h"

/* Decodes the image, and adds what the model has to say of it to the decoder's findings, gravest first. */
bool edid_check(struct arena *arena, struct edid_image image, const struct model *model, struct edid *edid,
                struct problem *problem);
