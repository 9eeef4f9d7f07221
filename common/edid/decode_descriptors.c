/* The four descriptors of 18 bytes. Positions are those of VESA E-EDID 1.4, section 3.10. */
#include "edid/decoder.h"

#include <math.h>

/* No display runs slower; such bytes are filler, like 01 01. */
enum { MIN_PIXEL_CLOCK_KHZ = 10000 };

static int little_endian(const uint8_t *bytes)
{
    return bytes[0] | bytes[1] << 8;
}

static void decode_signal(uint8_t flags, struct edid_timing *timing)
{
    static const char *const stereo[] = {NULL,
                                         NULL,
                                         "field sequential, right on sync",
                                         "interleaved, right on even lines",
                                         "field sequential, left on sync",
                                         "interleaved, left on even lines",
                                         "four-way interleaved",
                                         "side by side"};
    const char *serrated = flags & 4 ? "digital composite, serrated" : "digital composite";
    static const char *const analogue[] = {"analogue composite on green",
                                           "analogue composite on RGB",
                                           "analogue composite on green, serrated",
                                           "analogue composite on RGB, serrated",
                                           "bipolar analogue composite on green",
                                           "bipolar analogue composite on RGB",
                                           "bipolar analogue composite on green, serrated",
                                           "bipolar analogue composite on RGB, serrated"};
    bool digital = flags & 0x10, separate = digital && flags & 8;

    timing->stereo = stereo[(flags >> 4 & 6) | (flags & 1)];
    timing->sync = separate ? "digital separate" : digital ? serrated : analogue[flags >> 1 & 7];
    if (digital)
        timing->h_polarity = flags & 2 ? "positive" : "negative";
    if (separate)
        timing->v_polarity = flags & 4 ? "positive" : "negative";
}

static struct edid_timing *decode_timing(struct arena *arena, const uint8_t *bytes)
{
    struct edid_timing *timing = arena_alloc(arena, sizeof *timing);
    int h_inactive = bytes[3] | (bytes[4] & 15) << 8, v_inactive = bytes[6] | (bytes[7] & 15) << 8;

    *timing = (struct edid_timing){
        .pixel_clock_khz = little_endian(bytes) * 10,
        .width = bytes[2] | bytes[4] >> 4 << 8,
        .height = bytes[5] | bytes[7] >> 4 << 8,
        .h_blank = h_inactive - 2 * bytes[15],
        .v_blank = v_inactive - 2 * bytes[16],
        .h_front_porch = bytes[8] | bytes[11] >> 6 << 8,
        .h_sync = bytes[9] | (bytes[11] >> 4 & 3) << 8,
        .v_front_porch = bytes[10] >> 4 | (bytes[11] >> 2 & 3) << 4,
        .v_sync = (bytes[10] & 15) | (bytes[11] & 3) << 4,
        .width_mm = bytes[12] | bytes[14] >> 4 << 8,
        .height_mm = bytes[13] | (bytes[14] & 15) << 8,
        .h_border = bytes[15],
        .v_border = bytes[16],
        .interlaced = bytes[17] & 0x80,
    };
    timing->h_back_porch = timing->h_blank - timing->h_front_porch - timing->h_sync;
    timing->v_back_porch = timing->v_blank - timing->v_front_porch - timing->v_sync;
    double lines = (double)(timing->height + v_inactive) + (timing->interlaced ? 0.5 : 0);
    double pixels = (double)(timing->width + h_inactive) * lines;
    timing->frame_rate_hz = pixels > 0 ? round((double)timing->pixel_clock_khz * 1e6 / pixels) / 1000 : NAN;
    if (timing->interlaced)
        timing->height *= 2;
    decode_signal(bytes[17], timing);
    return timing;
}

/* Up to the line feed, without the blanks that pad it. */
static const char *decode_text(struct arena *arena, const uint8_t *bytes)
{
    struct buffer text = {.arena = arena};
    size_t end = EDID_DESCRIPTOR_DATA;

    while (end < EDID_DESCRIPTOR_BYTES && bytes[end] != '\n')
        end++;
    while (end > EDID_DESCRIPTOR_DATA && bytes[end - 1] == ' ')
        end--;
    for (size_t i = EDID_DESCRIPTOR_DATA; i < end; i++)
        buffer_format(&text, bytes[i] >= ' ' && bytes[i] <= '~' ? "%c" : "\\x%02X", bytes[i]);
    return buffer_string(&text);
}

static struct edid_cvt_support decode_cvt_support(struct arena *arena, const uint8_t *bytes)
{
    static const char *const ratios[] = {"4:3", "16:9", "16:10", "5:4", "15:9", NULL};
    static const char *const blanking[] = {"reduced", "standard", NULL};
    static const char *const scaling[] = {"horizontal shrink", "horizontal stretch", "vertical shrink",
                                          "vertical stretch", NULL};
    size_t preferred = bytes[15] >> 5;

    return (struct edid_cvt_support){
        .version = arena_format(arena, "%d.%d", bytes[11] >> 4, bytes[11] & 15),
        .max_width = bytes[13] ? 8 * (bytes[13] | (bytes[12] & 3) << 8) : NO_INTEGER,
        .aspect_ratios = decode_flags(arena, bytes[14], 7, ratios),
        .preferred_aspect_ratio = preferred + 1 < COUNT_OF(ratios) ? ratios[preferred] : "reserved",
        .blanking = decode_flags(arena, bytes[15], 4, blanking),
        .scaling = decode_flags(arena, bytes[16], 7, scaling),
        .preferred_rate_hz = bytes[17],
    };
}

static struct edid_range_limits *decode_range_limits(const struct decoder *decoder, const uint8_t *bytes)
{
    enum { SECONDARY_GTF = 2, CVT = 4 };
    static const char *const formulas[] = {"default GTF", "none", "secondary GTF", "reserved", "CVT"};
    struct arena *arena = decoder->arena;
    struct edid_range_limits *limits = arena_alloc(arena, sizeof *limits);
    int offsets = decoder->revision >= 4 ? bytes[4] : 0;

    *limits = (struct edid_range_limits){
        .min_vertical_hz = bytes[5] + ((offsets & 3) == 3 ? 255 : 0),
        .max_vertical_hz = bytes[6] + (offsets & 2 ? 255 : 0),
        .min_horizontal_khz = bytes[7] + ((offsets & 12) == 12 ? 255 : 0),
        .max_horizontal_khz = bytes[8] + (offsets & 8 ? 255 : 0),
        .max_pixel_clock_khz =
            bytes[9] ? bytes[9] * 10000 - (bytes[10] == CVT ? (bytes[12] >> 2) * 250 : 0) : NO_INTEGER,
        .formula = bytes[10] < COUNT_OF(formulas) ? formulas[bytes[10]] : "reserved",
    };
    if (bytes[10] == SECONDARY_GTF) {
        struct edid_secondary_gtf curve = {.start_khz = bytes[12] * 2,
                                           .c = bytes[13] / 2.0,
                                           .m = little_endian(bytes + 14),
                                           .k = bytes[16],
                                           .j = bytes[17] / 2.0};
        limits->secondary_gtf = arena_copy(arena, &curve, sizeof curve);
    } else if (bytes[10] == CVT) {
        struct edid_cvt_support support = decode_cvt_support(arena, bytes);
        limits->cvt = arena_copy(arena, &support, sizeof support);
    }
    return limits;
}

static void decode_white_points(struct arena *arena, const uint8_t *bytes, struct edid_descriptor *descriptor)
{
    for (const uint8_t *point = bytes + 5; point <= bytes + 10; point += 5)
        if (point[0])
            *LIST_ADD(arena, descriptor->white_points) =
                (struct edid_white_point){point[0], decode_coordinate(point[2], point[1], 2),
                                          decode_coordinate(point[3], point[1], 0), decode_gamma(point[4])};
}

static struct edid_colour_management *decode_colour_management(struct arena *arena, const uint8_t *bytes)
{
    double values[6];

    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = (int16_t)little_endian(bytes + 6 + 2 * i) / 100.0;
    struct edid_colour_management data = {bytes[5], values[0], values[1], values[2], values[3], values[4], values[5]};
    return arena_copy(arena, &data, sizeof data);
}

static enum edid_descriptor_kind decode_by_tag(const struct decoder *decoder, const uint8_t *bytes,
                                               struct edid_descriptor *descriptor)
{
    struct arena *arena = decoder->arena;

    switch (bytes[3]) {
    case 0xFF:
        descriptor->text = decode_text(arena, bytes);
        return DESCRIPTOR_SERIAL_TEXT;
    case 0xFE:
        descriptor->text = decode_text(arena, bytes);
        return DESCRIPTOR_TEXT;
    case 0xFD:
        descriptor->range_limits = decode_range_limits(decoder, bytes);
        return DESCRIPTOR_RANGE_LIMITS;
    case 0xFC:
        descriptor->text = decode_text(arena, bytes);
        return DESCRIPTOR_NAME;
    case 0xFB:
        decode_white_points(arena, bytes, descriptor);
        return DESCRIPTOR_COLOUR_POINT;
    case 0xFA:
        decode_standard_timings(decoder, bytes + EDID_DESCRIPTOR_DATA, 6, &descriptor->modes);
        return DESCRIPTOR_STANDARD_TIMINGS;
    case 0xF9:
        descriptor->colour_management = decode_colour_management(arena, bytes);
        return DESCRIPTOR_COLOUR_MANAGEMENT;
    case 0xF8:
        for (size_t i = 6; i < EDID_DESCRIPTOR_BYTES; i += 3)
            decode_cvt_code(arena, bytes + i, &descriptor->modes);
        return DESCRIPTOR_CVT_CODES;
    case 0xF7:
        decode_established_timings_3(arena, bytes + 6, &descriptor->modes);
        return DESCRIPTOR_ESTABLISHED_TIMINGS;
    case 0x10:
        return DESCRIPTOR_DUMMY;
    default:
        return bytes[3] <= 0x0F ? DESCRIPTOR_MANUFACTURER : DESCRIPTOR_UNKNOWN;
    }
}

void decode_descriptor(const struct decoder *decoder, size_t offset)
{
    const uint8_t *bytes = decoder->block + offset;
    struct edid_descriptor *descriptor = LIST_ADD(decoder->arena, decoder->edid->descriptors);

    *descriptor = (struct edid_descriptor){
        .kind = DESCRIPTOR_UNKNOWN,
        .offset = (int64_t)offset,
        .hex = edid_to_hex(decoder->arena, (struct edid_image){bytes, EDID_DESCRIPTOR_BYTES}),
        .tag = NO_INTEGER,
    };
    if (little_endian(bytes) == 0) {
        descriptor->tag = bytes[3];
        descriptor->kind = decode_by_tag(decoder, bytes, descriptor);
    } else if (little_endian(bytes) * 10 >= MIN_PIXEL_CLOCK_KHZ) {
        descriptor->kind = DESCRIPTOR_TIMING;
        descriptor->timing = decode_timing(decoder->arena, bytes);
        if (!decoder->edid->preferred)
            decoder->edid->preferred = descriptor->timing;
    }
}
