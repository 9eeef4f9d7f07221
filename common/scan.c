#include "common/scan.h"

#include "common/serial.h"
#include "common/text.h"

#include <string.h>

static size_t aim_prefix_length(const char *scan)
{
    return scan[0] == ']' && strspn(scan + 1, CAPITALS) >= 1 && strspn(scan + 1, CAPITALS DIGITS) >= 2 ? 3 : 0;
}

static struct scan_fields fields_of(struct arena *arena, const char *capitals)
{
    size_t length = aim_prefix_length(capitals);

    return scan_split(arena, capitals + length, length && memmem("]C1]D2]Q3]E0]J1", 15, capitals, length));
}

struct scan_fields scan_read_fields(struct arena *arena, const char *scan)
{
    return fields_of(arena, text_upper(arena, text_trim(arena, scan)));
}

/* "11S42T0332Z1ZC7AC0000 608 P/N 42T0332 FRU 42T0333". Without the P/N or FRU, a blank may be a slip of the hand
 * inside the number, and cutting there would give another panel's serial. */
static void cut_11s_label_text(char *scan)
{
    char *blank = strchr(scan, ' ');

    if (blank && text_starts_with(scan, "11S") && (strstr(blank, " P/N") || strstr(blank, " FRU")))
        *blank = '\0';
}

static char *without_separators(struct arena *arena, const char *scan)
{
    char *joined = arena_alloc(arena, strlen(scan) + 1);

    for (char *end = joined; *scan; scan++)
        if (*scan != '-' && *scan != ' ')
            *end++ = *scan;
    return joined;
}

static const char *identifier_in(struct arena *arena, const char *capitals)
{
    struct scan_fields fields = fields_of(arena, capitals);
    char *normal = text_trim(arena, fields.serial    ? fields.serial
                                    : fields.package ? fields.package
                                    : fields.lot     ? fields.lot
                                                     : capitals + aim_prefix_length(capitals));

    cut_11s_label_text(normal);
    const char *joined = without_separators(arena, normal);
    return serial_ppid_unit(arena, joined) ? joined : normal;
}

const char *scan_normalise(struct arena *arena, const char *scan)
{
    const char *capitals = text_upper(arena, text_trim(arena, scan));
    const char *identifier = identifier_in(arena, capitals);

    /* The server normalises again what a station sends, and a second cut would name another panel. */
    return text_equal(identifier, capitals) || text_equal(identifier_in(arena, identifier), identifier) ? identifier
                                                                                                        : capitals;
}

const char *scan_swap_y_and_z(struct arena *arena, const char *scan)
{
    char *swapped = arena_text(arena, scan);

    for (char *c = swapped; *c; c++)
        if (*c == 'Y' || *c == 'Z')
            *c = *c == 'Y' ? 'Z' : 'Y';
    return swapped;
}
