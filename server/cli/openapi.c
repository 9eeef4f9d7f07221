#include "cli/commands.h"

#include "api/api.h"
#include "http/openapi.h"

#include <stdio.h>

static const struct field no_fields[] = {{0}};
static const struct shape no_options = {.fields = no_fields};

static bool describe(const struct invocation *invocation)
{
    puts(openapi_describe(invocation->arena, api_routes));
    return true;
}

const struct command openapi_command = {
    .name = "openapi",
    .summary = "Print the API's description in OpenAPI 3.1, as /openapi.json serves it.",
    .example = "panelproof openapi > openapi.json",
    .options = &no_options,
    .run = describe,
};
