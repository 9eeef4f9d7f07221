#include "common/shape_read.h"

#include <math.h>
#include <string.h>

#define LARGEST_EXACT_INTEGER 9007199254740991.0

struct reader {
    struct arena *arena;
    struct problem *problem;
    bool is_stored;
};

bool field_convert(const struct field *field, const char *text, void *slot)
{
    switch (field->type) {
    case FIELD_INTEGER:
        return text_to_integer(text, slot) && *(int64_t *)slot != NO_INTEGER;
    case FIELD_NUMBER:
        return text_to_number(text, slot);
    case FIELD_TIME:
        return timestamp_parse(text, slot);
    case FIELD_BOOLEAN:
        *(bool *)slot = text_equal(text, "true") || text_equal(text, "t");
        return *(bool *)slot || text_equal(text, "false") || text_equal(text, "f");
    case FIELD_CHOICE:
        *(unsigned *)slot = choice_find(field->choices, text);
        return *(unsigned *)slot != 0;
    case FIELD_TEXT:
    case FIELD_JSON:
        *(const char **)slot = text;
        return true;
    default:
        return false;
    }
}

static bool text_is_within_limits(const struct field *field, const char *text)
{
    size_t characters = 0;

    if (text_has_only(text, " ") || (field->alphabet && !text_has_only(text, field->alphabet->characters)))
        return false;
    for (const char *end = text + strlen(text); text < end; characters++) {
        uint32_t code_point;
        size_t size = utf8_decode(text, (size_t)(end - text), &code_point);
        if (!size || (text_is_control(code_point) && !strchr("\t\r\n", *text)))
            return false;
        text += size;
    }
    return (double)characters >= field->min && characters <= field_max_characters(field);
}

static bool is_within_limits(const struct field *field, const void *slot)
{
    if (field->type == FIELD_TEXT)
        return text_is_within_limits(field, *(const char *const *)slot);
    if ((field->type != FIELD_NUMBER && field->type != FIELD_INTEGER) || !field_has_range(field))
        return true;
    double number = field->type == FIELD_NUMBER ? *(const double *)slot : (double)*(const int64_t *)slot;
    return number >= field->min && number <= field->max;
}

static const char *describe(struct arena *arena, const cJSON *json)
{
    if (cJSON_IsString(json))
        return arena_text(arena, text_quote(json->valuestring).text);
    if (cJSON_IsNumber(json))
        return isfinite(json->valuedouble) ? arena_text(arena, text_exact(json->valuedouble).text) : "out of range";
    return cJSON_IsObject(json) ? "an object" : cJSON_IsArray(json) ? "a list" : json_print(arena, json);
}

static bool refuse(const struct reader *reader, const struct field *field, const char *shown)
{
    return problem_field(reader->problem, "", "is %s; expected %s", shown, field_expectation(reader->arena, field));
}

static bool convert_json(const struct field *field, const cJSON *json, void *slot)
{
    double number = cJSON_IsNumber(json) ? json->valuedouble : NAN;

    switch (field->type) {
    case FIELD_INTEGER:
        if (!(fabs(number) <= LARGEST_EXACT_INTEGER) || number != floor(number))
            return false;
        *(int64_t *)slot = (int64_t)number;
        return true;
    case FIELD_NUMBER:
        *(double *)slot = number;
        return isfinite(number);
    case FIELD_BOOLEAN:
        *(bool *)slot = cJSON_IsTrue(json);
        return cJSON_IsBool(json);
    default:
        return cJSON_IsString(json) && field_convert(field, json->valuestring, slot);
    }
}

static bool read_object(const struct reader *reader, const struct shape *shape, const cJSON *json, void *value);

static bool read_item(const struct reader *reader, const struct field *field, const cJSON *json, void *slot)
{
    switch (field->type) {
    case FIELD_POINTER:
        *(void **)slot = arena_alloc(reader->arena, field->shape->size);
        return read_object(reader, field->shape, json, *(void **)slot);
    case FIELD_STRUCT:
        return read_object(reader, field->shape, json, slot);
    case FIELD_JSON:
        *(const char **)slot = json_print(reader->arena, json);
        return true;
    default:
        return (convert_json(field, json, slot) && (reader->is_stored || is_within_limits(field, slot))) ||
               refuse(reader, field, describe(reader->arena, json));
    }
}

static bool check_item_count(const struct reader *reader, const struct field *field, size_t count)
{
    size_t most = field_max_items(field);

    return reader->is_stored || (count >= field->min_items && count <= most) ||
           problem_field(reader->problem, "", "has %zu items; expected %zu to %zu", count, field->min_items, most);
}

static bool read_field(const struct reader *reader, const struct field *field, const cJSON *json, void *slot)
{
    const cJSON *item;
    size_t index = 0;

    if (!field->is_list)
        return read_item(reader, field, json, slot);
    if (!cJSON_IsArray(json))
        return problem_field(reader->problem, "", "is %s; expected a list", describe(reader->arena, json));
    if (!check_item_count(reader, field, (size_t)cJSON_GetArraySize(json)))
        return false;
    cJSON_ArrayForEach (item, json) {
        if (!read_item(reader, field, item, list_add(reader->arena, slot, field_item_size(field)))) {
            problem_within_item(reader->problem, index);
            return false;
        }
        index++;
    }
    return true;
}

static bool refuse_unknown(const struct reader *reader, const struct members *members, const char *name)
{
    struct buffer known = {.arena = reader->arena};

    for (size_t i = 0; i < members->count; i++)
        if (!members->items[i].field->hidden && !members->items[i].field->read_only)
            buffer_join(&known, ", ", members->items[i].field->name);
    if (!*name || strlen(name) > 60 || !text_has_only(name, SMALL_LETTERS CAPITALS DIGITS "_-"))
        return problem_field(reader->problem, "", "has the unknown field %s; expected one of %s", text_quote(name).text,
                             buffer_string(&known));
    return problem_field(reader->problem, name, "is not a known field; expected %s%s", known.size ? "one of " : "none",
                         buffer_string(&known));
}

static bool run_checks(const struct shape *shape, const void *value, struct problem *problem)
{
    for (const struct field *field = shape->fields; field->name; field++)
        if (field->flattened && !run_checks(field->shape, (const char *)value + field->offset, problem))
            return false;
    return !shape->check || shape->check(value, problem);
}

static bool finish_object(const struct reader *reader, const struct shape *shape, const struct members *members,
                          const bool *seen, const void *value)
{
    for (size_t i = 0; i < members->count; i++) {
        const struct field *field = members->items[i].field;
        if (!seen[i] && field_is_required(field))
            return problem_field(reader->problem, field->name, "is missing; expected %s",
                                 field->is_list ? "a list" : field_expectation(reader->arena, field));
    }
    return run_checks(shape, value, reader->problem);
}

static bool read_object(const struct reader *reader, const struct shape *shape, const cJSON *json, void *value)
{
    struct members members = shape_members(shape);
    bool seen[SHAPE_MAX_MEMBERS] = {false};
    const cJSON *child;

    if (!cJSON_IsObject(json))
        return problem_field(reader->problem, "", "is %s; expected an object", describe(reader->arena, json));
    shape_clear(shape, value);
    cJSON_ArrayForEach (child, json) {
        const struct member *member = members_find(&members, child->string);
        if (!reader->is_stored && (!member || member->field->hidden))
            return refuse_unknown(reader, &members, child->string);
        if (!member || cJSON_IsNull(child) || (member->field->read_only && !reader->is_stored))
            continue;
        if (!read_field(reader, member->field, child, (char *)value + member->offset)) {
            problem_within(reader->problem, member->field->name);
            return false;
        }
        seen[member - members.items] = true;
    }
    return reader->is_stored || finish_object(reader, shape, &members, seen, value);
}

/* A problem with the outermost value has no field's name to start with. */
static bool name_the_whole(struct problem *problem, const char *name)
{
    if (problem->detail[0] == ' ')
        problem_set(problem, problem->kind, "%s%s", name, problem->detail);
    return false;
}

bool shape_read(struct arena *arena, const struct shape *shape, const cJSON *json, void *value, struct problem *problem)
{
    return read_object(&(struct reader){arena, problem, false}, shape, json, value) ||
           name_the_whole(problem, "the JSON");
}

bool shape_parse(struct arena *arena, const struct shape *shape, const char *bytes, size_t size, void *value,
                 struct problem *problem)
{
    const cJSON *json = json_parse(arena, bytes, size, problem);

    return json && shape_read(arena, shape, json, value, problem);
}

bool field_parse_stored(struct arena *arena, const struct field *field, const char *text, void *slot,
                        struct problem *problem)
{
    const struct reader reader = {arena, problem, true};

    if (field->is_list || field->shape) {
        const cJSON *json = json_parse(arena, text, strlen(text), problem);
        return json && read_field(&reader, field, json, slot);
    }
    bool keeps_text = field->type == FIELD_TEXT || field->type == FIELD_JSON;
    return field_convert(field, keeps_text ? arena_text(arena, text) : text, slot) ||
           refuse(&reader, field, text_quote(text).text);
}

bool shape_parse_stored(struct arena *arena, const struct shape *shape, const char *text, void *value,
                        struct problem *problem)
{
    return field_parse_stored(arena, &(struct field){.type = FIELD_STRUCT, .shape = shape}, text, value, problem) ||
           name_the_whole(problem, "the JSON");
}

static bool read_text(const struct reader *reader, const struct field *field, const char *text, bool seen, void *slot)
{
    if (field->is_list) {
        if (!check_item_count(reader, field, ((struct any_list *)slot)->count + 1))
            return false;
        slot = list_add(reader->arena, slot, field_item_size(field));
    } else if (seen) {
        return problem_field(reader->problem, "", "is given twice; expected it once");
    }
    return (field_convert(field, text, slot) && is_within_limits(field, slot)) ||
           refuse(reader, field, text_quote(text).text);
}

bool shape_read_texts(struct arena *arena, const struct shape *shape, named_text_list texts, void *value,
                      struct problem *problem)
{
    const struct reader reader = {arena, problem, false};
    struct members members = shape_members(shape);
    bool seen[SHAPE_MAX_MEMBERS] = {false};

    shape_clear(shape, value);
    LIST_EACH (given, texts) {
        const struct member *member = members_find(&members, given->name);
        if (!member || member->field->hidden)
            return refuse_unknown(&reader, &members, given->name) || name_the_whole(problem, "the request");
        if (!read_text(&reader, member->field, given->text, seen[member - members.items],
                       (char *)value + member->offset)) {
            problem_within(problem, member->field->name);
            return false;
        }
        seen[member - members.items] = true;
    }
    return finish_object(&reader, shape, &members, seen, value);
}
