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

/* Blanking is front porch, sync and back porch, without the borders. An interlaced timing gives the height of a frame,
 * but the blanking and rate of a field. */
struct edid_timing {
    int64_t width, height, pixel_clock_khz, h_blank, v_blank, width_mm, height_mm;
    double frame_rate_hz; /* absent where a total is 0 */
    bool interlaced;
    int64_t h_front_porch, h_sync, h_back_porch, h_border;
    int64_t v_front_porch, v_sync, v_back_porch, v_border;
    const char *sync, *h_polarity, *v_polarity, *stereo;
};

/* A mode that is only named: an established, standard or CVT one. */
struct edid_mode_name {
    int64_t width, height, rate_hz;
    bool interlaced, reduced_blanking, preferred_rate;
};
typedef LIST_OF(struct edid_mode_name) edid_mode_name_list;

struct edid_secondary_gtf {
    int64_t start_khz, m, k;
    double c, j;
};

struct edid_cvt_support {
    const char *version;
    int64_t max_width; /* absent without a limit */
    text_list aspect_ratios, blanking, scaling;
    const char *preferred_aspect_ratio;
    int64_t preferred_rate_hz;
};

struct edid_range_limits {
    int64_t min_vertical_hz, max_vertical_hz, min_horizontal_khz, max_horizontal_khz, max_pixel_clock_khz;
    const char *formula;
    struct edid_secondary_gtf *secondary_gtf;
    struct edid_cvt_support *cvt;
};

struct edid_white_point {
    int64_t index;
    double x, y, gamma;
};

struct edid_colour_management {
    int64_t version;
    double red_a3, red_a2, green_a3, green_a2, blue_a3, blue_a2;
};

enum edid_descriptor_kind {
    DESCRIPTOR_TIMING = 1,
    DESCRIPTOR_SERIAL_TEXT,         /* tag 0xFF */
    DESCRIPTOR_TEXT,                /* tag 0xFE */
    DESCRIPTOR_NAME,                /* tag 0xFC */
    DESCRIPTOR_RANGE_LIMITS,        /* tag 0xFD */
    DESCRIPTOR_COLOUR_POINT,        /* tag 0xFB */
    DESCRIPTOR_STANDARD_TIMINGS,    /* tag 0xFA */
    DESCRIPTOR_COLOUR_MANAGEMENT,   /* tag 0xF9 */
    DESCRIPTOR_CVT_CODES,           /* tag 0xF8 */
    DESCRIPTOR_ESTABLISHED_TIMINGS, /* tag 0xF7 */
    DESCRIPTOR_DUMMY,               /* tag 0x10 */
    DESCRIPTOR_MANUFACTURER,        /* tags 0x00 to 0x0F */
    DESCRIPTOR_UNKNOWN,             /* a reserved tag, or filler where a pixel clock would be */
};

struct edid_descriptor {
    enum edid_descriptor_kind kind;
    int64_t offset;
    const char *hex;  /* all 18 bytes */
    const char *text; /* of the three kinds of text; a byte that is not printable ASCII is spelled \xNN */
    struct edid_timing *timing;
    int64_t tag; /* absent unless it opens with two zeros */
    struct edid_range_limits *range_limits;
    struct edid_colour_management *colour_management;
    LIST_OF(struct edid_white_point) white_points;
    edid_mode_name_list modes;
};

struct edid_chromaticity {
    double red_x, red_y, green_x, green_y, blue_x, blue_y, white_x, white_y;
};

struct edid_input {
    bool digital;
    int64_t bits_per_colour;
    const char *interface;
    const char *signal_level; /* analogue only, as are the options */
    text_list options;
};

struct edid_features {
    text_list power_states;
    const char *colour; /* the kind of display, or the encodings that a digital one of version 1.4 takes */
    bool srgb;
    bool preferred_is_native;  /* before 1.4: the first timing is the preferred one */
    bool continuous_frequency; /* before 1.4: default GTF is supported */
};

struct edid_extension {
    int64_t offset, tag;
    const char *name;
    bool checksum_ok;
    const char *hex;
};

struct edid {
    const char *vendor;
    int64_t product_code, serial, week, year; /* week is 0 when unset, and 255 in a model year */
    const char *version;
    struct edid_input input;
    int64_t width_cm, height_cm; /* absent where the image gives none, or an aspect ratio */
    double aspect_ratio, gamma;
    struct edid_features features;
    struct edid_chromaticity chromaticity;
    edid_mode_name_list established_timings, standard_timings;
    int64_t manufacturer_timings;  /* the seven bits that are the maker's own */
    struct edid_timing *preferred; /* the first detailed timing */
    LIST_OF(struct edid_descriptor) descriptors;
    int64_t extension_count;
    LIST_OF(struct edid_extension) extensions; /* those that are there */
    int64_t checksum;
    finding_list findings;
};

extern const char *const severity_names[], *const edid_descriptor_kind_names[];
extern const struct shape finding_shape, edid_mode_name_shape, edid_shape;

/* Fails only where edid_check_base_block does. Bytes beyond the declared length give at most a note; a missing
 * extension block, or one with a bad checksum, is an error among the findings. */
bool edid_decode(struct arena *arena, struct edid_image image, struct edid *edid, struct problem *problem);

/* Such as "1024x768@60". */
const char *edid_mode_text(struct arena *arena, const struct edid_mode_name *mode);

/* Adds a note on the bytes beyond the declared length, if there are any. The base block must be there. */
void edid_note_surplus(struct arena *arena, struct edid_image image, finding_list *findings);

void finding_add(struct arena *arena, finding_list *findings, enum severity severity, const char *code, size_t offset,
                 const char *format, ...) __attribute__((format(printf, 6, 7)));
size_t findings_count(finding_list findings, enum severity severity);
