/* Any line as a scan, a number, a time and a time zone; any bytes as two sets of spans. */
#include "promise.h"

#include "common/scan.h"
#include "common/serial.h"
#include "common/span.h"
#include "common/time_zone.h"

#include <inttypes.h>

static void try_scan(struct arena *arena, const char *text)
{
    const char *normal = scan_normalise(arena, text);
    struct scan_fields fields = scan_read_fields(arena, text);

    require(!strpbrk(normal, SMALL_LETTERS), "a scan is in capitals");
    require(!is_utf8(text) || is_utf8(normal), "no character is cut in two");
    require_same(scan_normalise(arena, text_upper(arena, text)), normal, "letter case makes no difference");
    require_same(scan_normalise(arena, normal), normal, "the station's identifier is the server's too");
    require_same(scan_swap_y_and_z(arena, scan_swap_y_and_z(arena, text)), text, "a swap undoes itself");
    require(!fields.lot || (*fields.lot && !strchr(fields.lot, '\x1D')), "a lot is one field, and not empty");
    for (enum serial_format format = SERIAL_PLAIN; format <= SERIAL_PPID; format++) {
        struct serial_rule rule = {format, .min_length = NO_INTEGER, .max_length = NO_INTEGER};
        struct problem problem = {0};
        if (!taken_or_explained(serial_check(arena, &rule, normal, &problem), &problem))
            continue;
        require(strlen(normal) <= SERIAL_MAX_CHARACTERS, "a serial fits its column");
    }
}

static void try_number(struct arena *arena, const char *text)
{
    double number, same_number;
    int64_t integer, same_integer;

    if (text_to_number(text, &number))
        require(text_to_number(text_exact(number).text, &same_number) && same_number == number, "a number reads back");
    if (text_to_integer(text, &integer))
        require(text_to_integer(arena_format(arena, "%" PRId64, integer), &same_integer) && same_integer == integer &&
                    text_to_number(text, &number) && number == (double)integer,
                "a whole number reads back, and is that number");
}

static void try_moment(const struct time_zone *zone, timestamp moment)
{
    struct local_time local = time_zone_to_local(zone, moment);
    timestamp again, moments[2];

    require(timestamp_parse(timestamp_text(moment).text, &again) && again == moment, "a time reads back");
    require(local_time_is_valid(local), "a time is on the calendar");
    size_t count = time_zone_to_utc(zone, local, moments);
    require(count && (moments[0] == moment || moments[count - 1] == moment), "a local time leads back to its moment");
}

/* "TIME ZONE", or either alone. */
static void try_time(struct arena *arena, char *text)
{
    struct problem problem = {0};
    char *name = strrchr(text, ' ');
    timestamp moment = 0;

    if (name)
        *name++ = '\0';
    bool is_time = timestamp_parse(text, &moment);
    const struct time_zone *zone = time_zone_open(arena, name ? name : is_time ? "UTC" : text, &problem);
    if (taken_or_explained(zone, &problem))
        try_moment(zone, moment);
}

/* Hours 0 to 63, so that a set is also the bits of a number. */
static uint64_t bits_of(span_list spans)
{
    uint64_t bits = 0;

    LIST_EACH (span, spans)
        for (timestamp at = span->from; at < span->until; at += MICROSECONDS_PER_HOUR)
            bits |= UINT64_C(1) << at / MICROSECONDS_PER_HOUR;
    return bits;
}

static void require_set(span_list set, uint64_t bits)
{
    require(bits_of(set) == bits && spans_hours(set, FOREVER) == __builtin_popcountll(bits), "a set has its hours");
    require(set.count == (size_t)__builtin_popcountll(bits & ~(bits << 1)), "its spans neither touch nor are empty");
    require(!spans_find(set, 32 * MICROSECONDS_PER_HOUR) == !(bits >> 32 & 1), "a moment is found where it is");
}

static void try_spans(struct arena *arena, struct bytes input)
{
    span_list given[2] = {0};

    for (size_t i = 0; i + 1 < input.size && i < 16; i += 2)
        *LIST_ADD(arena, given[i / 2 % 2]) = (struct span){(input.start[i] & 63) * MICROSECONDS_PER_HOUR,
                                                           (input.start[i + 1] & 63) * MICROSECONDS_PER_HOUR};
    span_list a = spans_merge(arena, given[0]), b = spans_merge(arena, given[1]);
    require_set(spans_union(arena, a, b), bits_of(given[0]) | bits_of(given[1]));
    require_set(spans_intersect(arena, a, b), bits_of(given[0]) & bits_of(given[1]));
    require_set(spans_subtract(arena, a, b), bits_of(given[0]) & ~bits_of(given[1]));
}

static void try_input(struct arena *arena, struct bytes input)
{
    char *text = arena_copy(arena, input.start, input.size);

    require(is_utf8(text_quote(text).text), "a quotation is UTF-8");
    try_scan(arena, text);
    try_number(arena, text);
    try_time(arena, text);
    try_spans(arena, input);
}
