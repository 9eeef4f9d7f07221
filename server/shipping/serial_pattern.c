#include "shipping/serial_pattern.h"

#include <inttypes.h>
#include <string.h>

#define COUNTER "{counter}"

static const char *const alphabet_names[] = {"decimal", "base34", "base36", NULL};
static const char *const alphabets[] = {
    [COUNTER_DECIMAL] = DIGITS,
    [COUNTER_BASE34] = DIGITS "ABCDEFGHJKLMNPQRSTUVWXYZ",
    [COUNTER_BASE36] = DIGITS CAPITALS,
};

static int64_t capacity_of(const struct serial_pattern *pattern)
{
    int64_t capacity = 1;

    for (int64_t i = 0; i < pattern->counter_length; i++)
        capacity *= (int64_t)strlen(alphabets[pattern->counter_alphabet]);
    return capacity;
}

int64_t serial_pattern_last(const struct serial_pattern *pattern)
{
    return pattern->last == NO_INTEGER ? capacity_of(pattern) - 1 : pattern->last;
}

const char *serial_pattern_stem(struct arena *arena, const struct serial_pattern *pattern, struct local_time day)
{
    const char *digits = alphabets[COUNTER_BASE36];
    const struct short_text week = local_time_week(day);
    const char *const dates[][2] = {
        {"{ppid_date}", (char[]){digits[day.year % 10], digits[day.month], digits[day.day], '\0'}},
        {"{yyww}", arena_format(arena, "%.2s%s", week.text, week.text + strlen("yy/"))},
        {"{yymmdd}", arena_format(arena, "%02d%02d%02d", day.year % 100, day.month, day.day)},
    };
    struct buffer stem = {.arena = arena};

    for (const char *rest = pattern->pattern; *rest;) {
        size_t i = 0;
        while (i < COUNT_OF(dates) && !text_starts_with(rest, dates[i][0]))
            i++;
        buffer_text(&stem, i < COUNT_OF(dates) ? dates[i][1] : (char[]){*rest, '\0'});
        rest += i < COUNT_OF(dates) ? strlen(dates[i][0]) : 1;
    }
    return buffer_string(&stem);
}

const char *serial_pattern_spell(struct arena *arena, const struct serial_pattern *pattern, const char *stem,
                                 int64_t number)
{
    const char *alphabet = alphabets[pattern->counter_alphabet], *place = strstr(stem, COUNTER);
    char *counter = arena_alloc(arena, (size_t)pattern->counter_length + 1);
    int64_t base = (int64_t)strlen(alphabet);

    for (int64_t i = pattern->counter_length; i-- > 0; number /= base)
        counter[i] = alphabet[number % base];
    return arena_format(arena, "%.*s%s%s", (int)(place - stem), stem, counter, place + strlen(COUNTER));
}

static bool check_pattern(const void *value, struct problem *problem)
{
    const struct serial_pattern *pattern = value;
    struct arena *arena = arena_new();
    const char *stem = serial_pattern_stem(arena, pattern, (struct local_time){2000, 1, 1});
    bool is_sound =
        strstr(stem, COUNTER) && text_has_only(serial_pattern_spell(arena, pattern, stem, 0), CAPITALS DIGITS);

    arena_free(arena);
    if (!is_sound)
        return problem_field(problem, "pattern",
                             "is %s; expected capitals, digits, one " COUNTER
                             " and any of {ppid_date}, {yyww} and {yymmdd}",
                             text_quote(pattern->pattern).text);
    if (serial_pattern_last(pattern) >= capacity_of(pattern))
        return problem_field(problem, "last", "is %" PRId64 "; expected at most %" PRId64 ", which fills the counter",
                             pattern->last, capacity_of(pattern) - 1);
    return pattern->first <= serial_pattern_last(pattern) ||
           problem_field(problem, "first", "is %" PRId64 "; expected at most %" PRId64, pattern->first,
                         serial_pattern_last(pattern));
}

static const struct field serial_pattern_fields[] = {
    {AS_TEXT(struct serial_pattern, pattern), .max = 100, .doc = "Such as CN0GR45212345{ppid_date}{counter}."},
    {AS_INTEGER(struct serial_pattern, counter_length), .min = 1, .max = 10},
    {AS_CHOICE(struct serial_pattern, counter_alphabet, alphabet_names), .fallback = "decimal",
     .doc = "base36 has digits and letters; base34 lacks I and O."},
    {AS_INTEGER(struct serial_pattern, first), .fallback = "1", .min = 0, .max = 4e15},
    {AS_INTEGER(struct serial_pattern, last), .optional = true, .min = 0, .max = 4e15,
     .doc = "The end of the range; by default what fills the counter."},
    {0},
};
const struct shape serial_pattern_shape = {SHAPE_OF(serial_pattern), .check = check_pattern, .omits_absent = true};
