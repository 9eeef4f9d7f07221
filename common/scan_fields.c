#include "common/scan_fields.h"

#include "common/buffer.h"
#include "common/list.h"
#include "common/text.h"

#include <string.h>

#define GS "\x1D"
#define ISO_HEADER "[)>"

char gs1_check_digit(const char *digits, size_t count)
{
    int sum = 0;

    for (size_t i = 0; i < count; i++)
        sum += (digits[count - 1 - i] - '0') * (i % 2 ? 1 : 3);
    return (char)('0' + (10 - sum % 10) % 10);
}

/* Scanners that act as a keyboard cannot type control characters, and are set to send one of these. */
static size_t separator_length(const char *text)
{
    static const char *const spellings[] = {GS,     "\x1E", "\x04",  "<GS>", "<RS>", "<EOT>", "{GS}", "{RS}", "{EOT}",
                                            "[GS]", "[RS]", "[EOT]", "␝",    "␞",    "␄",     "^]",   "^^",   "^D"};

    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (text_starts_with(text, spellings[i]))
            return strlen(spellings[i]);
    return 0;
}

static char *with_plain_separators(struct arena *arena, const char *scan)
{
    char *plain = arena_alloc(arena, strlen(scan) + 1);

    for (char *end = plain; *scan; end++) {
        size_t length = separator_length(scan);
        *end = *(length ? GS : scan);
        scan += length ? length : 1;
    }
    return plain;
}

/* A label with two different serials names no one panel. */
static bool take(const char **slot, const char *value)
{
    bool agrees = !*slot || text_equal(*slot, value);

    *slot = value;
    return agrees && *value;
}

static bool split_iso(char *text, struct scan_fields *fields)
{
    const char *label_number = NULL;
    char *rest;
    const char *format = strtok_r(text, GS, &rest);
    bool is_sound = text_equal(format, "06");

    for (const char *field; is_sound && (field = strtok_r(NULL, GS, &rest));) {
        if (text_starts_with(field, "11S") || text_starts_with(field, "8S"))
            is_sound = take(&label_number, field);
        else if (*field == 'S')
            is_sound = take(&fields->serial, field + 1);
        else if (strchr("345", *field) && field[1] == 'S')
            is_sound = take(&fields->package, field + 2);
        else if (text_starts_with(field, "1T"))
            is_sound = take(&fields->lot, field + 2);
    }
    fields->serial = label_number ? label_number : fields->serial;
    return is_sound;
}

/* With its identifier, for those that GS1 gives a fixed length; else 0. */
static size_t fixed_length(const char *element)
{
    int start = (element[0] - '0') * 10 + element[1] - '0';

    if (start <= 4)
        return (size_t[]){20, 16, 16, 16, 18}[start];
    if (start >= 11 && start <= 20)
        return start == 20 ? 4 : 8;
    return start >= 31 && start <= 36 ? 10 : start == 41 ? 16 : 0;
}

static bool split_gs1(struct arena *arena, const char *text, struct scan_fields *fields)
{
    while (*(text += strspn(text, GS))) {
        size_t digits = strspn(text, DIGITS);
        size_t length = digits >= 2 && fixed_length(text) ? fixed_length(text) : strcspn(text, GS);
        if (digits < 2 || (fixed_length(text) && digits < length))
            return false;
        const char *element = arena_copy(arena, text, length);
        if ((*element == '0' && element[1] <= '2' && element[length - 1] != gs1_check_digit(element + 2, length - 3)) ||
            (text_starts_with(element, "00") && !take(&fields->package, element)) ||
            (text_starts_with(element, "10") && !take(&fields->lot, element + 2)) ||
            (text_starts_with(element, "21") && !take(&fields->serial, element + 2)))
            return false;
        text += length;
    }
    return true;
}

/* "(01)...(21)...", as it is printed under the bars. */
static const char *without_brackets(struct arena *arena, const char *printed)
{
    struct buffer plain = {.arena = arena};

    for (; *printed; printed++)
        if (*printed != ')' && *printed != ' ')
            buffer_add(&plain, *printed == '(' ? GS : printed, 1);
    return buffer_string(&plain);
}

struct scan_fields scan_split(struct arena *arena, const char *scan, bool is_gs1)
{
    struct scan_fields fields = {0};
    bool is_split = false;

    if (!is_gs1 && !text_starts_with(scan, "01") && text_has_only(scan, CAPITALS DIGITS))
        return fields;
    char *text = with_plain_separators(arena, scan);
    if (text_starts_with(text, ISO_HEADER))
        is_split = split_iso(text + strlen(ISO_HEADER), &fields);
    else if (*text == '(')
        is_split = split_gs1(arena, without_brackets(arena, text), &fields);
    else if (is_gs1 || strstr(text, GS))
        is_split = split_gs1(arena, text, &fields);
    else if (text_starts_with(text, "01")) /* unmarked, it is believed only with a sound GTIN and a serial */
        is_split = split_gs1(arena, text, &fields) && fields.serial;
    return is_split ? fields : (struct scan_fields){0};
}
