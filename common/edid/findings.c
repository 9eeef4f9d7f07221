#include "edid/edid.h"

#include "common/text.h"

void finding_add(struct arena *arena, finding_list *findings, enum severity severity, const char *code, size_t offset,
                 const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const char *message = arena_vformat(arena, format, arguments);
    va_end(arguments);
    *LIST_ADD(arena, *findings) = (struct finding){severity, code, (int64_t)offset, message};
}

size_t findings_count(finding_list findings, enum severity severity)
{
    size_t count = 0;

    LIST_EACH (finding, findings)
        count += finding->severity == severity;
    return count;
}

/* A small chip wraps around, so that a long read of it repeats its content, padding and all. */
static bool repeats_the_start(struct edid_image image, size_t offset, size_t size)
{
    struct edid_image block = {image.bytes + offset, size};
    size_t declared = edid_declared_size(image.bytes);

    for (size_t start = 0; start < declared; start += EDID_BLOCK_BYTES)
        if (edid_first_difference(block, (struct edid_image){image.bytes + start, size}) == size)
            return true;
    return false;
}

static bool is_erased(const uint8_t *bytes, size_t size)
{
    for (size_t i = 1; i < size; i++)
        if (bytes[i] != bytes[0])
            return false;
    return bytes[0] == 0 || bytes[0] == 0xFF;
}

void edid_note_surplus(struct arena *arena, struct edid_image image, finding_list *findings)
{
    size_t declared = edid_declared_size(image.bytes);
    bool padded = false, mirrored = false;

    for (size_t offset = declared; offset < image.size; offset += EDID_BLOCK_BYTES) {
        size_t size = image.size - offset < EDID_BLOCK_BYTES ? image.size - offset : EDID_BLOCK_BYTES;
        if (is_erased(image.bytes + offset, size)) {
            padded = true;
        } else if (repeats_the_start(image, offset, size)) {
            mirrored = true;
        } else {
            finding_add(arena, findings, SEVERITY_NOTE, "trailing-data", offset,
                        "left out: %zu byte%s after the declared %zu, with data from byte %zu that is neither padding "
                        "nor a mirror",
                        image.size - declared, text_plural((int64_t)(image.size - declared)), declared, offset);
            return;
        }
    }
    if (padded || mirrored)
        finding_add(arena, findings, SEVERITY_NOTE, mirrored ? "mirror" : "padding", declared,
                    "left out: %zu byte%s of %s after the declared %zu", image.size - declared,
                    text_plural((int64_t)(image.size - declared)),
                    !mirrored ? "padding"
                    : padded  ? "padding and mirrored image"
                              : "mirrored image",
                    declared);
}
