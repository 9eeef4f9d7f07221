#include "http/schema.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

cJSON *schema_of_type(const char *type)
{
    cJSON *schema = cJSON_CreateObject();

    cJSON_AddStringToObject(schema, "type", type);
    return schema;
}

static cJSON *schema_of_item(cJSON *components, const struct field *field, enum schema_direction direction)
{
    static const char *const type_names[] = {
        [FIELD_TEXT] = "string",     [FIELD_INTEGER] = "integer", [FIELD_NUMBER] = "number",
        [FIELD_BOOLEAN] = "boolean", [FIELD_TIME] = "string",     [FIELD_CHOICE] = "string",
    };

    if (field->shape)
        return schema_of_shape(components, field->shape, direction);
    if (field->type == FIELD_JSON)
        return cJSON_CreateObject();

    cJSON *schema = schema_of_type(type_names[field->type]);
    if (field->type == FIELD_TIME)
        cJSON_AddStringToObject(schema, "format", "date-time");
    if (field->type == FIELD_CHOICE) {
        cJSON *names = cJSON_AddArrayToObject(schema, "enum");
        for (const char *const *name = field->choices; *name; name++)
            cJSON_AddItemToArray(names, cJSON_CreateString(*name));
    }
    if (direction == SCHEMA_REQUEST && field->type == FIELD_TEXT) {
        cJSON_AddNumberToObject(schema, "minLength", fmax(field->min, 1));
        cJSON_AddNumberToObject(schema, "maxLength", (double)field_max_characters(field));
    } else if (direction == SCHEMA_REQUEST && field_has_range(field)) {
        cJSON_AddNumberToObject(schema, "minimum", field->min);
        cJSON_AddNumberToObject(schema, "maximum", field->max);
    }
    return schema;
}

static void add_default(cJSON *schema, const struct field *field)
{
    if (field->type == FIELD_TEXT || field->type == FIELD_CHOICE)
        cJSON_AddStringToObject(schema, "default", field->fallback);
    else
        cJSON_AddRawToObject(schema, "default", field->fallback);
}

cJSON *schema_of_field(cJSON *components, const struct field *field, enum schema_direction direction)
{
    cJSON *schema = schema_of_item(components, field, direction);

    if (field->is_list) {
        cJSON *list = schema_of_type("array");
        cJSON_AddItemToObject(list, "items", schema);
        if (direction == SCHEMA_REQUEST) {
            cJSON_AddNumberToObject(list, "minItems", (double)field->min_items);
            cJSON_AddNumberToObject(list, "maxItems", (double)field_max_items(field));
        }
        return list;
    }
    if (field->fallback && direction == SCHEMA_REQUEST)
        add_default(schema, field);
    return schema;
}

static cJSON *or_null(cJSON *schema)
{
    cJSON *either = cJSON_CreateObject();
    cJSON *options = cJSON_AddArrayToObject(either, "anyOf");

    cJSON_AddItemToArray(options, schema);
    cJSON_AddItemToArray(options, schema_of_type("null"));
    return either;
}

static void add_properties(cJSON *components, cJSON *schema, const struct shape *shape, enum schema_direction direction)
{
    struct members members = shape_members(shape);
    cJSON *properties = cJSON_AddObjectToObject(schema, "properties");
    cJSON *required = cJSON_AddArrayToObject(schema, "required");

    for (size_t i = 0; i < members.count; i++) {
        const struct field *field = members.items[i].field;
        if (field->hidden)
            continue;
        cJSON *property = schema_of_field(components, field, direction);
        if (direction == SCHEMA_REPLY && field->optional && !shape->omits_absent && !field->is_list &&
            field->type != FIELD_BOOLEAN && field->type != FIELD_STRUCT)
            property = or_null(property);
        if (field->doc)
            cJSON_AddStringToObject(property, "description", field->doc);
        if (field->read_only)
            cJSON_AddTrueToObject(property, "readOnly");
        cJSON_AddItemToObject(properties, field->name, property);
        if (direction == SCHEMA_REQUEST ? field_is_required(field) : !(field->optional && shape->omits_absent))
            cJSON_AddItemToArray(required, cJSON_CreateString(field->name));
    }
    if (direction == SCHEMA_REQUEST)
        cJSON_AddFalseToObject(schema, "additionalProperties");
}

/* "test_plan" becomes "TestPlan", or "TestPlanInput" in a request. */
static struct short_text component_name(const struct shape *shape, enum schema_direction direction)
{
    struct short_text name = {""};
    size_t used = 0;

    for (const char *c = shape->name; *c; c++)
        if (*c != '_')
            name.text[used++] = (char)(c == shape->name || c[-1] == '_' ? toupper(*c) : *c);
    snprintf(name.text + used, sizeof name.text - used, "%s", direction == SCHEMA_REQUEST ? "Input" : "");
    return name;
}

cJSON *schema_of_shape(cJSON *components, const struct shape *shape, enum schema_direction direction)
{
    struct short_text name = component_name(shape, direction);
    char target[sizeof name.text + 32];
    cJSON *reference = cJSON_CreateObject();

    if (!json_member(components, name.text)) {
        cJSON *schema = schema_of_type("object");
        cJSON_AddItemToObject(components, name.text, schema);
        add_properties(components, schema, shape, direction);
    }
    snprintf(target, sizeof target, "#/components/schemas/%s", name.text);
    cJSON_AddStringToObject(reference, "$ref", target);
    return reference;
}
