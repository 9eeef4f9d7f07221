/* A struct as JSON, by its shape. */
#pragma once

#include "common/shape.h"

void shape_write(struct buffer *output, const struct shape *shape, const void *value);

/* The same as text in the arena. */
const char *shape_json(struct arena *arena, const struct shape *shape, const void *value);

/* A LIST_OF the shape as a JSON array. */
const char *shape_list_json(struct arena *arena, const struct shape *shape, const void *list);

/* One field's value: null where it is absent. */
void field_write(struct buffer *output, const struct field *field, const void *slot);
