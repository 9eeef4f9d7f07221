/* Any bytes as a label template, with the last line as the value of each of its fields. */
#include "promise.h"

#include "label/label.h"

/* Fontconfig and Pango keep their caches to the end. */
const char *__lsan_default_suppressions(void); // NOLINT(bugprone-reserved-identifier,cert-*)
const char *__lsan_default_suppressions(void)  // NOLINT(bugprone-reserved-identifier,cert-*)
{
    return "leak:libfontconfig";
}

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void try_input(struct arena *arena, struct bytes input)
{
    const char *last_break = input.size ? memrchr(input.start, '\n', input.size) : NULL;
    size_t json_size = last_break ? (size_t)(last_break - input.start) : 0;
    struct problem problem = {0};
    struct label_template template;
    named_text_list values = {0};
    struct raster raster;
    struct buffer zpl = {.arena = arena};

    if (!last_break ||
        !taken_or_explained(shape_parse(arena, &label_template_shape, input.start, json_size, &template, &problem),
                            &problem))
        return;
    require_round_trip(arena, &label_template_shape, &template);
    text_list names = label_template_fields(arena, &template);
    LIST_EACH (name, names)
        *LIST_ADD(arena, values) =
            (struct named_text){*name, arena_copy(arena, last_break + 1, input.size - json_size - 1)};
    if (!taken_or_explained(label_render(arena, &template, values, 203, &raster, &problem), &problem))
        return;
    require(raster.width == raster_dots(&raster, template.width_mm), "a label is as wide as its template");
    require(label_write(&raster, LABEL_ZPL, &zpl, &problem), "what is drawn can be printed");
    require(count_of(zpl.bytes, "^XA") == 1 && count_of(zpl.bytes, "^XZ") == 1 && !strchr(zpl.bytes, '~'),
            "no value becomes a command to the printer");
}
