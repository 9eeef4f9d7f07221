#include "station/chamber_line.h"

#include "common/shape_write.h"

#include <math.h>
#include <stdio.h>

struct line {
    enum chamber_event event;
    struct reading reading;
    const char *detail;
};

static const char *const event_names[] = {"reading", "gap", "fault", "delivered", "queued", "error", NULL};

static const struct field line_fields[] = {
    {AS_CHOICE(struct line, event, event_names)},
    {AS_FLATTENED(struct line, reading, reading)},
    {AS_TEXT(struct line, detail), .optional = true},
    {0},
};
static const struct shape line_shape = {SHAPE_OF(line)};

static const char *for_a_person(struct arena *arena, const struct line *line)
{
    const struct reading *reading = &line->reading;
    struct buffer parts = {.arena = arena};

    if (!isnan(reading->temperature_c)) /* a display may be set to either unit */
        buffer_format(&parts, "%g C (%.1f F)", reading->temperature_c, reading->temperature_c * 1.8 + 32);
    if (!isnan(reading->humidity_pct))
        buffer_join(&parts, ", ", arena_format(arena, "%g %%RH", reading->humidity_pct));
    if (line->detail)
        buffer_join(&parts, "; ", line->detail);

    char *text = arena_format(arena, "%.19sZ %s %s", timestamp_text(reading->at).text,
                              text_upper(arena, choice_name(event_names, line->event)), buffer_string(&parts));
    text_make_printable(text);
    return text;
}

static void print(bool as_json, const struct line *line)
{
    struct arena *arena = arena_new();

    puts(as_json ? shape_json(arena, &line_shape, line) : for_a_person(arena, line));
    fflush(stdout);
    arena_free(arena);
}

void chamber_line_sample(bool as_json, const struct sample *sample)
{
    print(as_json,
          &(struct line){sample_has_value(sample) ? EVENT_READING : EVENT_GAP, sample->reading, sample->cause});
}

void chamber_line(bool as_json, enum chamber_event event, const char *format, ...)
{
    struct arena *arena = arena_new();
    va_list arguments;

    va_start(arguments, format);
    print(as_json, &(struct line){event, {timestamp_now(), NAN, NAN}, arena_vformat(arena, format, arguments)});
    va_end(arguments);
    arena_free(arena);
}
