/* An EDID decoded. No I/O; results are in the arena. */
#pragma once

#include "common/shape.h"
#include "edid/image.h"

/* Only what would break a panel is an error: nearly every shipped notebook EDID bends the standard. */
enum severity { SEVERITY_ERROR = 1, SEVERITY_WARNING, SEVERITY_NOTE };

struct finding {
    enum severity severity;
    const char *code;
    int64_t offset; /* of the first byte concerned */
    const char *message;
};
typedef LIST_OF(struct finding) finding_list;

struct edid_timing {
    int64_t width, height, pixel_clock_khz, h_blank, v_blank, width_mm, height_mm;
    double frame_rate_hz;
    bool interlaced;
};

enum edid_descriptor_kind {
    DESCRIPTOR_TIMING = 1,
    DESCRIPTOR_SERIAL_TEXT, /* tag 0xFF */
    DESCRIPTOR_TEXT,        /* tag 0xFE */
    DESCRIPTOR_NAME,        /* tag 0xFC */
};

struct edid_descriptor {
    enum edid_descriptor_kind kind;
    int64_t offset;
    const char *hex;  /* all 18 bytes */
    const char *text; /* of the three kinds of text; a byte that is not printable ASCII is spelled \xNN */
    struct edid_timing *timing;
};

struct edid_chromaticity {
    double red_x, red_y, green_x, green_y, blue_x, blue_y, white_x, white_y;
};

struct edid {
    const char *vendor;
    int64_t product_code, serial, week, year;
    const char *version;
    int64_t width_cm, height_cm; /* absent where the image gives none, or an aspect ratio */
    struct edid_chromaticity chromaticity;
    struct edid_timing *preferred; /* the first detailed timing */
    LIST_OF(struct edid_descriptor) descriptors;
    int64_t extension_count;
    finding_list findings;
};

extern const struct shape finding_shape, edid_shape;

/* Fails only where edid_check_base_block does. Bytes beyond the declared length give at most a note; a missing
 * extension block, or one with a bad checksum, is an error among the findings. */
bool edid_decode(struct arena *arena, struct edid_image image, struct edid *edid, struct problem *problem);

void finding_add(struct arena *arena, finding_list *findings, enum severity severity, const char *code, size_t offset,
                 const char *format, ...) __attribute__((format(printf, 6, 7)));
size_t findings_count(finding_list findings, enum severity severity);
