#include "station/edid_chip.h"

#include <string.h>

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* All FF or all 00, but for a header's place that was caught between the two. The start alone proves nothing: the
 * second page of a DDR4 module's SPD starts with zeros. */
static bool is_blank(struct edid_image content)
{
    uint8_t filling = content.bytes[content.size - 1];

    for (size_t i = 0; i < content.size; i++) {
        uint8_t byte = content.bytes[i];
        if ((byte != 0x00 && byte != 0xFF) || (i >= EDID_HEADER_BYTES && byte != filling))
            return false;
    }
    return true;
}

static bool may_overwrite(struct arena *arena, struct edid_image content, struct eeprom_fault *fault)
{
    return edid_has_header(content) || edid_is_unfinished(content) || is_blank(content) ||
           eeprom_fail(fault, EDID_FAULT_FOREIGN_CONTENT,
                       "it starts with %s and is neither blank nor an EDID; it may be a memory module's SPD",
                       edid_to_hex(arena, (struct edid_image){content.bytes, EDID_HEADER_BYTES}));
}

/* Up to `size` bytes, block by block; a chip that ends early is no fault here. */
static bool read_content(struct arena *arena, const struct eeprom *chip, size_t size, struct edid_image *content,
                         struct eeprom_fault *fault)
{
    size_t end = smaller(size, chip->reach_bytes), done = 0;
    uint8_t *bytes = arena_alloc(arena, size);

    while (done < end) {
        size_t step = smaller(EDID_BLOCK_BYTES, end - done);
        struct eeprom_fault met;
        if (chip->read(chip, done, bytes + done, step, &met)) {
            done += step;
        } else if (met.kind == EDID_FAULT_TOO_SMALL) {
            break;
        } else {
            *fault = met;
            return false;
        }
    }
    *content = (struct edid_image){done ? bytes : NULL, done};
    return true;
}

static struct chip_visit look(struct arena *arena, const struct eeprom *chip, struct edid_image image, bool is_guarded)
{
    struct chip_visit visit = {0};
    struct edid_image content;
    size_t size = is_guarded && image.size < EEPROM_MAX_BYTES ? EEPROM_MAX_BYTES : image.size;

    if (!read_content(arena, chip, size, &content, &visit.fault))
        return visit;
    visit.before = visit.after = (struct edid_image){content.bytes, smaller(content.size, image.size)};
    if (!content.bytes || content.size < image.size)
        eeprom_fault_record(&visit.fault, EDID_FAULT_TOO_SMALL, "the image has %zu bytes, and only %zu can be reached",
                            image.size, content.size);
    else if (is_guarded)
        may_overwrite(arena, content, &visit.fault);
    return visit;
}

struct chip_visit edid_chip_verify(struct arena *arena, const struct eeprom *chip, struct edid_image image)
{
    return look(arena, chip, image, false);
}

struct chip_visit edid_chip_rehearse(struct arena *arena, const struct eeprom *chip, struct edid_image image)
{
    return look(arena, chip, image, true);
}

struct writer {
    const struct eeprom *chip;
    size_t page_bytes;
    struct eeprom_fault *fault;
};

/* No write crosses a page's end, where the chip would wrap around. */
static bool write_range(const struct writer *writer, const uint8_t *bytes, size_t from, size_t to)
{
    while (from < to) {
        size_t size = smaller(writer->page_bytes - from % writer->page_bytes, to - from);
        if (!writer->chip->write(writer->chip, from, bytes + from, size, writer->fault))
            return false;
        from += size;
    }
    return true;
}

/* False also where it cannot be read. */
static bool shows_mark(const struct writer *writer, size_t offset)
{
    uint8_t found[sizeof EDID_UNFINISHED];

    return writer->chip->read(writer->chip, offset, found, sizeof found, writer->fault) &&
           edid_is_unfinished((struct edid_image){found, sizeof found});
}

/* A 128-byte chip ignores the offset's top bit, so a second block would land on the first. The mark gives it away. */
static bool has_second_block(const struct writer *writer, struct edid_image before)
{
    if (!shows_mark(writer, EDID_BLOCK_BYTES))
        return !writer->fault->kind;
    return write_range(writer, before.bytes, 0, EDID_HEADER_BYTES) &&
           eeprom_fail(writer->fault, EDID_FAULT_TOO_SMALL, "the image has %zu bytes, and the chip repeats after %d",
                       before.size, EDID_BLOCK_BYTES);
}

static void write_image(const struct writer *writer, struct edid_image image, struct edid_image before)
{
    /* A chip that discards the mark is protected, and is left as it was; the read-back shows that. */
    if (!write_range(writer, EDID_UNFINISHED, 0, EDID_HEADER_BYTES) || !shows_mark(writer, 0))
        return;
    if (image.size > EDID_BLOCK_BYTES && !has_second_block(writer, before))
        return;
    if (write_range(writer, image.bytes, EDID_HEADER_BYTES, image.size) &&
        write_range(writer, image.bytes, 0, EDID_HEADER_BYTES))
        return;
    char *detail = writer->fault->detail;
    strncat(detail, "; the chip is half written, and no EDID until it is programmed again",
            sizeof writer->fault->detail - strlen(detail) - 1);
}

struct chip_visit edid_chip_program(struct arena *arena, const struct eeprom *chip, struct edid_image image,
                                    size_t page_bytes)
{
    struct chip_visit visit = edid_chip_rehearse(arena, chip, image);
    struct eeprom_fault reading_fault = {0};

    if (visit.fault.kind || edid_first_difference(image, visit.before) == image.size)
        return visit;
    write_image(&(struct writer){chip, page_bytes, &visit.fault}, image, visit.before);
    visit.after = (struct edid_image){0};
    if (!read_content(arena, chip, image.size, &visit.after, &reading_fault) && !visit.fault.kind)
        visit.fault = reading_fault;
    if (visit.fault.kind == EDID_FAULT_NO_CHIP) /* it was there a moment ago */
        visit.fault.kind = EDID_FAULT_BUS_ERROR;
    return visit;
}
