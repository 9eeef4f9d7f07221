#include "http/openapi.h"

#include "http/problem_reply.h"
#include "http/schema.h"

#include <ctype.h>
#include <string.h>

static cJSON *add_parameter(cJSON *parameters, const char *place, const char *name, cJSON *schema, bool required)
{
    cJSON *parameter = cJSON_CreateObject();

    cJSON_AddStringToObject(parameter, "name", name);
    cJSON_AddStringToObject(parameter, "in", place);
    cJSON_AddBoolToObject(parameter, "required", required);
    cJSON_AddItemToObject(parameter, "schema", schema);
    cJSON_AddItemToArray(parameters, parameter);
    return parameter;
}

static void add_parameters(struct arena *arena, cJSON *components, cJSON *operation, const struct route *route)
{
    cJSON *parameters = cJSON_AddArrayToObject(operation, "parameters");
    struct members members = route->query ? shape_members(route->query) : (struct members){0};

    for (const char *brace = strchr(route->path, '{'); brace; brace = strchr(brace + 1, '{'))
        add_parameter(parameters, "path", arena_copy(arena, brace + 1, strcspn(brace + 1, "}")),
                      schema_of_type("string"), true);
    for (size_t i = 0; i < members.count; i++) {
        const struct field *field = members.items[i].field;
        if (!field->hidden)
            cJSON_AddStringToObject(add_parameter(parameters, "query", field->name,
                                                  schema_of_field(components, field, SCHEMA_REQUEST),
                                                  field_is_required(field)),
                                    "description", field->doc);
    }
    if (route_exports(route))
        cJSON_AddStringToObject(add_parameter(parameters, "query", "format", schema_of_type("string"), false),
                                "description", "With csv, the whole list as a table; otherwise json.");
    if (route_writes(route) && !route->has_password)
        cJSON_AddStringToObject(add_parameter(parameters, "header", "Idempotency-Key", schema_of_type("string"), false),
                                "description", "A repeat with the same key gets the first reply and stores nothing.");
}

static void add_content(cJSON *holder, const char *media_type, cJSON *schema)
{
    cJSON_AddItemToObject(cJSON_AddObjectToObject(cJSON_AddObjectToObject(holder, "content"), media_type), "schema",
                          schema);
}

static cJSON *schema_of_reply(cJSON *components, const struct route *route)
{
    if (!route->reply)
        return cJSON_CreateObject();
    if (!route->paged_by)
        return schema_of_shape(components, route->reply, SCHEMA_REPLY);

    const struct field items = {.type = FIELD_STRUCT, .shape = route->reply, .is_list = true};
    cJSON *page = schema_of_type("object");
    cJSON *properties = cJSON_AddObjectToObject(page, "properties");
    cJSON_AddItemToObject(properties, "items", schema_of_field(components, &items, SCHEMA_REPLY));
    cJSON *next = cJSON_AddObjectToObject(properties, "next");
    cJSON_AddItemToObject(next, "type", cJSON_CreateStringArray((const char *[]){"string", "null"}, 2));
    cJSON_AddStringToObject(next, "description", "Pass it as `after` for the next page; null on the last.");
    cJSON_AddItemToObject(page, "required", cJSON_CreateStringArray((const char *[]){"items", "next"}, 2));
    return page;
}

static void add_responses(cJSON *components, cJSON *operation, const struct route *route)
{
    cJSON *responses = cJSON_AddObjectToObject(operation, "responses");
    cJSON *success = cJSON_AddObjectToObject(responses, route->creates ? "201" : "200");
    cJSON *failure = cJSON_AddObjectToObject(responses, "default");

    cJSON_AddStringToObject(success, "description", route->creates ? "Stored" : "Done");
    add_content(success, route->reply_type ? route->reply_type : "application/json",
                schema_of_reply(components, route));
    cJSON *content = cJSON_GetObjectItemCaseSensitive(success, "content");
    if (route_exports(route))
        cJSON_AddObjectToObject(content, CSV_TYPE);
    for (const char *const *type = route->other_reply_types; type && *type; type++)
        cJSON_AddObjectToObject(content, *type);
    cJSON_AddStringToObject(failure, "description", "Refused or failed");
    add_content(failure, "application/problem+json",
                schema_of_shape(components, &problem_document_shape, SCHEMA_REPLY));
}

static cJSON *describe_operation(struct arena *arena, cJSON *components, const char *topic, const struct route *route)
{
    cJSON *operation = cJSON_CreateObject();

    cJSON_AddStringToObject(operation, "operationId", route->name);
    cJSON_AddStringToObject(operation, "summary", route->summary);
    cJSON_AddItemToObject(operation, "tags", cJSON_CreateStringArray(&topic, 1));
    cJSON *security = cJSON_AddArrayToObject(operation, "security");
    if (!route->is_public) {
        const char *role = choice_name(role_names, route->role);
        cJSON *requirement = cJSON_CreateObject();
        cJSON_AddItemToObject(requirement, "token", cJSON_CreateStringArray(&role, 1));
        cJSON_AddItemToArray(security, requirement);
    }
    add_parameters(arena, components, operation, route);
    if (route->body || route->upload_type) {
        cJSON *body = cJSON_AddObjectToObject(operation, "requestBody");
        cJSON_AddTrueToObject(body, "required");
        add_content(body, route->body ? "application/json" : route->upload_type,
                    route->body ? schema_of_shape(components, route->body, SCHEMA_REQUEST) : schema_of_type("string"));
    }
    add_responses(components, operation, route);
    return operation;
}

static void add_operation(struct arena *arena, cJSON *paths, const struct route *route, cJSON *operation)
{
    cJSON *path = cJSON_GetObjectItemCaseSensitive(paths, route->path);
    char *method = arena_text(arena, route->method);

    for (char *c = method; *c; c++)
        *c = (char)tolower(*c);
    cJSON_AddItemToObject(path ? path : cJSON_AddObjectToObject(paths, route->path), method, operation);
}

const char *openapi_describe(struct arena *arena, const struct route_group *const *groups)
{
    cJSON *document = cJSON_CreateObject();

    cJSON_AddStringToObject(document, "openapi", "3.1.0");
    cJSON *info = cJSON_AddObjectToObject(document, "info");
    cJSON_AddStringToObject(info, "title", "Panelproof");
    cJSON_AddStringToObject(info, "version", PANELPROOF_VERSION);
    cJSON_AddStringToObject(info, "description",
                            "Reliability and line management for LCD panel factories. A later release may add routes, "
                            "reply fields and values of a reply's enum.");
    cJSON *paths = cJSON_AddObjectToObject(document, "paths");
    cJSON *components = cJSON_AddObjectToObject(document, "components");
    cJSON *schemas = cJSON_AddObjectToObject(components, "schemas");
    cJSON *token = schema_of_type("http");
    cJSON_AddStringToObject(token, "scheme", "bearer");
    cJSON_AddStringToObject(token, "description",
                            "An operation names the least role that may call it: viewer, station, engineer or admin. "
                            "The cookie from POST /v1/sessions may stand for the token.");
    cJSON_AddItemToObject(cJSON_AddObjectToObject(components, "securitySchemes"), "token", token);

    for (; *groups; groups++)
        for (const struct route *route = (*groups)->routes; route->path; route++)
            add_operation(arena, paths, route, describe_operation(arena, schemas, (*groups)->name, route));
    const char *text = json_print(arena, document);
    cJSON_Delete(document);
    return text;
}
