/* Any bytes as a file, and as two images. */
#include "promise.h"

#include "edid/diff.h"
#include "edid/forms.h"

static bool same(struct edid_image a, struct edid_image b)
{
    return a.size == b.size && edid_first_difference(a, b) == a.size;
}

static void try_as_file(struct arena *arena, struct bytes content)
{
    struct problem problem = {0};
    struct edid_file file, again;
    struct edid edid;

    if (!edid_read(arena, content, content.size % 2 ? NO_INTEGER : 1, &file, &problem)) {
        require(problem.kind != PROBLEM_NONE && *problem.detail, "a refusal says why");
        return;
    }
    require(edid_decode(arena, file.image, &edid, &problem), "what is read decodes");
    require(file.image.size <= edid_declared_size(file.image.bytes), "what is read is cut to its declared length");
    if (file.image.size % EDID_BLOCK_BYTES)
        return;
    struct bytes written = edid_write(arena, file.image, (enum edid_format)(EDID_RAW + content.size % 3));
    require(edid_read(arena, written, NO_INTEGER, &again, &problem) && same(file.image, again.image),
            "what is written reads back");
}

/* Mutation seldom keeps a checksum, so the header and checksum are supplied. */
static struct edid_image made_sound(struct arena *arena, const uint8_t *data, size_t size)
{
    uint8_t *bytes = arena_copy(arena, data, size);

    memset(bytes, 0xFF, EDID_HEADER_BYTES);
    bytes[0] = bytes[EDID_HEADER_BYTES - 1] = 0;
    bytes[EDID_CHECKSUM_OFFSET] = edid_checksum(bytes);
    return (struct edid_image){bytes, size};
}

static void try_as_images(struct arena *arena, const uint8_t *data, size_t size)
{
    struct edid_image first = made_sound(arena, data, size / 2), second = made_sound(arena, data + size / 2, size / 2);
    struct problem problem = {0};
    edid_difference_list differences;
    struct edid edid;

    require(edid_decode(arena, first, &edid, &problem), "a sound base block decodes");
    const char *json = shape_json(arena, &edid_shape, &edid);
    require(json_parse(arena, json, strlen(json), &problem), "a decoded image is JSON");
    require(edid_diff(arena, first, second, &differences, &problem), "sound images can be compared");
    require((differences.count == 0) == same(first, second), "only the same bytes have no difference");
}

static void try_input(struct arena *arena, struct bytes input)
{
    try_as_file(arena, input);
    /* Text is left to the readers, which are far quicker without this. */
    if (input.size >= 2 * EDID_BLOCK_BYTES && input.start[0] == 0)
        try_as_images(arena, (const uint8_t *)input.start, input.size);
}
