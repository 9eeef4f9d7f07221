/* Any bytes as a fixture's file, whose values are then judged as the server would. */
#include "promise.h"

#include "catalog/catalog.h"
#include "line/measurement.h"
#include "station/measured.h"

#include <math.h>

static const struct model *model(void)
{
    static struct arena *lasting;
    static struct model read;

    if (!lasting) {
        lasting = arena_new();
        require(catalog_built_in_model(lasting, "B154SW02-V3", &read, &(struct problem){0}), "the model is built in");
    }
    return &read;
}

static void try_input(struct arena *arena, struct bytes input)
{
    struct problem problem = {0};
    struct measured measured;
    timestamp at;

    if (!taken_or_explained(measured_read(arena, input, (struct table_options){0}, &measured, &problem), &problem))
        return;
    require(!measured.serial || is_utf8(measured.serial), "a serial is UTF-8");
    require(measured.at == NO_TIME || (timestamp_parse(timestamp_text(measured.at).text, &at) && at == measured.at),
            "the server can read the time");
    if (!measured.values)
        return;
    const cJSON *values = json_parse(arena, measured.values, strlen(measured.values), &problem);
    require_same(cJSON_IsObject(values) ? "" : problem.detail, "", "the server can read the values");
    measurement_list judged = measurements_judge(arena, model(), values, (text_list){0});
    LIST_EACH (one, judged) {
        const char *json = shape_json(arena, &measurement_shape, one);
        require(json_parse(arena, json, strlen(json), &problem), "a judgement can be stored");
        require(one->verdict != JUDGED_PASS ||
                    (!isnan(one->value) && !(one->value < one->min - 1e-6) && !(one->value > one->max + 1e-6)),
                measurement_text(arena, one));
    }
}
