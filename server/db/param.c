#include "db/param.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

struct param param_text(const char *text)
{
    return (struct param){PARAM_TEXT, .text = text};
}

struct param param_integer(int64_t integer)
{
    return (struct param){PARAM_INTEGER, .integer = integer};
}

struct param param_number(double number)
{
    return (struct param){PARAM_NUMBER, .number = number};
}

struct param param_boolean(bool boolean)
{
    return param_text(boolean ? "true" : "false");
}

struct param param_time(timestamp moment)
{
    return (struct param){PARAM_TIME, .integer = moment};
}

struct param param_bytes(const void *bytes, size_t size)
{
    return (struct param){PARAM_BYTES, .text = bytes, .integer = (int64_t)size};
}

struct param param_choice(const char *const *choices, unsigned value)
{
    return param_text(value ? choice_name(choices, value) : NULL);
}

const char *param_value(const struct param *param, struct short_text *scratch)
{
    switch (param->type) {
    case PARAM_INTEGER:
        snprintf(scratch->text, sizeof scratch->text, "%" PRId64, param->integer);
        return param->integer == NO_INTEGER ? NULL : scratch->text;
    case PARAM_NUMBER:
        *scratch = text_exact(param->number);
        return isfinite(param->number) ? scratch->text : NULL;
    case PARAM_TIME:
        if (param->integer == NO_TIME)
            return NULL;
        *scratch = timestamp_text(param->integer);
        return scratch->text;
    default:
        return param->text;
    }
}

void array_add(struct buffer *array, struct param element)
{
    struct short_text scratch;
    const char *text = param_value(&element, &scratch);

    buffer_join(array, ",", text ? "\"" : "NULL");
    if (!text)
        return;
    while (*text) {
        size_t plain = strcspn(text, "\"\\");
        buffer_add(array, text, plain);
        text += plain;
        if (*text)
            buffer_format(array, "\\%c", *text++);
    }
    buffer_text(array, "\"");
}

struct param param_array(const struct buffer *array)
{
    return param_text(arena_format(array->arena, "{%s}", buffer_string(array)));
}

struct param param_texts(struct arena *arena, text_list texts)
{
    struct buffer array = {.arena = arena};

    LIST_EACH (text, texts)
        array_add(&array, param_text(*text));
    return texts.count ? param_array(&array) : param_text(NULL);
}
