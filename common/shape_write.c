#include "common/shape_write.h"

#include <inttypes.h>
#include <math.h>

static void write_item(struct buffer *output, const struct field *field, const void *slot)
{
    switch (field->type) {
    case FIELD_TEXT:
        json_write_text(output, *(const char *const *)slot);
        break;
    case FIELD_INTEGER:
        buffer_format(output, "%" PRId64, *(const int64_t *)slot);
        break;
    case FIELD_NUMBER:
        buffer_text(output, isfinite(*(const double *)slot) ? text_exact(*(const double *)slot).text : "null");
        break;
    case FIELD_BOOLEAN:
        buffer_text(output, *(const bool *)slot ? "true" : "false");
        break;
    case FIELD_TIME:
        json_write_text(output, timestamp_text(*(const timestamp *)slot).text);
        break;
    case FIELD_CHOICE:
        json_write_text(output, choice_name(field->choices, *(const unsigned *)slot));
        break;
    case FIELD_STRUCT:
        shape_write(output, field->shape, slot);
        break;
    case FIELD_POINTER:
        shape_write(output, field->shape, *(const void *const *)slot);
        break;
    case FIELD_JSON:
        buffer_text(output, *(const char *const *)slot);
        break;
    }
}

void field_write(struct buffer *output, const struct field *field, const void *slot)
{
    /* An absent list is written as an empty one, unless that would be refused. */
    bool can_be_null = field->is_list ? field->optional && field->min_items : field->type != FIELD_BOOLEAN;

    if (can_be_null && field_is_absent(field, slot)) {
        buffer_text(output, "null");
    } else if (field->is_list) {
        const struct any_list *list = slot;
        buffer_text(output, "[");
        for (size_t i = 0; i < list->count; i++) {
            buffer_text(output, i ? "," : "");
            write_item(output, field, list->items + i * field_item_size(field));
        }
        buffer_text(output, "]");
    } else {
        write_item(output, field, slot);
    }
}

void shape_write(struct buffer *output, const struct shape *shape, const void *value)
{
    struct members members = shape_members(shape);
    const char *opening = "\"";

    buffer_text(output, "{");
    for (size_t i = 0; i < members.count; i++) {
        const struct field *field = members.items[i].field;
        const void *slot = (const char *)value + members.items[i].offset;
        if (field->hidden || (shape->omits_absent && field->optional && field_is_absent(field, slot)))
            continue;
        buffer_text(output, opening);
        buffer_text(output, field->name);
        buffer_text(output, "\":");
        field_write(output, field, slot);
        opening = ",\"";
    }
    buffer_text(output, "}");
}

const char *shape_json(struct arena *arena, const struct shape *shape, const void *value)
{
    struct buffer output = {.arena = arena};

    shape_write(&output, shape, value);
    return output.bytes;
}

const char *shape_list_json(struct arena *arena, const struct shape *shape, const void *list)
{
    struct buffer output = {.arena = arena};

    field_write(&output, &(struct field){.type = FIELD_STRUCT, .shape = shape, .is_list = true}, list);
    return output.bytes;
}
