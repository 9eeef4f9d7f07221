#include "station/receipt.h"

#include "common/shape_write.h"
#include "station/banner.h"

#include <stdio.h>
#include <unistd.h>

static const char *const fate_names[] = {"ok",     "queued",  "refused", "error",  "pass", "fail",
                                         "repeat", "dry_run", "next",    "closed", NULL};

static const struct field receipt_fields[] = {
    {AS_CHOICE(struct receipt, status, fate_names)},
    {AS_TEXT(struct receipt, subject)},
    {AS_TEXT(struct receipt, detail)},
    {AS_JSON(struct receipt, reply), .optional = true},
    {0},
};
static const struct shape receipt_shape = {SHAPE_OF(receipt)};

static const enum mood moods[] = {
    [FATE_OK] = MOOD_GOOD,    [FATE_QUEUED] = MOOD_OPEN, [FATE_REFUSED] = MOOD_BAD, [FATE_ERROR] = MOOD_BAD,
    [FATE_PASS] = MOOD_GOOD,  [FATE_FAIL] = MOOD_BAD,    [FATE_REPEAT] = MOOD_BAD,  [FATE_DRY_RUN] = MOOD_PLAIN,
    [FATE_NEXT] = MOOD_PLAIN, [FATE_CLOSED] = MOOD_OPEN,
};

static const char *word_of(struct arena *arena, const struct receipt *receipt)
{
    return text_upper(arena, choice_name(fate_names, receipt->status));
}

bool receipt_print(struct arena *arena, const struct receipt *receipt, bool as_json)
{
    if (as_json) {
        puts(shape_json(arena, &receipt_shape, receipt));
    } else {
        char *line = arena_format(arena, "%s %.60s: %s", word_of(arena, receipt), receipt->subject, receipt->detail);
        text_make_printable(line);
        puts(line);
    }
    fflush(stdout);
    return moods[receipt->status] != MOOD_BAD;
}

bool receipt_announce(struct arena *arena, const struct receipt *receipt, bool as_json)
{
    bool is_watched = !as_json && isatty(STDOUT_FILENO);

    if (is_watched)
        banner_show(word_of(arena, receipt), moods[receipt->status]);
    bool is_well = receipt_print(arena, receipt, as_json);
    if (is_watched)
        banner_beep(moods[receipt->status]);
    return is_well;
}

void station_warn(const char *format, ...)
{
    struct arena *arena = arena_new();
    va_list arguments;

    va_start(arguments, format);
    char *line = arena_vformat(arena, format, arguments);
    va_end(arguments);
    text_make_printable(line);
    fprintf(stderr, "%s\n", line);
    arena_free(arena);
}
