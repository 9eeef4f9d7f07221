/* The one way in for JSON, and the escaping on its way out. */
#pragma once

#include "common/buffer.h"
#include "common/problem.h"

#include <cJSON.h>

enum { JSON_MAX_DEPTH = 32 };

/* Parses RFC 8259 and nothing looser, but for a byte-order mark and UTF-16. Refuses a repeated key, \u0000 and nesting
 * beyond JSON_MAX_DEPTH. The arena owns the tree. NULL on a problem, which gives line and column. */
const cJSON *json_parse(struct arena *arena, const char *bytes, size_t size, struct problem *problem);

/* Appends `text` as a JSON string. Bytes that are not UTF-8 become U+FFFD. */
void json_write_text(struct buffer *output, const char *text);

/* The member of an object, or its text; NULL where there is none. `object` may be NULL. */
const cJSON *json_member(const cJSON *object, const char *name);
const char *json_member_text(const cJSON *object, const char *name);

/* Compact JSON text of a parsed value, in the arena. */
const char *json_print(struct arena *arena, const cJSON *value);

/* An object of the pairs of name and text, up to one with no name. A NULL text is left out. */
const char *json_of_texts(struct arena *arena, const char *const pairs[][2]);
