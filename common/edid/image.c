#include "edid/image.h"

#include "common/text.h"

#include <ctype.h>
#include <string.h>

static const uint8_t header[EDID_HEADER_BYTES] = {0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0};
static const char hex_digits[] = "0123456789abcdef";

size_t edid_first_difference(struct edid_image wanted, struct edid_image found)
{
    size_t offset = 0;

    while (offset < wanted.size && offset < found.size && wanted.bytes[offset] == found.bytes[offset])
        offset++;
    return offset;
}

bool edid_has_header(struct edid_image image)
{
    return edid_first_difference((struct edid_image){header, sizeof header}, image) == sizeof header;
}

uint8_t edid_checksum(const uint8_t *block)
{
    unsigned sum = 0;

    for (size_t i = 0; i < EDID_CHECKSUM_OFFSET; i++)
        sum += block[i];
    return (uint8_t)-sum;
}

size_t edid_declared_size(const uint8_t *base_block)
{
    return ((size_t)base_block[EDID_EXTENSION_COUNT_OFFSET] + 1) * EDID_BLOCK_BYTES;
}

bool edid_check_base_block(struct edid_image image, struct problem *problem)
{
    size_t offset = edid_first_difference((struct edid_image){header, sizeof header}, image);

    if (image.size < EDID_BLOCK_BYTES)
        return problem_set(problem, PROBLEM_INVALID, "the image has %zu byte%s; expected at least %d", image.size,
                           text_plural((int64_t)image.size), EDID_BLOCK_BYTES);
    if (offset < sizeof header)
        return problem_set(problem, PROBLEM_INVALID, "byte %zu of the header is 0x%02X; expected 0x%02X", offset,
                           image.bytes[offset], header[offset]);
    return image.bytes[EDID_CHECKSUM_OFFSET] == edid_checksum(image.bytes) ||
           problem_set(problem, PROBLEM_INVALID, "the checksum at byte %d is 0x%02X; the bytes before it need 0x%02X",
                       EDID_CHECKSUM_OFFSET, image.bytes[EDID_CHECKSUM_OFFSET], edid_checksum(image.bytes));
}

const char *edid_to_hex(struct arena *arena, struct edid_image image)
{
    char *hex = arena_alloc(arena, 2 * image.size + 1);

    for (size_t i = 0; i < image.size; i++) {
        hex[2 * i] = hex_digits[image.bytes[i] >> 4];
        hex[2 * i + 1] = hex_digits[image.bytes[i] & 15];
    }
    return hex;
}

bool edid_from_hex(struct arena *arena, const char *field, const char *hex, struct edid_image *image,
                   struct problem *problem)
{
    uint8_t *bytes = arena_alloc(arena, strlen(hex) / 2 + 1);
    size_t digits = 0;

    for (const char *c = hex; *c; c++) {
        const char *digit = strchr(hex_digits, tolower((unsigned char)*c));
        if (!digit && !(isspace((unsigned char)*c) && digits % 2 == 0))
            return problem_field(problem, field, "has %s in byte %zu; expected two hex digits a byte",
                                 text_quote((char[]){*c, 0}).text, digits / 2);
        if (digit) {
            bytes[digits / 2] = (uint8_t)(bytes[digits / 2] << 4 | (digit - hex_digits));
            digits++;
        }
    }
    *image = (struct edid_image){bytes, digits / 2};
    return digits % 2 == 0 || problem_field(problem, field, "has %zu hex digits; expected two a byte", digits);
}
