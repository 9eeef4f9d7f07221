#include "catalog/edid_check.h"

#include "edid/stamp.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#define MOST_FROM_TYPICAL 0.05
/* Half of the steps in which an EDID can give them. */
#define CLOCK_ROUNDING_MHZ 0.005
#define CHROMATICITY_ROUNDING (0.5 / 1024)

enum { VENDOR_OFFSET = 8, SHORTEST_PRODUCT_NAME = 6 };

struct checking {
    struct arena *arena;
    const struct model *model;
    struct edid *edid;
};

#define FIND(checking, ...) finding_add((checking)->arena, &(checking)->edid->findings, __VA_ARGS__)

struct figure {
    const char *code, *name, *quantity, *unit;
    double value, rounding;
    size_t offset;
    enum severity when_untypical; /* 0 where that does not matter */
};

/* Yields whether it found anything. */
static bool judge(const struct checking *checking, struct figure figure)
{
    const struct limit *limit = limits_find(&checking->model->limits, figure.quantity);
    const char *found =
        arena_format(checking->arena, "%s is %s%s", figure.name, text_grouped(figure.value, 3).text, figure.unit);

    if (!limit)
        return false;
    bool is_low = figure.value + figure.rounding < limit->min;
    if (is_low || figure.value - figure.rounding > limit->max) {
        FIND(checking, SEVERITY_ERROR, figure.code, figure.offset, "%s; the datasheet's %s is %g%s", found,
             is_low ? "minimum" : "maximum", is_low ? limit->min : limit->max, figure.unit);
        return true;
    }
    double share = figure.value / limit->typical - 1;
    if (figure.when_untypical && fabs(share) > MOST_FROM_TYPICAL + 1e-12) {
        FIND(checking, figure.when_untypical, figure.code, figure.offset, "%s, %s %% %s the datasheet's typical %g%s",
             found, text_grouped(100 * fabs(share), 1).text, share > 0 ? "above" : "below", limit->typical,
             figure.unit);
        return true;
    }
    return false;
}

/* A further timing is often a slower one that saves power, so only the first need be typical. */
static void check_timing(const struct checking *checking, const struct edid_timing *timing, size_t offset,
                         bool is_first)
{
    const struct display *display = &checking->model->display;
    enum severity untypical = is_first ? SEVERITY_WARNING : 0;
    double channels = display->clock_is_per_channel ? (double)display->lvds_channels : 1;
    double clock_mhz = (double)timing->pixel_clock_khz / 1000;
    const char *clock_name =
        channels == 1 ? "the pixel clock"
                      : arena_format(checking->arena, "the pixel clock of each of %g LVDS channels (%g MHz in all)",
                                     channels, clock_mhz);

    if (timing->width != display->width_px || timing->height != display->height_px || timing->interlaced)
        FIND(checking, SEVERITY_ERROR, "resolution", offset + 2,
             "the resolution is %" PRId64 " x %" PRId64 "%s; the panel has %" PRId64 " x %" PRId64, timing->width,
             timing->height, timing->interlaced ? ", interlaced" : "", display->width_px, display->height_px);
    judge(checking, (struct figure){"pixel-clock", clock_name, "clock_mhz", " MHz", clock_mhz / channels,
                                    CLOCK_ROUNDING_MHZ / channels, offset, untypical});
    if (!judge(checking, (struct figure){"h-blanking", "the horizontal blanking", "h_blank_clocks", " clocks",
                                         (double)timing->h_blank, 0, offset + 3, untypical}))
        judge(checking, (struct figure){"h-blanking", "a line with its blanking", "h_total_clocks", " clocks",
                                        (double)(timing->width + timing->h_blank), 0, offset + 3, untypical});
    if (!judge(checking, (struct figure){"v-blanking", "the vertical blanking", "v_blank_lines", " lines",
                                         (double)timing->v_blank, 0, offset + 6, untypical}))
        judge(checking, (struct figure){"v-blanking", "a frame with its blanking", "v_total_lines", " lines",
                                        (double)(timing->height + timing->v_blank), 0, offset + 6, untypical});
    judge(checking, (struct figure){"frame-rate", "the frame rate", "frame_rate_hz", " Hz", timing->frame_rate_hz,
                                    timing->frame_rate_hz * CLOCK_ROUNDING_MHZ / clock_mhz, offset, untypical});
}

static void check_size(const struct checking *checking, int64_t width, int64_t height, double unit_mm, size_t offset)
{
    const struct display *display = &checking->model->display;
    double leeway_mm = fmax(unit_mm / 2, 1);

    if (width != NO_INTEGER && height != NO_INTEGER &&
        (fabs((double)width * unit_mm - display->active_width_mm) > leeway_mm ||
         fabs((double)height * unit_mm - display->active_height_mm) > leeway_mm))
        FIND(checking, SEVERITY_WARNING, "size", offset,
             "the size is %" PRId64 " x %" PRId64 " %s; the active area is %g x %g mm", width, height,
             unit_mm == 1 ? "mm" : "cm", display->active_width_mm, display->active_height_mm);
}

static void check_timings(const struct checking *checking)
{
    const struct display *display = &checking->model->display;
    bool is_first = true;

    LIST_EACH (descriptor, checking->edid->descriptors) {
        const struct edid_timing *timing = descriptor->timing;
        if (descriptor->kind != DESCRIPTOR_TIMING || !timing)
            continue;
        check_timing(checking, timing, (size_t)descriptor->offset, is_first);
        if (is_first)
            check_size(checking, timing->width_mm, timing->height_mm, 1, (size_t)descriptor->offset + 12);
        is_first = false;
    }
    if (is_first)
        FIND(checking, SEVERITY_ERROR, "resolution", EDID_DESCRIPTORS_OFFSET,
             "the image has no timing; the panel has %" PRId64 " x %" PRId64, display->width_px, display->height_px);
}

static void check_chromaticity(const struct checking *checking)
{
    static const char *const quantities[] = {"red_x",  "red_y",  "green_x", "green_y",
                                             "blue_x", "blue_y", "white_x", "white_y"};
    const struct edid_chromaticity *c = &checking->edid->chromaticity;
    const double values[] = {c->red_x, c->red_y, c->green_x, c->green_y, c->blue_x, c->blue_y, c->white_x, c->white_y};
    struct buffer unjudged = {.arena = checking->arena};

    for (size_t i = 0; i < COUNT_OF(quantities); i++) {
        const struct limit *limit = limits_find(&checking->model->limits, quantities[i]);
        bool has_limits = limit && !(isnan(limit->min) && isnan(limit->max));
        if (!judge(checking,
                   (struct figure){"chromaticity", quantities[i], quantities[i], "", values[i], CHROMATICITY_ROUNDING,
                                   EDID_CHROMATICITY_OFFSET + 2 + i, has_limits ? 0 : SEVERITY_WARNING}) &&
            !has_limits)
            buffer_join(&unjudged, ", ", quantities[i]);
    }
    if (unjudged.size)
        FIND(checking, SEVERITY_NOTE, "chromaticity", EDID_CHROMATICITY_OFFSET, "the datasheet has no limits for %s",
             unjudged.bytes);
}

/* Capitals and digits alone, without the zeros that lead a number: to fit, Dell writes B154EW2 for B154EW02. */
static char *name_key(struct arena *arena, const char *name, size_t length)
{
    char *key = arena_alloc(arena, length + 1);
    size_t size = 0;

    for (size_t i = 0; i < length; i++) {
        bool is_leading_zero = name[i] == '0' && i + 1 < length && isdigit((unsigned char)name[i + 1]) && size &&
                               isalpha((unsigned char)key[size - 1]);
        if (isalnum((unsigned char)name[i]) && !is_leading_zero)
            key[size++] = (char)toupper((unsigned char)name[i]);
    }
    return key;
}

/* A name without its version, such as B154SW01, is that of every version. */
static bool is_own_name(const struct checking *checking, const char *key)
{
    const struct model *model = checking->model;

    LIST_EACH (name, model->edid.names)
        if (text_equal(key, name_key(checking->arena, *name, strlen(*name))))
            return true;
    return text_equal(key, name_key(checking->arena, model->id, strlen(model->id))) ||
           text_equal(key, name_key(checking->arena, model->id, strcspn(model->id, "-._")));
}

static bool is_part_number(const struct model *model, const char *key)
{
    return text_equal(key, model->identity.serial.part_number) || text_equal(key, model->identity.fru_number);
}

/* Binary bytes part a descriptor's text into pieces. One of letters and digits together is taken for a product's name.
 */
static void check_names(const struct checking *checking)
{
    bool names_a_product = false;

    LIST_EACH (descriptor, checking->edid->descriptors) {
        bool is_text = descriptor->kind == DESCRIPTOR_TEXT || descriptor->kind == DESCRIPTOR_NAME;
        for (const char *piece = is_text ? descriptor->text : NULL; piece && *piece;) {
            const char *binary = strstr(piece, "\\x");
            size_t length = binary ? (size_t)(binary - piece) : strlen(piece);
            const char *key = name_key(checking->arena, piece, length);
            bool is_foreign = strlen(key) >= SHORTEST_PRODUCT_NAME && strpbrk(key, DIGITS) && strpbrk(key, CAPITALS) &&
                              !is_own_name(checking, key) && !is_part_number(checking->model, key);
            if (is_foreign)
                FIND(checking, SEVERITY_WARNING, "product-name", (size_t)descriptor->offset,
                     "the image names the product \"%.*s\"; the model is %s", (int)length, piece, checking->model->id);
            names_a_product |= is_foreign || is_own_name(checking, key);
            piece = binary ? binary + strnlen(binary, strlen("\\x00")) : NULL;
        }
    }
    if (!names_a_product)
        FIND(checking, SEVERITY_NOTE, "product-name", EDID_DESCRIPTORS_OFFSET,
             "the image names no product; the model is %s", checking->model->id);
}

static int compare_findings(const void *a, const void *b)
{
    const struct finding *first = a;
    const struct finding *second = b;

    return first->severity != second->severity ? COMPARE(first->severity, second->severity)
           : first->offset != second->offset   ? COMPARE(first->offset, second->offset)
                                               : strcmp(first->message, second->message);
}

bool edid_check(struct arena *arena, struct edid_image image, const struct model *model, struct edid *edid,
                struct problem *problem)
{
    const struct checking checking = {arena, model, edid};

    if (!edid_decode(arena, image, edid, problem))
        return false;
    check_timings(&checking);
    check_size(&checking, edid->width_cm, edid->height_cm, 10, EDID_SIZE_OFFSET);
    check_chromaticity(&checking);
    check_names(&checking);
    if (model->edid.vendor && !text_equal(edid->vendor, model->edid.vendor))
        FIND(&checking, SEVERITY_WARNING, "vendor", VENDOR_OFFSET, "the vendor is %s; the model's is %s", edid->vendor,
             model->edid.vendor);
    if (model_stamps(model, STAMP_SERIAL_TEXT) && !edid_serial_text_offset(image))
        FIND(&checking, SEVERITY_ERROR, "stamp", EDID_DESCRIPTORS_OFFSET,
             "the image has no serial descriptor (tag 0xFF); the model stamps a serial text");
    LIST_SORT(edid->findings, compare_findings);
    return true;
}
