/* Filling a struct by its shape. A problem names the field, its value and what was expected. */
#pragma once

#include "common/shape.h"

/* Input from outside: unknown and missing fields, limits and the shape's own check all apply. */
bool shape_read(struct arena *arena, const struct shape *shape, const cJSON *json, void *value,
                struct problem *problem);
bool shape_parse(struct arena *arena, const struct shape *shape, const char *bytes, size_t size, void *value,
                 struct problem *problem);

/* What this program or another release of it wrote: only the types must fit, so that a limit added later never locks
 * a stored record away. */
bool shape_parse_stored(struct arena *arena, const struct shape *shape, const char *text, void *value,
                        struct problem *problem);
bool field_parse_stored(struct arena *arena, const struct field *field, const char *text, void *slot,
                        struct problem *problem);

/* Input that comes as names and texts: a query string or a command line. A list's name may repeat. */
struct named_text {
    const char *name, *text;
};
typedef LIST_OF(struct named_text) named_text_list;

bool shape_read_texts(struct arena *arena, const struct shape *shape, named_text_list texts, void *value,
                      struct problem *problem);

/* One scalar from text, checking no limits. A text field keeps the pointer. */
bool field_convert(const struct field *field, const char *text, void *slot);
