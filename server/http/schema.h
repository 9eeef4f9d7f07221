/* JSON Schema for shapes and fields, as OpenAPI 3.1 uses it. What these yield is the caller's to attach or delete. */
#pragma once

#include "common/shape.h"

enum schema_direction { SCHEMA_REQUEST, SCHEMA_REPLY };

/* A $ref to the shape, which is added to `components` (an object) if it is not there yet. A shape has one schema for
 * each direction: a request may leave out what has a default, and a reply may gain fields in a later release. */
cJSON *schema_of_shape(cJSON *components, const struct shape *shape, enum schema_direction direction);
cJSON *schema_of_field(cJSON *components, const struct field *field, enum schema_direction direction);

/* {"type": type} */
cJSON *schema_of_type(const char *type);
