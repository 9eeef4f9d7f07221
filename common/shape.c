#include "common/shape.h"

#include "common/shape_read.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { DEFAULT_MAX_CHARACTERS = 200, DEFAULT_MAX_ITEMS = 200 };

static void collect(const struct shape *shape, size_t base, struct members *members)
{
    for (const struct field *field = shape->fields; field->name; field++) {
        if (field->flattened) {
            collect(field->shape, base + field->offset, members);
            continue;
        }
        assert(members->count < SHAPE_MAX_MEMBERS);
        members->items[members->count++] = (struct member){field, base + field->offset};
    }
}

struct members shape_members(const struct shape *shape)
{
    struct members members;

    members.count = 0;
    collect(shape, 0, &members);
    return members;
}

const struct member *members_find(const struct members *members, const char *name)
{
    for (size_t i = 0; i < members->count; i++)
        if (strcmp(members->items[i].field->name, name) == 0)
            return &members->items[i];
    return NULL;
}

bool field_is_required(const struct field *field)
{
    return !field->optional && !field->fallback && !field->read_only && !field->hidden;
}

bool field_is_absent(const struct field *field, const void *slot)
{
    if (field->is_list)
        return ((const struct any_list *)slot)->count == 0;
    switch (field->type) {
    case FIELD_INTEGER:
    case FIELD_TIME:
        return *(const int64_t *)slot == NO_INTEGER;
    case FIELD_NUMBER:
        return !isfinite(*(const double *)slot);
    case FIELD_BOOLEAN:
        return field->optional && !*(const bool *)slot;
    case FIELD_CHOICE:
        return *(const unsigned *)slot == 0;
    case FIELD_STRUCT:
        return false;
    default:
        return *(const void *const *)slot == NULL;
    }
}

size_t field_item_size(const struct field *field)
{
    switch (field->type) {
    case FIELD_STRUCT:
        return field->shape->size;
    case FIELD_BOOLEAN:
        return sizeof(bool);
    case FIELD_CHOICE:
        return sizeof(unsigned);
    case FIELD_INTEGER:
    case FIELD_TIME:
    case FIELD_NUMBER:
        return sizeof(int64_t);
    default:
        return sizeof(void *);
    }
}

bool field_has_range(const struct field *field)
{
    return field->min != 0 || field->max != 0;
}

size_t field_max_characters(const struct field *field)
{
    return field->max != 0 ? (size_t)field->max : DEFAULT_MAX_CHARACTERS;
}

size_t field_max_items(const struct field *field)
{
    return field->max_items ? field->max_items : DEFAULT_MAX_ITEMS;
}

static const char *text_expectation(struct arena *arena, const struct field *field)
{
    const char *what = field->alphabet ? field->alphabet->description : "characters of text";
    double most = (double)field_max_characters(field);

    if (field->min == most)
        return arena_format(arena, "%g %s", most, what);
    return arena_format(arena, "%g to %g %s", fmax(field->min, 1), most, what);
}

const char *field_expectation(struct arena *arena, const struct field *field)
{
    const char *noun = field->type == FIELD_INTEGER ? "a whole number" : "a number";
    struct buffer names = {.arena = arena};

    switch (field->type) {
    case FIELD_TEXT:
        return text_expectation(arena, field);
    case FIELD_INTEGER:
    case FIELD_NUMBER:
        if (!field_has_range(field))
            return noun;
        return arena_format(arena, "%s from %s to %s", noun, text_exact(field->min).text, text_exact(field->max).text);
    case FIELD_BOOLEAN:
        return "true or false";
    case FIELD_TIME:
        return "an RFC 3339 time with its offset, such as 2025-01-06T08:00:00+08:00";
    case FIELD_CHOICE:
        for (const char *const *name = field->choices; *name; name++)
            buffer_join(&names, ", ", *name);
        return arena_format(arena, "one of %s", buffer_string(&names));
    case FIELD_JSON:
        return "any JSON value";
    default:
        return "an object";
    }
}

unsigned choice_find(const char *const *choices, const char *name)
{
    for (unsigned i = 0; choices[i]; i++)
        if (text_equal(choices[i], name))
            return i + 1;
    return 0;
}

const char *choice_name(const char *const *choices, unsigned value)
{
    return value ? choices[value - 1] : "";
}

void shape_clear(const struct shape *shape, void *value)
{
    memset(value, 0, shape->size);
    for (const struct field *field = shape->fields; field->name; field++) {
        void *slot = (char *)value + field->offset;
        if (field->is_list)
            continue;
        if (field->fallback)
            field_convert(field, field->fallback, slot);
        else if (field->type == FIELD_NUMBER)
            *(double *)slot = NAN;
        else if (field->type == FIELD_INTEGER || field->type == FIELD_TIME)
            *(int64_t *)slot = NO_INTEGER;
        else if (field->type == FIELD_STRUCT)
            shape_clear(field->shape, slot);
    }
}
