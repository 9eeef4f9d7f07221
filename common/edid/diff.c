#include "edid/diff.h"

#include "common/shape_write.h"
#include "common/text.h"

#include <string.h>

static const struct field edid_difference_fields[] = {
    {AS_TEXT(struct edid_difference, field), .doc = "Its path in the decoded JSON, or bytes[OFFSET]."},
    {AS_TEXT(struct edid_difference, first), .optional = true},
    {AS_TEXT(struct edid_difference, second), .optional = true},
    {0},
};
const struct shape edid_difference_shape = {SHAPE_OF(edid_difference)};

struct comparison {
    struct arena *arena;
    edid_difference_list *differences;
};

static void compare_structs(const struct comparison *comparison, const char *path, const struct shape *shape,
                            const char *first, const char *second);

static void compare_texts(const struct comparison *comparison, const char *path, const char *first, const char *second)
{
    if ((first || second) && !text_equal(first, second))
        *LIST_ADD(comparison->arena, *comparison->differences) = (struct edid_difference){path, first, second};
}

static const char *spell(struct arena *arena, const struct field *field, const void *slot)
{
    struct buffer text = {.arena = arena};

    if (!slot || field_is_absent(field, slot))
        return NULL;
    if (field->is_list && field->type == FIELD_TEXT) {
        LIST_EACH (item, *(const text_list *)slot)
            buffer_join(&text, ", ", *item);
    } else if (field->is_list) {
        LIST_EACH (mode, *(const edid_mode_name_list *)slot)
            buffer_join(&text, ", ", edid_mode_text(arena, mode));
    } else if (field->type == FIELD_TEXT) {
        return *(const char *const *)slot;
    } else if (field->type == FIELD_CHOICE) {
        return choice_name(field->choices, *(const unsigned *)slot);
    } else {
        field_write(&text, field, slot);
    }
    return text.bytes;
}

static const char *item_of(const struct field *field, const void *slot, size_t index)
{
    const struct any_list *list = slot;

    return list && index < list->count ? list->items + index * field->shape->size : NULL;
}

static const char *target_of(const void *slot)
{
    return slot ? *(const char *const *)slot : NULL;
}

static void compare_fields(const struct comparison *comparison, const char *path, const struct field *field,
                           const char *first, const char *second)
{
    struct arena *arena = comparison->arena;

    /* A list of modes reads better whole: one more would shift all the others. */
    if (!field->shape || field->shape == &edid_mode_name_shape) {
        compare_texts(comparison, path, spell(arena, field, first), spell(arena, field, second));
    } else if (field->is_list) {
        for (size_t i = 0; item_of(field, first, i) || item_of(field, second, i); i++)
            compare_structs(comparison, arena_format(arena, "%s[%zu].", path, i), field->shape,
                            item_of(field, first, i), item_of(field, second, i));
    } else if (field->type == FIELD_POINTER) {
        compare_structs(comparison, arena_format(arena, "%s.", path), field->shape, target_of(first),
                        target_of(second));
    } else {
        compare_structs(comparison, arena_format(arena, "%s.", path), field->shape, first, second);
    }
}

/* Either may be NULL. */
static void compare_structs(const struct comparison *comparison, const char *path, const struct shape *shape,
                            const char *first, const char *second)
{
    for (const struct field *field = shape->fields; field->name && (first || second); field++)
        compare_fields(comparison, arena_format(comparison->arena, "%s%s", path, field->name), field,
                       first ? first + field->offset : NULL, second ? second + field->offset : NULL);
}

/* Leaves out what would repeat another field's difference. */
static void drop_repeats(struct edid *first, struct edid *second)
{
    first->findings.count = second->findings.count = 0;
    for (size_t i = 0; i < first->descriptors.count; i++) {
        struct edid_descriptor *a = &first->descriptors.items[i], *b = &second->descriptors.items[i];
        if (a->timing == first->preferred && b->timing == second->preferred)
            a->timing = b->timing = NULL;
    }
}

static size_t decoded_size(const struct edid *edid)
{
    return (1 + edid->extensions.count) * EDID_BLOCK_BYTES;
}

static const char *hex_from(struct arena *arena, struct edid_image image, size_t offset)
{
    return offset < image.size ? edid_to_hex(arena, (struct edid_image){image.bytes + offset, image.size - offset})
                               : NULL;
}

/* What the fields say once one byte is replaced. */
static const char *fields_with(struct arena *arena, const uint8_t *base_block, size_t offset, uint8_t byte)
{
    uint8_t block[EDID_BLOCK_BYTES];
    struct edid edid;

    memcpy(block, base_block, sizeof block);
    block[offset] = byte;
    block[EDID_CHECKSUM_OFFSET] = edid_checksum(block);
    if (!edid_decode(arena, (struct edid_image){block, sizeof block}, &edid, &(struct problem){0}))
        return NULL;
    edid.checksum = 0;
    edid.findings.count = edid.descriptors.count = 0;
    return shape_json(arena, &edid_shape, &edid);
}

/* Reserved bits, the filler of unused slots and the place of a slot belong to no field, so they are shown as bytes. */
static void compare_unused_bits(const struct comparison *comparison, const uint8_t *first, const uint8_t *second)
{
    struct arena *arena = comparison->arena;
    const char *original = fields_with(arena, first, 0, first[0]);
    bool fields_differ = comparison->differences->count > (first[EDID_CHECKSUM_OFFSET] != second[EDID_CHECKSUM_OFFSET]);

    for (size_t offset = EDID_HEADER_BYTES; offset < EDID_DESCRIPTORS_OFFSET; offset++)
        if (first[offset] != second[offset] &&
            (!fields_differ || text_equal(fields_with(arena, first, offset, second[offset]), original)))
            compare_texts(comparison, arena_format(arena, "bytes[%zu]", offset),
                          arena_format(arena, "%02x", first[offset]), arena_format(arena, "%02x", second[offset]));
}

bool edid_diff(struct arena *arena, struct edid_image first, struct edid_image second,
               edid_difference_list *differences, struct problem *problem)
{
    const struct comparison comparison = {arena, differences};
    struct edid a, b;

    *differences = (edid_difference_list){0};
    if (!edid_decode(arena, first, &a, problem) || !edid_decode(arena, second, &b, problem))
        return false;
    drop_repeats(&a, &b);
    compare_structs(&comparison, "", &edid_shape, (const char *)&a, (const char *)&b);
    compare_unused_bits(&comparison, first.bytes, second.bytes);
    compare_texts(&comparison, "trailing_bytes", hex_from(arena, first, decoded_size(&a)),
                  hex_from(arena, second, decoded_size(&b)));
    return true;
}
