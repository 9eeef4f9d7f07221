#include "common/json.h"

#include "common/encoding.h"
#include "common/json_grammar.h"
#include "common/list.h"
#include "common/text.h"

#include <math.h>
#include <string.h>

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* `keys` is scratch space, reused from object to object. */
static const char *repeated_key(struct arena *arena, const cJSON *value, text_list *keys)
{
    const cJSON *child;

    if (cJSON_IsObject(value)) {
        keys->count = 0;
        cJSON_ArrayForEach (child, value)
            *LIST_ADD(arena, *keys) = child->string;
        LIST_SORT(*keys, compare_texts);
        for (size_t i = 1; i < keys->count; i++)
            if (strcmp(keys->items[i - 1], keys->items[i]) == 0)
                return keys->items[i];
    }
    cJSON_ArrayForEach (child, value) {
        const char *key = repeated_key(arena, child, keys);
        if (key)
            return key;
    }
    return NULL;
}

static void delete_tree(void *tree)
{
    cJSON_Delete(tree);
}

const cJSON *json_parse(struct arena *arena, const char *bytes, size_t size, struct problem *problem)
{
    struct bytes text = {bytes, size};

    if (!encoding_from_unicode(arena, &text, problem) || !json_grammar_check(text, problem))
        return NULL;

    /* cJSON resets a global error record here. Threads may race on it, because nothing ever reads it. */
    cJSON *tree = cJSON_ParseWithLength(text.start, text.size);
    if (!tree) {
        problem_set(problem, PROBLEM_MALFORMED, "the JSON could not be read");
        return NULL;
    }
    arena_adopt(arena, tree, delete_tree);

    const char *key = repeated_key(arena, tree, &(text_list){0});
    if (key) {
        problem_set(problem, PROBLEM_MALFORMED, "the key %s stands twice in one object; expected it once",
                    text_quote(key).text);
        return NULL;
    }
    return tree;
}

void json_write_text(struct buffer *output, const char *text)
{
    const char *end = text + strlen(text);
    const char *unwritten = text;

    buffer_text(output, "\"");
    while (text < end) {
        uint32_t code_point;
        size_t size = utf8_decode(text, (size_t)(end - text), &code_point);
        if (size && code_point >= 0x20 && code_point != '"' && code_point != '\\') {
            text += size;
            continue;
        }
        buffer_add(output, unwritten, (size_t)(text - unwritten));
        if (size && code_point >= 0x20)
            buffer_format(output, "\\%c", *text);
        else
            buffer_format(output, "\\u%04x", size ? code_point : 0xFFFD);
        unwritten = ++text;
    }
    buffer_text(output, unwritten);
    buffer_text(output, "\"");
}

const cJSON *json_member(const cJSON *object, const char *name)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, name) : NULL;
}

const char *json_member_text(const cJSON *object, const char *name)
{
    return cJSON_GetStringValue(json_member(object, name));
}

/* cJSON's own printer drops the last digits of a number, which can move a measurement across its limit. */
static void write_value(struct buffer *output, const cJSON *value)
{
    const cJSON *child;

    if (cJSON_IsArray(value) || cJSON_IsObject(value)) {
        buffer_text(output, cJSON_IsArray(value) ? "[" : "{");
        cJSON_ArrayForEach (child, value) {
            if (cJSON_IsObject(value)) {
                json_write_text(output, child->string);
                buffer_text(output, ":");
            }
            write_value(output, child);
            buffer_text(output, child->next ? "," : "");
        }
        buffer_text(output, cJSON_IsArray(value) ? "]" : "}");
    } else if (cJSON_IsString(value)) {
        json_write_text(output, value->valuestring);
    } else if (cJSON_IsNumber(value) && isfinite(value->valuedouble)) {
        buffer_text(output, text_exact(value->valuedouble).text);
    } else {
        buffer_text(output, cJSON_IsRaw(value)     ? value->valuestring
                            : cJSON_IsTrue(value)  ? "true"
                            : cJSON_IsFalse(value) ? "false"
                                                   : "null");
    }
}

const char *json_print(struct arena *arena, const cJSON *value)
{
    struct buffer output = {.arena = arena};

    write_value(&output, value);
    return output.bytes;
}

const char *json_of_texts(struct arena *arena, const char *const pairs[][2])
{
    struct buffer json = {.arena = arena};

    for (; (*pairs)[0]; pairs++) {
        if (!(*pairs)[1])
            continue;
        buffer_text(&json, json.size ? "," : "");
        json_write_text(&json, (*pairs)[0]);
        buffer_text(&json, ":");
        json_write_text(&json, (*pairs)[1]);
    }
    return arena_format(arena, "{%s}", buffer_string(&json));
}
