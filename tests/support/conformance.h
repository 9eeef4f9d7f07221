/* Holds a reply against the OpenAPI description, as a generated client would. */
#pragma once

#include "support/test.h"

/* The description of the route table that these tests were built with. */
const cJSON *api_description(void);

/* NULL where the reply is as described. A path or method that is not described may only be refused. */
const char *conformance_fault(const char *method, const char *path, long status, const char *media_type,
                              const cJSON *reply);

/* NULL where the value fits the schema. It may have no field that the schema lacks. */
const char *schema_fault(const cJSON *schema, const cJSON *value);
