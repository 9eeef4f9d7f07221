/* The expected values are worked out from the byte layout of VESA E-EDID 1.4, or are edid-decode's. */
#include "support/edids.h"

#include "edid/edid.h"

#include <inttypes.h>

static void put(uint8_t *bytes, size_t offset, const char *hex)
{
    struct edid_image patch = {0};

    REQUIRE(edid_from_hex(arena, "hex", hex, &patch, &problem));
    memcpy(bytes + offset, patch.bytes, patch.size);
}

static struct edid decoded(struct edid_image image)
{
    struct edid edid;

    REQUIRE(edid_decode(arena, image, &edid, &problem));
    return edid;
}

/* The sample as version 1.4, with these bytes put in. */
static struct edid decoded_with(size_t offset, const char *hex)
{
    uint8_t *bytes = sample_edid(1);

    bytes[19] = 4;
    put(bytes, offset, hex);
    return decoded(sealed(bytes));
}

static struct edid_descriptor last_descriptor(const char *hex)
{
    return decoded_with(108, hex).descriptors.items[3];
}

static const char *modes_text(edid_mode_name_list modes)
{
    struct buffer text = {.arena = arena};

    LIST_EACH (mode, modes)
        buffer_join(&text, ", ", edid_mode_text(arena, mode));
    return buffer_string(&text);
}

static const char *findings_text(struct edid edid)
{
    struct buffer text = {.arena = arena};

    LIST_EACH (finding, edid.findings)
        buffer_join(
            &text, ", ",
            FORMAT("%s %s %" PRId64, choice_name(severity_names, finding->severity), finding->code, finding->offset));
    return buffer_string(&text);
}

TEST(the_identity_is_decoded)
{
    struct edid edid = decoded_with(8, "4210 3412 785634f2 ff 1e");

    CHECK_TEXT(edid.vendor, "PPP");
    CHECK_EQUAL(edid.product_code, 0x1234);
    CHECK_EQUAL(edid.serial, 0xF2345678);
    CHECK_EQUAL(edid.week, 255);
    CHECK_EQUAL(edid.year, 2020);
    CHECK_TEXT(edid.version, "1.4");
    CHECK_TEXT(findings_text(edid), "");
}

TEST(the_input_and_features_are_decoded)
{
    struct edid digital = decoded_with(20, "a5 21 15 78 ae"), analogue = decoded_with(20, "2a 4f 00 ff 08");

    CHECK_EQUAL(digital.input.bits_per_colour, 8);
    CHECK_TEXT(digital.input.interface, "DisplayPort");
    CHECK(digital.width_cm == 33 && digital.height_cm == 21);
    CHECK_NEAR(digital.gamma, 2.2, 1e-9);
    CHECK_TEXT(digital.features.colour, "RGB 4:4:4, YCrCb 4:4:4");
    CHECK(digital.features.srgb && digital.features.preferred_is_native && !digital.features.continuous_frequency);
    CHECK_EQUAL(digital.features.power_states.count, 2);
    CHECK_TEXT(analogue.input.signal_level, "0.714/0.286 V");
    REQUIRE(analogue.input.options.count == 2);
    CHECK_TEXT(analogue.input.options.items[1], "sync on green");
    CHECK_TEXT(analogue.features.colour, "RGB");
    CHECK_NEAR(analogue.aspect_ratio, 1.78, 1e-9);
    CHECK(analogue.width_cm == NO_INTEGER && isnan(analogue.gamma));
}

TEST(chromaticity_has_ten_bits)
{
    struct edid_chromaticity c = decoded_with(25, "1b e4 a0 50 40 90 20 10 51 54").chromaticity;
    const double found[] = {c.red_x, c.red_y, c.green_x, c.green_y, c.blue_x, c.blue_y, c.white_x, c.white_y};
    const int wanted[] = {640, 321, 258, 579, 131, 66, 325, 336};

    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        CHECK_EQUAL(found[i] * 1024, wanted[i]);
}

TEST(named_modes_are_decoded)
{
    struct edid edid = decoded_with(35, "21 10 85 d1c0 8180 b300 614f 0000 2020");

    CHECK_TEXT(modes_text(edid.established_timings), "640x480@60, 800x600@60, 1024x768i@87, 1152x870@75");
    CHECK_EQUAL(edid.manufacturer_timings, 5);
    CHECK_TEXT(modes_text(edid.standard_timings), "1920x1080@60, 1280x1024@60, 1680x1050@60, 1024x768@75");
    CHECK_TEXT(modes_text(last_descriptor("000000fa00 0101 0101 0101 0101 0101 a940 0a").modes), "1600x1200@60");
    CHECK_TEXT(modes_text(last_descriptor("000000f700 0a 80 80 00 00 00 10").modes),
               "640x350@85, 1280x768@60 reduced, 1920x1440@75");
    CHECK_TEXT(modes_text(last_descriptor("000000f800 01 1b242c").modes), "1920x1080@60 preferred, 1920x1080@75");
}

TEST(an_interlaced_timing_gives_the_frame_s_height_and_the_field_s_rate)
{
    /* 74.25 MHz over 2200 x 562.5 */
    const struct edid_timing *timing = decoded_with(54, "011d 801871 1c1620 582c2500 4bcf10 0000 9e").preferred;

    CHECK(timing->interlaced && timing->width == 1920 && timing->height == 1080);
    CHECK(timing->h_blank == 280 && timing->v_blank == 22);
    CHECK_EQUAL(timing->frame_rate_hz, 60);
    CHECK_TEXT(timing->v_polarity, "positive");
}

TEST(detailed_timings_agree_with_edid_decode)
{
    struct dice dice = {11};

    for (int round = 0; round < 40; round++) {
        uint8_t *bytes = sample_edid(1);
        for (size_t i = 54; i < 71; i++)
            bytes[i] = (uint8_t)(1 + dice_below(&dice, 255));
        bytes[55] |= 4; /* above 10 MHz */
        const struct edid_timing *t = decoded(sealed(bytes)).preferred;
        const char *read = RUN("edid-decode", scratch_file("timing.bin", (const char *)bytes, 128)).output;
        CHECK_CONTAINS(read, FORMAT("%" PRId64 "x%" PRId64 " ", t->width, t->height));
        CHECK_CONTAINS(read, FORMAT("%.6f MHz (%" PRId64 " mm x %" PRId64 " mm)", (double)t->pixel_clock_khz / 1000,
                                    t->width_mm, t->height_mm));
        CHECK_CONTAINS(read, FORMAT("Hfront %4" PRId64 " Hsync %3" PRId64 " Hback %4" PRId64, t->h_front_porch,
                                    t->h_sync, t->h_back_porch));
        CHECK_CONTAINS(read, FORMAT("Vfront %4" PRId64 " Vsync %3" PRId64 " Vback %4" PRId64, t->v_front_porch,
                                    t->v_sync, t->v_back_porch));
    }
}

TEST(range_limits_are_decoded_with_their_formulas)
{
    const struct edid_range_limits *wide = last_descriptor("000000fd0e 30 69 05 0a 3c 01").range_limits;
    const struct edid_range_limits *gtf = last_descriptor("000000fd00 324b1e5311 02 00 28 50 5802 80 28").range_limits;
    const struct edid_range_limits *cvt = last_descriptor("000000fd00 324b1e5311 04 11 08 f0 60 50 80 3c").range_limits;

    CHECK(wide->min_vertical_hz == 48 && wide->max_vertical_hz == 360);
    CHECK(wide->min_horizontal_khz == 260 && wide->max_horizontal_khz == 265);
    CHECK_EQUAL(wide->max_pixel_clock_khz, 600000);
    REQUIRE(gtf->secondary_gtf && cvt->cvt);
    const struct edid_secondary_gtf *curve = gtf->secondary_gtf;
    CHECK(curve->start_khz == 80 && curve->c == 40 && curve->m == 600 && curve->k == 128 && curve->j == 20);
    CHECK_EQUAL(cvt->max_pixel_clock_khz, 169500);
    CHECK_EQUAL(cvt->cvt->max_width, 1920);
    CHECK_TEXT(cvt->cvt->preferred_aspect_ratio, "16:10");
}

TEST(colour_descriptors_are_decoded)
{
    struct edid_descriptor white = last_descriptor("000000fb00 02 06 50 54 78");
    const struct edid_colour_management *colour = last_descriptor("000000f900 03 6400 9cff").colour_management;

    REQUIRE(white.white_points.count == 1 && colour);
    CHECK_EQUAL(white.white_points.items[0].x * 1024, 321);
    CHECK_EQUAL(white.white_points.items[0].y * 1024, 338);
    CHECK(colour->red_a3 == 1 && colour->red_a2 == -1);
}

TEST(texts_and_private_descriptors_keep_every_byte)
{
    const char *own = "0000000f000102030405060708090a0b0cff";

    CHECK_TEXT(last_descriptor("000000fc00 4142434445464748494a4b4c4d").text, "ABCDEFGHIJKLM");
    CHECK_TEXT(last_descriptor("000000fe00 41 80 00 42 20 0a 43").text, "A\\x80\\x00B");
    CHECK_EQUAL(last_descriptor(own).kind, DESCRIPTOR_MANUFACTURER);
    CHECK_TEXT(last_descriptor(own).hex, own);
}

TEST(only_what_would_break_a_panel_is_an_error)
{
    static const struct {
        size_t offset;
        const char *hex, *findings;
    } cases[] = {
        {8, "0000", "warning vendor 8"},
        {16, "37", "warning week 16"},
        {18, "0200", "error version 18"},
        {18, "0102", "note version 18"},
        {21, "1010", "warning image-size 66"},
        {29, "ffff", "warning impossible-colour 29"},
        {54, "00000010", "error no-timing 54"},
        {54, "e803", "error impossible-rate 54"},
        {56, "00a000", "error empty-timing 56"},
        {62, "ff", "warning sync 62"},
        {63, "00", "warning sync 63"},
        {66, "000000", "note image-size 66"},
        {108, "7c2e0000", "warning empty-timing 110"},
        {108, "01010101", "note unknown-descriptor 108"},
        {108, "000000fe00 80 0a", "note binary-text 113"},
        {108, "000000fd00 464b1e5311", "warning range-limits 113"},
        {108, "000000fd00 324b1e5305", "warning range-limits 117"},
        {54, "000000100000000000000000000000000000 7c2e90a0601a1e40302036004bcf10000018", "warning timing-order 54"},
        {126, "01", "error missing-extension 126"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_TEXT(findings_text(decoded_with(cases[i].offset, cases[i].hex)), cases[i].findings);
}

TEST(extensions_are_known_by_tag_and_checksum)
{
    uint8_t bytes[4 * 128] = {[128] = 0x02, [255] = 0xFE, [256] = 0x33, [383] = 0xCD, [384] = 0x70};

    memcpy(bytes, sample_edid(1), 128);
    bytes[126] = 3;
    sealed(bytes);
    struct edid edid = decoded((struct edid_image){bytes, sizeof bytes});
    REQUIRE(edid.extensions.count == 3);
    CHECK_TEXT(edid.extensions.items[0].name, "CTA-861");
    CHECK_TEXT(edid.extensions.items[0].hex, FORMAT("02%0252dfe", 0));
    CHECK_TEXT(findings_text(edid), "note unknown-extension 256, error extension-checksum 511");
}

TEST(an_unsound_base_block_is_refused_with_the_length_or_offset)
{
    uint8_t *bytes = sample_edid(1);
    struct edid edid;

    CHECK_REFUSED(edid_decode(arena, (struct edid_image){bytes, 126}, &edid, &problem), "has 126 bytes");
    bytes[40]++;
    CHECK_REFUSED(edid_decode(arena, (struct edid_image){bytes, 128}, &edid, &problem), "checksum at byte 127");
    bytes[3] = 0xFE;
    CHECK_REFUSED(edid_decode(arena, sealed(bytes), &edid, &problem), "byte 3 of the header is 0xFE");
}
