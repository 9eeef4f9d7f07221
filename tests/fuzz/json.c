/* Any bytes as JSON, and that as the body of every route. */
#include "promise.h"

#include "api/api.h"
#include "shipping/serial_pattern.h"

#include <math.h>

// NOLINTNEXTLINE(misc-no-recursion): no deeper than JSON_MAX_DEPTH
static bool same(const cJSON *a, const cJSON *b)
{
    if (cJSON_IsNumber(a)) /* what is beyond a double is written as null */
        return isfinite(a->valuedouble) ? cJSON_IsNumber(b) && a->valuedouble == b->valuedouble : cJSON_IsNull(b);
    if (a->type != b->type || !text_equal(a->valuestring, b->valuestring))
        return false;
    require(!a->valuestring || is_utf8(a->valuestring), "a text is UTF-8");
    for (a = a->child, b = b->child; a && b; a = a->next, b = b->next)
        if (!text_equal(a->string, b->string) || !same(a, b))
            return false;
    return !a && !b;
}

static void try_shape(struct arena *arena, const struct shape *shape, const cJSON *json)
{
    struct members members = shape_members(shape);
    struct problem problem = {0};

    /* Most shapes would only refuse the first key, slowly. */
    if (cJSON_IsObject(json) && json->child && !members_find(&members, json->child->string))
        return;
    void *value = arena_alloc(arena, shape->size);
    if (taken_or_explained(shape_read(arena, shape, json, value, &problem), &problem))
        require_round_trip(arena, shape, value);
}

static void try_serial_pattern(struct arena *arena, const cJSON *json)
{
    struct serial_pattern pattern;

    if (!shape_read(arena, &serial_pattern_shape, json, &pattern, &(struct problem){0}))
        return;
    const char *stem = serial_pattern_stem(arena, &pattern, (struct local_time){2029, 12, 31});
    const char *first = serial_pattern_spell(arena, &pattern, stem, pattern.first);
    const char *last = serial_pattern_spell(arena, &pattern, stem, serial_pattern_last(&pattern));
    require(text_has_only(last, CAPITALS DIGITS) && strlen(first) == strlen(last),
            "serials are plain and of one length");
    require(pattern.first == serial_pattern_last(&pattern) || strcmp(first, last) < 0, "serials ascend");
}

static void try_input(struct arena *arena, struct bytes input)
{
    struct problem problem = {0};
    const cJSON *json = json_parse(arena, input.start, input.size, &problem);

    if (!taken_or_explained(json, &problem))
        return;
    const char *printed = json_print(arena, json);
    const cJSON *again = json_parse(arena, printed, strlen(printed), &problem);
    require(again && same(json, again), "what is printed reads back to the same values");
    if (!cJSON_IsObject(json))
        return;
    for (const struct route_group *const *group = api_routes; *group; group++)
        for (const struct route *route = (*group)->routes; route->path; route++)
            if (route->body)
                try_shape(arena, route->body, json);
    try_serial_pattern(arena, json);
}
