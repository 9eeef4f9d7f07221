#include "edid/stamp.h"

#include <inttypes.h>
#include <string.h>

enum { FIRST_YEAR = 1990, TEXT_WITHIN_DESCRIPTOR = 5 };

size_t edid_serial_text_offset(struct edid_image image)
{
    for (size_t offset = EDID_DESCRIPTORS_OFFSET; offset < EDID_EXTENSION_COUNT_OFFSET; offset += EDID_DESCRIPTOR_BYTES)
        if (memcmp(image.bytes + offset, "\0\0\0\xFF", 4) == 0)
            return offset;
    return 0;
}

static bool check_range(const char *field, int64_t value, int64_t least, int64_t most, struct problem *problem)
{
    return value == NO_INTEGER || (value >= least && value <= most) ||
           problem_field(problem, field, "is %" PRId64 "; an EDID holds %" PRId64 " to %" PRId64, value, least, most);
}

static bool stamp_text(uint8_t *block, const char *text, struct problem *problem)
{
    size_t offset = edid_serial_text_offset((struct edid_image){block, EDID_BLOCK_BYTES});
    size_t length = strlen(text);

    if (!offset)
        return problem_set(problem, PROBLEM_CONFLICT, "the image has no serial descriptor (tag 0xFF) to stamp");
    if (!length || length > EDID_TEXT_CHARACTERS || !text_has_only(text, CAPITALS DIGITS))
        return problem_field(problem, "serial_text", "is %s; expected 1 to %d capitals and digits",
                             text_quote(text).text, EDID_TEXT_CHARACTERS);
    for (size_t i = 0; i < EDID_TEXT_CHARACTERS; i++)
        block[offset + TEXT_WITHIN_DESCRIPTOR + i] = (uint8_t)(i < length ? text[i] : i == length ? '\n' : ' ');
    return true;
}

bool edid_stamp(struct arena *arena, struct edid_image golden, struct edid_stamp stamp, struct edid_image *stamped,
                struct problem *problem)
{
    uint8_t *bytes = arena_copy(arena, golden.bytes, golden.size);

    if (!edid_check_base_block(golden, problem) ||
        !check_range("serial_number", stamp.serial_number, 1, UINT32_MAX, problem) ||
        !check_range("week", stamp.week, 1, 54, problem) ||
        !check_range("year", stamp.year, FIRST_YEAR, FIRST_YEAR + UINT8_MAX, problem) ||
        (stamp.serial_text && !stamp_text(bytes, stamp.serial_text, problem)))
        return false;
    for (int i = 0; i < 4 && stamp.serial_number != NO_INTEGER; i++)
        bytes[EDID_SERIAL_OFFSET + i] = (uint8_t)(stamp.serial_number >> 8 * i);
    if (stamp.week != NO_INTEGER)
        bytes[EDID_WEEK_OFFSET] = (uint8_t)stamp.week;
    if (stamp.year != NO_INTEGER)
        bytes[EDID_YEAR_OFFSET] = (uint8_t)(stamp.year - FIRST_YEAR);
    bytes[EDID_CHECKSUM_OFFSET] = edid_checksum(bytes);
    *stamped = (struct edid_image){bytes, golden.size};
    return true;
}
