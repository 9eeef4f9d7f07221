/* What is wrong or odd in an image, taken by itself. An error means that a host may not light the panel. */
#include "edid/decoder.h"

#include "common/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define FIND(decoder, severity, code, offset, ...)                                                                     \
    finding_add((decoder)->arena, &(decoder)->edid->findings, (severity), (code), (size_t)(offset), __VA_ARGS__)

enum { MODEL_YEAR_WEEK = 255, LAST_WEEK = 54, SIZE_TOLERANCE_MM = 20, MIN_RATE_HZ = 20, MAX_RATE_HZ = 1000 };

static void judge_identity(const struct decoder *decoder)
{
    const struct edid *edid = decoder->edid;

    if (!text_has_only(edid->vendor, CAPITALS) || decoder->block[EDID_VENDOR_OFFSET] & 0x80)
        FIND(decoder, SEVERITY_WARNING, "vendor", EDID_VENDOR_OFFSET, "the vendor is %02X %02X; expected three letters",
             decoder->block[EDID_VENDOR_OFFSET], decoder->block[EDID_VENDOR_OFFSET + 1]);
    if (edid->week > LAST_WEEK && edid->week != MODEL_YEAR_WEEK)
        FIND(decoder, SEVERITY_WARNING, "week", EDID_WEEK_OFFSET, "the week is %" PRId64 "; expected 0 to 54, or 255",
             edid->week);
    /* Hosts discard another version, but read another revision as best they can. */
    bool is_version_1 = decoder->block[EDID_VERSION_OFFSET] == 1;
    if (!is_version_1 || decoder->revision < 3 || decoder->revision > 4)
        FIND(decoder, is_version_1 ? SEVERITY_NOTE : SEVERITY_ERROR, "version", EDID_VERSION_OFFSET,
             "the version is %s; expected 1.3 or 1.4", edid->version);
}

static void judge_colours(const struct decoder *decoder)
{
    const struct edid_chromaticity *c = &decoder->edid->chromaticity;
    const struct {
        const char *name;
        double x, y;
    } points[] = {{"red", c->red_x, c->red_y},
                  {"green", c->green_x, c->green_y},
                  {"blue", c->blue_x, c->blue_y},
                  {"white", c->white_x, c->white_y}};

    for (size_t i = 0; i < COUNT_OF(points); i++)
        if (points[i].y == 0 || points[i].x + points[i].y > 1.01) {
            FIND(decoder, SEVERITY_WARNING, "impossible-colour", EDID_CHROMATICITY_OFFSET + 2 + 2 * i,
                 "%s is (%.3f, %.3f); expected y above 0 and x + y at most 1", points[i].name, points[i].x,
                 points[i].y);
            return;
        }
}

static void judge_image_size(const struct decoder *decoder, const struct edid_timing *timing, int64_t offset)
{
    const struct edid *edid = decoder->edid;

    if (!timing->width_mm || !timing->height_mm)
        FIND(decoder, SEVERITY_NOTE, "image-size", offset + 12, "the preferred timing gives no image size");
    else if (edid->width_cm != NO_INTEGER && (llabs(edid->width_cm * 10 - timing->width_mm) > SIZE_TOLERANCE_MM ||
                                              llabs(edid->height_cm * 10 - timing->height_mm) > SIZE_TOLERANCE_MM))
        FIND(decoder, SEVERITY_WARNING, "image-size", offset + 12,
             "the image is %" PRId64 " x %" PRId64 " mm, but the screen %" PRId64 " x %" PRId64 " cm", timing->width_mm,
             timing->height_mm, edid->width_cm, edid->height_cm);
}

static void judge_timing(const struct decoder *decoder, const struct edid_timing *timing, int64_t offset)
{
    /* A host falls back from any timing but the preferred one. */
    enum severity unusable = timing == decoder->edid->preferred ? SEVERITY_ERROR : SEVERITY_WARNING;

    if (!timing->width || !timing->height || timing->h_blank <= 0 || timing->v_blank <= 0) {
        FIND(decoder, unusable, "empty-timing", offset + 2,
             "the timing is %" PRId64 " x %" PRId64 " with blanking %" PRId64 " and %" PRId64 "; expected all above 0",
             timing->width, timing->height, timing->h_blank, timing->v_blank);
        return;
    }
    if (timing->frame_rate_hz < MIN_RATE_HZ || timing->frame_rate_hz > MAX_RATE_HZ)
        FIND(decoder, unusable, "impossible-rate", offset, "the timing gives %.2f Hz; expected %d to %d",
             timing->frame_rate_hz, MIN_RATE_HZ, MAX_RATE_HZ);
    /* Panels that ship like these are driven by data enable, and drivers make room for the pulse. */
    if (!timing->h_sync || !timing->v_sync)
        FIND(decoder, SEVERITY_WARNING, "sync", offset + 9,
             "the sync pulses last %" PRId64 " pixels and %" PRId64 " lines; expected both above 0", timing->h_sync,
             timing->v_sync);
    if (timing->h_back_porch < 0 || timing->v_back_porch < 0)
        FIND(decoder, SEVERITY_WARNING, "sync", offset + 8,
             "sync runs past the blanking: the back porches are %" PRId64 " pixels and %" PRId64 " lines",
             timing->h_back_porch, timing->v_back_porch);
    if (timing == decoder->edid->preferred)
        judge_image_size(decoder, timing, offset);
}

static void judge_range_limits(const struct decoder *decoder, const struct edid_range_limits *limits, int64_t offset)
{
    const struct edid_timing *preferred = decoder->edid->preferred;

    if (limits->min_vertical_hz > limits->max_vertical_hz || limits->min_horizontal_khz > limits->max_horizontal_khz)
        FIND(decoder, SEVERITY_WARNING, "range-limits", offset + 5,
             "the limits are %" PRId64 " to %" PRId64 " Hz and %" PRId64 " to %" PRId64
             " kHz; expected the lower first",
             limits->min_vertical_hz, limits->max_vertical_hz, limits->min_horizontal_khz, limits->max_horizontal_khz);
    else if (preferred && (preferred->frame_rate_hz < (double)limits->min_vertical_hz - 1 ||
                           preferred->frame_rate_hz > (double)limits->max_vertical_hz + 1))
        FIND(decoder, SEVERITY_WARNING, "range-limits", offset + 5,
             "the preferred timing has %.2f Hz, but the limits are %" PRId64 " to %" PRId64, preferred->frame_rate_hz,
             limits->min_vertical_hz, limits->max_vertical_hz);
    if (preferred && limits->max_pixel_clock_khz != NO_INTEGER &&
        preferred->pixel_clock_khz > limits->max_pixel_clock_khz)
        FIND(decoder, SEVERITY_WARNING, "range-limits", offset + 9,
             "the preferred timing has %" PRId64 " kHz, but the limit is %" PRId64, preferred->pixel_clock_khz,
             limits->max_pixel_clock_khz);
}

static void judge_descriptors(const struct decoder *decoder)
{
    const struct edid *edid = decoder->edid;

    if (!edid->preferred)
        FIND(decoder, edid->extensions.count ? SEVERITY_WARNING : SEVERITY_ERROR, "no-timing", EDID_DESCRIPTORS_OFFSET,
             "the base block has no detailed timing; expected the panel's own in the first descriptor");
    else if (!edid->descriptors.items[0].timing)
        FIND(decoder, SEVERITY_WARNING, "timing-order", EDID_DESCRIPTORS_OFFSET,
             "the first descriptor is no timing; expected the preferred one there");
    LIST_EACH (descriptor, edid->descriptors) {
        if (descriptor->timing)
            judge_timing(decoder, descriptor->timing, descriptor->offset);
        else if (descriptor->range_limits)
            judge_range_limits(decoder, descriptor->range_limits, descriptor->offset);
        else if (descriptor->text && strstr(descriptor->text, "\\x"))
            FIND(decoder, SEVERITY_NOTE, "binary-text", descriptor->offset + EDID_DESCRIPTOR_DATA,
                 "the text has bytes that are not printable ASCII: %s", descriptor->text);
        else if (descriptor->kind == DESCRIPTOR_UNKNOWN)
            FIND(decoder, SEVERITY_NOTE, "unknown-descriptor", descriptor->offset,
                 "the descriptor opens with %.8s, which is neither a pixel clock of 10 MHz or more nor a known tag",
                 descriptor->hex);
    }
}

static void judge_extensions(const struct decoder *decoder, struct edid_image image)
{
    const struct edid *edid = decoder->edid;

    LIST_EACH (extension, edid->extensions) {
        const uint8_t *block = image.bytes + extension->offset;
        if (!extension->checksum_ok)
            FIND(decoder, SEVERITY_ERROR, "extension-checksum", extension->offset + EDID_CHECKSUM_OFFSET,
                 "the checksum of block %" PRId64 " is 0x%02X; the bytes before it need 0x%02X",
                 extension->offset / EDID_BLOCK_BYTES, block[EDID_CHECKSUM_OFFSET], edid_checksum(block));
        else if (text_equal(extension->name, "unknown"))
            FIND(decoder, SEVERITY_NOTE, "unknown-extension", extension->offset,
                 "block %" PRId64 " has the unknown tag 0x%02X", extension->offset / EDID_BLOCK_BYTES, block[0]);
    }
    if (image.size < edid_declared_size(image.bytes))
        FIND(decoder, SEVERITY_ERROR, "missing-extension", EDID_EXTENSION_COUNT_OFFSET,
             "the image has %zu bytes; expected %zu, as it declares %" PRId64 " extension%s", image.size,
             edid_declared_size(image.bytes), edid->extension_count, text_plural(edid->extension_count));
}

void judge_image(const struct decoder *decoder, struct edid_image image)
{
    judge_identity(decoder);
    judge_colours(decoder);
    judge_descriptors(decoder);
    judge_extensions(decoder, image);
    edid_note_surplus(decoder->arena, image, &decoder->edid->findings);
}
