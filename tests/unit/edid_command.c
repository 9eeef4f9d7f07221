#include "support/edids.h"

#include <unistd.h>

static const char *saved(const char *name, uint8_t *bytes)
{
    return scratch_file(name, (const char *)sealed(bytes).bytes, EDID_BLOCK_BYTES);
}

TEST(edid_decode_prints_for_people_and_programs)
{
    const char *hex = edid_to_hex(arena, sealed(sample_edid(7)));
    const cJSON *json = SUCCEEDS(RUN_WITH_INPUT(hex, PANELPROOF, "edid", "decode", "-", "--json")).json;

    CHECK_TEXT(dig_text(json, "form"), "plain hex");
    CHECK_EQUAL(dig_number(json, "product_code"), 7);
    CHECK_EQUAL(dig_number(json, "preferred.h_blank"), 160);
    CHECK_CONTAINS(SUCCEEDS(RUN_WITH_INPUT(hex, PANELPROOF, "edid", "decode", "-")).output,
                   "1680 x 1050 at 59.88 Hz, 119.00 MHz, 331 x 207 mm");
    CHECK_FAILS(RUN_WITH_INPUT(FORMAT("%.252s", hex), PANELPROOF, "edid", "decode", "-"), 1,
                "standard input: plain hex from line 1: the image has 126 bytes");
}

TEST(edid_convert_chooses_the_format_by_the_name)
{
    const char *input = saved("panel.bin", sample_edid(7)), *folder = scratch_folder(arena);
    const char *intel = FORMAT("%s/out.ihex", folder);

    SUCCEEDS(RUN(PANELPROOF, "edid", "convert", input, "--output", intel));
    CHECK_CONTAINS(read_text(intel), ":1000000000FFFFFFFFFFFF0006AF0700");
    CHECK_CONTAINS(SUCCEEDS(RUN(PANELPROOF, "edid", "convert", intel, "--output", "-")).output,
                   "00 FF FF FF FF FF FF 00 06 AF 07 00 00 00 00 00\n01 11");
    CHECK_FAILS(RUN(PANELPROOF, "edid", "convert", input, "--output", FORMAT("%s/out.doc", folder)), 2, "--format");
}

TEST(an_image_without_its_extension_is_shown_but_not_converted)
{
    const char *output = FORMAT("%s/out.bin", scratch_folder(arena));
    uint8_t *bytes = sample_edid(7);

    bytes[126] = 1;
    const char *input = saved("half.bin", bytes);
    CHECK_CONTAINS(SUCCEEDS(RUN(PANELPROOF, "edid", "decode", input)).output, "missing-extension");
    CHECK_FAILS(RUN(PANELPROOF, "edid", "convert", input, "--output", output), 1, "half.bin: the image has 128 bytes");
    CHECK(access(output, F_OK) != 0);
}

TEST(edid_convert_to_standard_output_still_reports_findings)
{
    uint8_t *bytes = sample_edid(7);

    bytes[18] = 2;
    CHECK_CONTAINS(SUCCEEDS(RUN(PANELPROOF, "edid", "convert", saved("odd.bin", bytes), "--output", "-")).errors,
                   "error: the version is 2.3");
}

TEST(edid_diff_fails_on_a_difference)
{
    const char *first = saved("first.bin", sample_edid(7)), *second = saved("second.bin", sample_edid(8));
    struct finished differing = RUN(PANELPROOF, "edid", "diff", first, second, "--json");

    CHECK_EQUAL(differing.status, 1);
    CHECK_TEXT(dig_text(dig_item(differing.json, "differences", "field", "product_code"), "second"), "8");
    CHECK_CONTAINS(RUN(PANELPROOF, "edid", "diff", first, second).output, "7 -> 8");
    CHECK_CONTAINS(SUCCEEDS(RUN(PANELPROOF, "edid", "diff", first, first)).output, "the same 128 bytes");
    CHECK_FAILS(RUN(PANELPROOF, "edid", "diff", "-", "-"), 2, "only one can be standard input");
}

TEST(edid_check_fails_on_another_model_s_image)
{
    const char *input = saved("panel.bin", sample_edid(7));
    struct finished wrong = RUN(PANELPROOF, "edid", "check", input, "--model", "B154EW02-V3", "--json");

    CHECK_CONTAINS(SUCCEEDS(RUN(PANELPROOF, "edid", "check", input, "--model", "B154SW01-V1")).output, "0 errors");
    CHECK_EQUAL(wrong.status, 1);
    CHECK_TEXT(dig_text(dig_item(wrong.json, "findings", "code", "resolution"), "severity"), "error");
    CHECK_FAILS(RUN(PANELPROOF, "edid", "check", input, "--model", "NONESUCH"), 1, "NONESUCH");
}
