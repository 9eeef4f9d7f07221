/* The forms that are written. */
#include "edid/forms.h"

enum { ROW_BYTES = 16 };

const char *const edid_format_names[] = {"raw", "hex", "intel-hex", NULL};

static void write_hex_row(struct buffer *output, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        buffer_format(output, "%02X%c", bytes[i], i + 1 < size ? ' ' : '\n');
}

/* No EDID is too long for a 16-bit address. */
static void write_record(struct buffer *output, size_t address, const uint8_t *bytes, size_t size)
{
    size_t sum = size + (address >> 8) + address;

    buffer_format(output, ":%02zX%04zX00", size, address);
    for (size_t i = 0; i < size; i++) {
        buffer_format(output, "%02X", bytes[i]);
        sum += bytes[i];
    }
    buffer_format(output, "%02X\n", (uint8_t)-sum);
}

struct bytes edid_write(struct arena *arena, struct edid_image image, enum edid_format format)
{
    struct buffer output = {.arena = arena};

    for (size_t offset = 0; offset < image.size; offset += ROW_BYTES) {
        size_t size = image.size - offset < ROW_BYTES ? image.size - offset : ROW_BYTES;
        if (format == EDID_HEX)
            write_hex_row(&output, image.bytes + offset, size);
        else if (format == EDID_INTEL_HEX)
            write_record(&output, offset, image.bytes + offset, size);
        else
            buffer_add(&output, image.bytes + offset, size);
    }
    if (format == EDID_INTEL_HEX)
        buffer_text(&output, ":00000001FF\n");
    return (struct bytes){buffer_string(&output), output.size};
}
