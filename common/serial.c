#include "common/serial.h"

#include "common/scan.h"

#include <inttypes.h>
#include <string.h>

enum { PPID_UNIT_LENGTH = 20, PPID_WITH_REVISION_LENGTH = 23, PPID_PART_AT = 2, PPID_DATE_AT = 13 };

const struct alphabet capitals_and_digits = {CAPITALS DIGITS, "capital letters and digits"};

static const char *const format_names[] = {"plain", "11s", "8s", "ppid", NULL};

static const struct format {
    const char *noun;
    const char *before_part;
    size_t part_at, part_length;
    int64_t min_length, max_length;
} formats[] = {
    [SERIAL_PLAIN] = {"a serial", "", 0, 0, 6, SERIAL_MAX_CHARACTERS},
    [SERIAL_11S] = {"an 11S number", "11S", 0, 7, 22, 22},
    [SERIAL_8S] = {"an 8S number", "8S", 0, 10, 23, 23},
    [SERIAL_PPID] = {"a Dell PPID", "0", PPID_PART_AT, 5, PPID_UNIT_LENGTH, PPID_WITH_REVISION_LENGTH},
};

static int64_t min_length(const struct serial_rule *rule)
{
    return rule->min_length == NO_INTEGER ? formats[rule->format].min_length : rule->min_length;
}

static int64_t max_length(const struct serial_rule *rule)
{
    return rule->max_length == NO_INTEGER ? formats[rule->format].max_length : rule->max_length;
}

static bool check_rule(const void *value, struct problem *problem)
{
    const struct serial_rule *rule = value;
    const struct format *format = &formats[rule->format];

    if (format->part_length && (!rule->part_number || strlen(rule->part_number) != format->part_length))
        return problem_field(problem, "part_number", "is %s; expected the %zu characters that %s holds",
                             rule->part_number ? text_quote(rule->part_number).text : "missing", format->part_length,
                             format->noun);
    if (rule->prefix && rule->format != SERIAL_PLAIN)
        return problem_field(problem, "prefix", "is %s; expected none, since only the plain format takes one",
                             text_quote(rule->prefix).text);
    if (min_length(rule) > max_length(rule))
        return problem_field(problem, "min_length", "is %" PRId64 "; expected at most max_length, %" PRId64,
                             min_length(rule), max_length(rule));
    return true;
}

static const struct field serial_rule_fields[] = {
    {AS_CHOICE(struct serial_rule, format, format_names), .doc = "The layout of the barcode's text."},
    {AS_TEXT(struct serial_rule, part_number), .optional = true, .max = 20, .alphabet = &capitals_and_digits,
     .doc = "The customer's part number; all formats but plain carry it in the serial."},
    {AS_TEXT(struct serial_rule, prefix), .optional = true, .max = 20, .alphabet = &capitals_and_digits,
     .doc = "What every plain serial starts with."},
    {AS_INTEGER(struct serial_rule, min_length), .optional = true, .min = 1, .max = SERIAL_MAX_CHARACTERS,
     .doc = "The shortest serial, where it differs from the format's."},
    {AS_INTEGER(struct serial_rule, max_length), .optional = true, .min = 1, .max = SERIAL_MAX_CHARACTERS,
     .doc = "The longest serial, where it differs from the format's."},
    {0},
};
const struct shape serial_rule_shape = {SHAPE_OF(serial_rule), .check = check_rule, .omits_absent = true};

/* What keeps `serial` from being a PPID of any part, or NULL. */
static const char *ppid_fault(const char *serial)
{
    size_t length = strlen(serial);

    if ((length != PPID_UNIT_LENGTH && length != PPID_WITH_REVISION_LENGTH) || !text_has_only(serial, CAPITALS DIGITS))
        return "of 20 characters, or 23 with its revision";
    if (strspn(serial, CAPITALS) != PPID_PART_AT || serial[PPID_PART_AT] != '0')
        return "that starts with a country's two letters and a zero";
    const char *date = serial + PPID_DATE_AT;
    if (!strchr(DIGITS, date[0]) || !strchr("123456789ABC", date[1]) ||
        !strchr("123456789ABCDEFGHIJKLMNOPQRSTUV", date[2]))
        return "with a date at positions 14 to 16 (year 0-9, month 1-9 or A-C, day 1-9 or A-V)";
    return NULL;
}

const char *serial_ppid_unit(struct arena *arena, const char *serial)
{
    return ppid_fault(serial) ? NULL : arena_copy(arena, serial, PPID_UNIT_LENGTH);
}

static const char *look_alike_hint(const char *found, const char *wanted)
{
    for (; *wanted; found++, wanted++)
        if (*found != *wanted && !(*found && strchr("O0", *found) && strchr("O0", *wanted)))
            return "";
    return " (the letter O and the digit 0 are mixed up)";
}

static bool check_form(struct arena *arena, const struct serial_rule *rule, const char *serial, struct problem *problem)
{
    const struct format *format = &formats[rule->format];
    const struct short_text quoted = text_quote(serial);
    int64_t length = (int64_t)strlen(serial);

    if (!text_has_only(serial, CAPITALS DIGITS))
        return problem_field(problem, "serial", "is %s; expected letters and digits only%s", quoted.text,
                             text_starts_with(serial, "[)>")
                                 ? " (no single serial is in this ISO 15434 string; set the scanner to send GS and RS)"
                                 : "");
    if (length < min_length(rule) || length > max_length(rule)) {
        const char *from =
            min_length(rule) < max_length(rule) ? arena_format(arena, "%" PRId64 " to ", min_length(rule)) : "";
        return problem_field(problem, "serial", "is %s, of %" PRId64 " characters; expected %s of %s%" PRId64,
                             quoted.text, length, format->noun, from, max_length(rule));
    }

    const char *part = format->part_length ? rule->part_number : rule->prefix ? rule->prefix : "";
    const char *wanted = arena_format(arena, "%s%s", format->before_part, part);
    const char *found = serial + strnlen(serial, format->part_at);
    if (!text_starts_with(found, wanted))
        return problem_field(problem, "serial", "is %s; expected %s with %s %s%s", quoted.text, format->noun, wanted,
                             format->part_at ? "after the country" : "at its start", look_alike_hint(found, wanted));
    if (rule->format == SERIAL_PPID && ppid_fault(serial))
        return problem_field(problem, "serial", "is %s; expected a Dell PPID %s", quoted.text, ppid_fault(serial));
    /* The header code starts with Z1Z on every label seen, but no document says that it must. */
    if (rule->format == SERIAL_11S && text_starts_with(found + strlen(wanted), "Y1Y"))
        return problem_field(problem, "serial", "is %s; expected Z1Z after the part number", quoted.text);
    return true;
}

bool serial_check(struct arena *arena, const struct serial_rule *rule, const char *serial, struct problem *problem)
{
    if (check_form(arena, rule, serial, problem))
        return true;
    if (check_form(arena, rule, scan_swap_y_and_z(arena, serial), &(struct problem){0}))
        strncat(problem->detail, KEYBOARD_HINT, sizeof problem->detail - strlen(problem->detail) - 1);
    return false;
}
