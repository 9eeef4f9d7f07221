#include "line/edid_verdict.h"

const char *const edid_cause_names[] = {
    "no_chip",         "foreign_content", "write_refused",  "too_small",   "bus_error",
    "write_protected", "half_written",    "blank",          "short_read",  "other_image",
    "corrupt",         "no_image",        "reason_missing", "wrong_panel", NULL};

static const char *const explanations[] = {
    [EDID_FAULT_NO_CHIP] = "no chip answers; check the cable and its supply",
    [EDID_FAULT_FOREIGN_CONTENT] = "the chip is neither blank nor an EDID, and was left alone",
    [EDID_FAULT_WRITE_REFUSED] = "the chip refuses data, so it is probably write-protected",
    [EDID_FAULT_TOO_SMALL] = "the image does not fit the chip or its adapter",
    [EDID_FAULT_BUS_ERROR] = "the transfer broke off",
    [EDID_WRITE_PROTECTED] = "no byte changed, so the chip is probably write-protected",
    [EDID_HALF_WRITTEN] = "the chip is half written, as after an interruption or where half of it is protected",
    [EDID_BLANK] = "the chip is blank",
    [EDID_SHORT_READ] = "too little was read back",
    [EDID_OTHER_IMAGE] = "the chip holds another EDID",
    [EDID_CORRUPT] = "the bytes are wrong, as with a bad contact or too large a page size",
};

static bool is_blank(struct edid_image image)
{
    for (size_t i = 0; i < image.size; i++)
        if (image.bytes[i] != image.bytes[0])
            return false;
    return image.bytes[0] == 0xFF || image.bytes[0] == 0;
}

/* Every byte is the new one, the old one or erased. */
static bool is_half_written(struct edid_image issued, struct edid_image before, struct edid_image after)
{
    for (size_t i = 0; i < issued.size; i++)
        if (after.bytes[i] != issued.bytes[i] && after.bytes[i] != 0xFF &&
            !(i < before.size && after.bytes[i] == before.bytes[i]))
            return false;
    return true;
}

static enum edid_cause diagnose(enum edid_mode mode, struct edid_image issued, struct edid_image before,
                                struct edid_image after)
{
    if (after.size < issued.size)
        return EDID_SHORT_READ;
    after.size = issued.size;
    bool is_unchanged = before.size ? edid_first_difference(after, before) == after.size : is_blank(after);
    bool is_sound = edid_check_base_block(after, &(struct problem){0});
    if (mode == EDID_PROGRAM && is_unchanged &&
        (is_blank(after) || (is_sound && edid_first_difference(issued, after) < EDID_BLOCK_BYTES)))
        return EDID_WRITE_PROTECTED;
    if (is_blank(after))
        return EDID_BLANK;
    if (is_half_written(issued, mode == EDID_PROGRAM && !is_unchanged ? before : (struct edid_image){0}, after) ||
        edid_is_unfinished(after))
        return EDID_HALF_WRITTEN;
    if (mode == EDID_VERIFY && !edid_has_header(after))
        return (enum edid_cause)EDID_FAULT_FOREIGN_CONTENT;
    return is_sound && edid_first_difference(issued, after) < EDID_BLOCK_BYTES ? EDID_OTHER_IMAGE : EDID_CORRUPT;
}

static struct edid_image without_header(struct edid_image image)
{
    return (struct edid_image){image.bytes + EDID_HEADER_BYTES, image.size - EDID_HEADER_BYTES};
}

struct edid_verdict edid_judge(struct arena *arena, const struct edid_report *report, struct edid_image issued,
                               struct edid_image before, struct edid_image after)
{
    size_t offset = edid_first_difference(issued, after);
    struct edid_verdict verdict = {(enum edid_cause)report->fault, NO_INTEGER};
    struct buffer text = {.arena = arena};

    if (!verdict.cause && offset == issued.size)
        return verdict;
    if (!verdict.cause)
        verdict.cause = diagnose(report->mode, issued, before, after);
    buffer_text(&text, explanations[verdict.cause]);
    if (report->fault_detail)
        buffer_format(&text, " (%s)", report->fault_detail);
    if (edid_is_unfinished(after)) { /* the mark is the station's, and not the fault */
        size_t further = edid_first_difference(without_header(issued), without_header(after)) + EDID_HEADER_BYTES;
        offset = further < issued.size ? further : offset;
    }
    if (offset < issued.size && (after.size || !report->fault)) {
        verdict.first_difference = (int64_t)offset;
        if (offset < after.size)
            buffer_format(&text, "; byte %zu is 0x%02X and should be 0x%02X", offset, after.bytes[offset],
                          issued.bytes[offset]);
        else
            buffer_format(&text, "; it ends at byte %zu of %zu", offset, issued.size);
    }
    verdict.explanation = text.bytes;
    return verdict;
}
