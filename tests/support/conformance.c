#include "support/conformance.h"

#include "api/api.h"
#include "http/openapi.h"

const cJSON *api_description(void)
{
    static cJSON *description;

    if (!description)
        description = cJSON_Parse(openapi_describe(arena, api_routes));
    return description;
}

static bool has_type(const cJSON *value, const cJSON *type)
{
    const char *name = cJSON_GetStringValue(type);
    const cJSON *option;

    cJSON_ArrayForEach (option, type)
        if (has_type(value, option))
            return true;
    if (cJSON_IsNumber(value))
        return text_equal(name, "number") ||
               (text_equal(name, "integer") && value->valuedouble == floor(value->valuedouble));
    return text_equal(name, cJSON_IsObject(value)   ? "object"
                            : cJSON_IsArray(value)  ? "array"
                            : cJSON_IsString(value) ? "string"
                            : cJSON_IsBool(value)   ? "boolean"
                                                    : "null");
}

static const char *members_fault(const cJSON *schema, const cJSON *value)
{
    const cJSON *item;

    cJSON_ArrayForEach (item, json_member(schema, "required"))
        if (!json_member(value, item->valuestring))
            return FORMAT("%s is missing", item->valuestring);
    cJSON_ArrayForEach (item, value) {
        const cJSON *inner = cJSON_IsArray(value) ? json_member(schema, "items")
                                                  : json_member(json_member(schema, "properties"), item->string);
        const char *fault = inner ? schema_fault(inner, item) : "not described";
        if (fault)
            return FORMAT("%s: %s", item->string ? item->string : "an item", fault);
    }
    return NULL;
}

const char *schema_fault(const cJSON *schema, const cJSON *value)
{
    const char *reference = json_member_text(schema, "$ref");
    const cJSON *option;

    if (reference) {
        const cJSON *target = json_member(dig(api_description(), "components.schemas"), strrchr(reference, '/') + 1);
        return target ? schema_fault(target, value) : FORMAT("%s leads nowhere", reference);
    }
    if (json_member(schema, "anyOf"))
        return schema_fault(dig(schema, "anyOf.1"), value) ? schema_fault(dig(schema, "anyOf.0"), value) : NULL;
    if (!json_member(schema, "type"))
        return NULL;
    if (!value || !has_type(value, json_member(schema, "type")))
        return FORMAT("not of the type %s", json_print(arena, json_member(schema, "type")));
    cJSON_ArrayForEach (option, json_member(schema, "enum"))
        if (text_equal(option->valuestring, value->valuestring))
            return NULL;
    return json_member(schema, "enum") ? "not one of its enum" : members_fault(schema, value);
}

static bool path_fits(const char *pattern, const char *path)
{
    while (*pattern == '{' || (*pattern && *pattern == *path)) {
        bool is_variable = *pattern == '{';
        pattern += is_variable ? strcspn(pattern, "/") : 1;
        path += is_variable ? strcspn(path, "/?") : 1;
    }
    return !*pattern && (!*path || *path == '?');
}

const char *conformance_fault(const char *method, const char *path, long status, const char *media_type,
                              const cJSON *reply)
{
    const cJSON *paths = json_member(api_description(), "paths");
    const cJSON *responses = NULL;
    const cJSON *candidate;

    cJSON_ArrayForEach (candidate, paths)
        if (!responses && path_fits(candidate->string, path))
            responses = json_member(cJSON_GetObjectItem(candidate, method), "responses");
    if (!responses)
        return status == 404 || status == 405 ? NULL : "the route is not described";

    const cJSON *response = json_member(responses, status < 400 ? FORMAT("%ld", status) : "default");
    const cJSON *content = json_member(json_member(response, "content"), media_type ? media_type : "");
    return content ? schema_fault(json_member(content, "schema"), reply)
                   : FORMAT("%ld with %s is not described", status, media_type);
}
