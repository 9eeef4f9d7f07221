#include "support/edids.h"

static const char *hex_of(unsigned product_code)
{
    return edid_to_hex(arena, sealed(sample_edid(product_code)));
}

static const char *repeated(const char *byte, int count)
{
    struct buffer hex = {.arena = arena};

    while (count--)
        buffer_text(&hex, byte);
    return hex.bytes;
}

static struct reply issue(const char *serial, const char *more)
{
    return POST("/v1/edid/issues", "{'serial':'%s'%s}", serial, more);
}

static const cJSON *attempt(const char *serial, const char *fields)
{
    return EXPECT(201, POST("/v1/edid/attempts", "{'serial':'%s',%s}", serial, fields));
}

static const char *severity_of(const cJSON *image, const char *code)
{
    return dig_text(dig_item(image, "findings", "code", code), "severity");
}

/* Gives a model of new_model further fields. */
static void revise(const char *model, const char *fields)
{
    EXPECT(
        200,
        PUT(FORMAT("/v1/models/%s", model),
            "{'id':'%s','display':{'width_px':1680,'height_px':1050,'backlight':'ccfl'},'claims':{'mtbf':{'hours':9}},"
            "'identity':{'serial':{'format':'plain'},'control_codes':[{'pattern':'XXXXX'}]},%s}",
            model, fields));
}

TEST(the_datasheets_images_are_drafts_with_their_findings)
{
    const cJSON *first = dig(GET("/v1/models/B154SW01-V1/edid").json, "images.0");
    const cJSON *fast = GET("/v1/models/B154SW01-VB/edid/1").json;
    const cJSON *rebuilt = GET("/v1/models/B154SW02-V3/edid/1").json;
    const cJSON *dell = GET("/v1/models/B154EW02-V3/edid/1").json;

    CHECK_TEXT(dig_text(first, "state"), "draft");
    CHECK_CONTAINS(dig_text(dig_item(first, "findings", "code", "product-name"), "message"), "QD15AL013");
    CHECK_TEXT(severity_of(first, "vendor"), "warning");
    CHECK_TEXT(dig_text(dig_item(first, "findings", "code", "size"), "message"),
               "the size is 33 x 20 cm; the active area is 331.38 x 207.11 mm");
    CHECK(!severity_of(first, "pixel-clock"));
    CHECK_CONTAINS(dig_text(dig_item(fast, "findings", "code", "pixel-clock"), "message"),
                   "is 65.75 MHz, 10.5 % above the datasheet's typical 59.5 MHz");
    CHECK_TEXT(severity_of(fast, "h-blanking"), "warning");
    CHECK(!severity_of(fast, "product-name"));
    CHECK_TEXT(severity_of(rebuilt, "unconfirmed"), "warning");
    CHECK_CONTAINS(dig_text(dig_item(rebuilt, "findings", "code", "product-name"), "message"), "B154SW02 V1");
    CHECK(!dig_item(dell, "findings", "severity", "error") && !severity_of(dell, "product-name"));
    CHECK_TEXT(dig_text(GET("/v1/models/B154SW02-V0/edid").json, "summary"), "The model has no EDID image.");
}

TEST(an_error_blocks_a_release_and_a_warning_needs_a_reason)
{
    const char *model = new_model();
    const char *serial = new_panels(model, "0A30G", 1).items[0];
    uint8_t *narrow = sample_edid(1);

    EXPECT_PROBLEM(409, issue(serial, ""), "has no EDID image");
    EXPECT_PROBLEM(
        422, SEND(.method = "POST", .path = FORMAT("/v1/models/%s/edid", model), .body = FORMAT("%.252s", hex_of(1))),
        "126");
    narrow[56] = 0x40;
    EXPECT_PROBLEM(409, POST(FORMAT("%s/release", new_golden(model, sealed(narrow), "")), "{'reason':'please'}"),
                   "the resolution is 1600 x 1050; the panel has 1680 x 1050");

    revise(model, "'limits':{'timing':[{'quantity':'clock_mhz','typical':113.3,'max':119}]}");
    const char *path = new_golden(model, sealed(sample_edid(2)), "");
    EXPECT_PROBLEM(409, SEND(.method = "POST", .path = FORMAT("/v1/models/%s/edid", model), .body = hex_of(2)),
                   "version 2 has the same");
    EXPECT_PROBLEM(409, issue(serial, ""), "no released EDID image");
    EXPECT_PROBLEM(422, POST(FORMAT("%s/release", path), "{}"), "5 % above");
    const cJSON *released = EXPECT(200, POST(FORMAT("%s/release", path), "{'reason':'agreed'}"));
    CHECK_TEXT(dig_text(released, "decisions.0.reason"), "agreed");
    CHECK_TEXT(dig_text(released, "decisions.0.findings.0.code"), "pixel-clock");
    CHECK_TEXT(dig_text(EXPECT(201, issue(serial, "")), "hex"), hex_of(2));
    CHECK(dig_count(GET("%s?against=1", path).json, "differences") > 0);
    CHECK_EQUAL(GET("%s/file", path).body_size, 128);

    revise(model, "'limits':{'timing':[{'quantity':'clock_mhz','max':118.9}]}");
    EXPECT_PROBLEM(409, issue(serial, ""), "the datasheet's maximum is 118.9 MHz");
    CHECK_TEXT(severity_of(EXPECT(200, SEND(.method = "POST", .path = FORMAT("/v1/analyses/edid?model=%s", model),
                                            .body = hex_of(2))),
                           "pixel-clock"),
               "error");
}

TEST(the_closest_control_code_wins_and_a_withdrawal_falls_back_on_nothing)
{
    const char *model = new_model();
    const char *plain = new_panels(model, "1A30G", 1).items[0];
    const char *special = new_panels(model, "0A30G", 1).items[0];
    const char *narrow = released_golden(model, sealed(sample_edid(1)), "?control_code=0axxg");
    const char *old = released_golden(model, sealed(sample_edid(2)), "");

    released_golden(model, sealed(sample_edid(3)), "");
    CHECK_TEXT(dig_text(GET("%s", old).json, "state"), "superseded");
    CHECK_EQUAL(dig_number(issue(plain, "").json, "version"), 3);
    EXPECT(200, POST(FORMAT("%s/release", old), "{'reason':'back'}"));
    CHECK_EQUAL(dig_number(issue(plain, "").json, "version"), 2);

    const cJSON *issued = issue(special, "").json;
    CHECK_EQUAL(dig_number(issued, "version"), 1);
    EXPECT(200, POST(FORMAT("%s/withdrawal", narrow), "{'reason':'flickers'}"));
    EXPECT_PROBLEM(409, issue(special, ""), "was withdrawn");
    CHECK_CONTAINS(
        dig_text(attempt(special, FORMAT("'issue':%.0f,'after':'%s'", dig_number(issued, "id"), hex_of(1))), "summary"),
        "withdrawn after it was issued");
    CHECK_TEXT(dig_text(attempt(special, FORMAT("'after':'%s'", hex_of(1))), "cause"), "no_image");
    EXPECT_PROBLEM(422,
                   POST("/v1/edid/attempts", "{'serial':'%s','issue':%.0f,'after':'%s'}", plain,
                        dig_number(issued, "id"), hex_of(1)),
                   "expected one that was made for");
}

TEST(a_panel_always_gets_the_same_stamps_and_no_other_panel_does)
{
    const char *model = new_model();
    const char *prefix = FORMAT("M%s", model + strlen("TEST-"));

    revise(model, "'edid':{'stamps':['serial_number','serial_text','week','year']}");
    released_golden(model, sealed(sample_edid(1)), "");
    for (const char *letter = "AB"; *letter; letter++)
        EXPECT(201,
               POST("/v1/panels",
                    "{'serial':'%s%cZ1ZC7A0000001','model':'%s','control_code':'0A30G','at':'2024-12-30T12:00:00Z'}",
                    prefix, *letter, model));
    const char *serial = FORMAT("%sAZ1ZC7A0000001", prefix);
    const char *hex = dig_text(EXPECT(201, issue(serial, ",'dry_run':true")), "hex");
    const cJSON *decoded = SEND(.method = "POST", .path = "/v1/analyses/edid", .body = hex).json;
    CHECK_TEXT(dig_text(decoded, "descriptors.1.text"), "Z1ZC7A0000001");
    CHECK_EQUAL(dig_number(decoded, "week"), 1);
    CHECK_EQUAL(dig_number(decoded, "year"), 2025);
    CHECK_TEXT(dig_text(issue(serial, "").json, "hex"), hex);
    CHECK_TEXT(dig_text(issue(serial, "").json, "hex"), hex);
    EXPECT_PROBLEM(409, issue(FORMAT("%sBZ1ZC7A0000001", prefix), ""), FORMAT("was stamped for %s", serial));

    const char *other = new_panels(model, "0A30G", 1).items[0];
    CHECK(strncmp(dig_text(issue(other, "").json, "hex") + 24, hex + 24, 8) != 0);
    CHECK_TEXT(dig_text(attempt(other, FORMAT("'mode':'verify','after':'%s'", hex)), "cause"), "other_image");
}

TEST(the_server_judges_each_read_back_and_names_the_likely_cause)
{
    const char *model = new_model();
    const char *serial = new_panels(model, "0A30G", 1).items[0];
    const char *good = hex_of(1);
    const char *blank = repeated("ff", 128);
    const struct {
        const char *fields, *cause;
        double first_difference;
    } cases[] = {
        {FORMAT("'before':'%s','after':'%s'", blank, blank), "write_protected", 0},
        {FORMAT("'before':'%s','after':'%s'", hex_of(2), hex_of(2)), "write_protected", 10},
        {FORMAT("'before':'%s','after':'%.128s%.128s'", blank, good, blank), "half_written", 64},
        {FORMAT("'before':'%s','after':'%.40s77%s'", blank, good, good + 42), "corrupt", 20},
        {FORMAT("'after':'%.254s'", good), "short_read", 127},
        {FORMAT("'mode':'verify','after':'%s'", blank), "blank", 0},
        {FORMAT("'mode':'verify','after':'9211%s'", repeated("0b", 126)), "foreign_content", 0},
        {FORMAT("'fault':'write_refused','after':'ffffffffffffff00%.112s%.128s'", good + 16, blank), "write_refused",
         64},
        {"'fault':'no_chip'", "no_chip", -1},
        {FORMAT("'fault':'bus_error','after':'%s'", good), "bus_error", -1},
    };

    released_golden(model, sealed(sample_edid(1)), "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const cJSON *judged = attempt(serial, cases[i].fields);
        CHECK_TEXT(dig_text(judged, "result"), "failed");
        CHECK_TEXT(dig_text(judged, "cause"), cases[i].cause);
        CHECK_EQUAL(fmax(dig_number(judged, "first_difference"), -1), cases[i].first_difference);
    }
    EXPECT_PROBLEM(422, POST("/v1/edid/attempts", "{'serial':'%s','after':'00fg'}", serial), "in byte 1");
    const cJSON *passed = attempt(serial, FORMAT("'before':'%s','after':'%s%s','operator':'B7'", blank, good, blank));
    CHECK_TEXT(dig_text(passed, "summary"), "EDID version 1 programmed and verified");
    CHECK_TEXT(dig_text(passed, "station"), "admin");
    CHECK_TEXT(dig_text(GET("/v1/edid/attempts?serial=%s", serial).json, "items.10.before"), blank);
    CHECK_TEXT(dig_text(GET("/v1/panels/%s", serial).json, "history.11.type"), "edid_passed");
}

TEST(reprogramming_needs_a_reason_and_each_version_is_one_query)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 2);
    const char *serial = panels.items[0];

    released_golden(model, sealed(sample_edid(1)), "");
    LIST_EACH (panel, panels)
        attempt(*panel, FORMAT("'after':'%s'", hex_of(1)));
    released_golden(model, sealed(sample_edid(2)), "");
    EXPECT_PROBLEM(409, issue(serial, ""), "reprogramming needs a reason");
    EXPECT(201, issue(serial, ",'mode':'verify'"));
    CHECK_TEXT(dig_text(attempt(serial, FORMAT("'after':'%s'", hex_of(2))), "cause"), "reason_missing");

    const char *fields =
        FORMAT("'issue':%.0f,'after':'%s'", dig_number(issue(serial, ",'reason':'new timing'").json, "id"), hex_of(2));
    CHECK_TEXT(dig_text(attempt(serial, fields), "reason"), "new timing");
    CHECK_EQUAL(dig_count(GET("/v1/edid/attempts?model=%s&version=1&result=passed", model).json, "items"), 2);
    CHECK_TEXT(dig_text(GET("/v1/panels?model=%s&edid_version=1", model).json, "items.0.serial"), panels.items[1]);
    CHECK_EQUAL(dig_number(GET("/v1/panels/%s", serial).json, "edid_version"), 2);
    CHECK_TEXT(dig_text(attempt(serial, fields), "cause"), "reason_missing");
    CHECK(cJSON_IsNull(dig(GET("/v1/panels/%s", serial).json, "edid_version")));
}

static const char *read_back(const char *serial, const char *more)
{
    const cJSON *issued = EXPECT(201, issue(serial, more));

    return FORMAT("'issue':%.0f,'after':'%s'", dig_number(issued, "id"), dig_text(issued, "hex"));
}

static bool is_proven(const char *serial)
{
    return !cJSON_IsNull(dig(GET("/v1/panels/%s", serial).json, "edid_version"));
}

TEST(an_issue_lapses_with_a_correction_or_a_later_pass)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 3);
    const char *fields[3];

    released_golden(model, sealed(sample_edid(1)), "");
    released_golden(model, sealed(sample_edid(2)), "?control_code=9B99G");
    for (size_t i = 0; i < 3; i++)
        fields[i] = read_back(panels.items[i], "");
    attempt(panels.items[1], fields[1]);
    for (size_t i = 0; i < 2; i++)
        EXPECT(201,
               POST(FORMAT("/v1/panels/%s/corrections", panels.items[i]), "{'control_code':'9B99G','reason':'typo'}"));
    CHECK_TEXT(dig_text(attempt(panels.items[0], fields[0]), "cause"), "no_image");
    CHECK(!is_proven(panels.items[1]));

    released_golden(model, sealed(sample_edid(3)), "");
    CHECK_TEXT(dig_text(attempt(panels.items[2], read_back(panels.items[2], "")), "result"), "passed");
    CHECK_CONTAINS(dig_text(attempt(panels.items[2], FORMAT("'mode':'verify',%s", fields[2])), "summary"),
                   "issued later");
}

TEST(a_wrong_clock_neither_makes_a_pass_nor_loses_an_attempt)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 2);
    const char *serial = panels.items[0];

    released_golden(model, sealed(sample_edid(1)), "");
    const char *fields = read_back(serial, "");
    CHECK_TEXT(dig_text(attempt(serial, FORMAT("%s,'at':'2090-01-01T00:00:00Z'", fields)), "result"), "passed");
    CHECK(is_proven(serial));
    CHECK_TEXT(dig_text(attempt(serial, FORMAT("%s,'at':'1999-01-01T00:00:00Z'", fields)), "cause"), "reason_missing");
    CHECK(!is_proven(serial));

    serial = panels.items[1];
    attempt(serial, read_back(serial, ""));
    attempt(serial, FORMAT("'mode':'verify','after':'%s','at':'1999-01-01T00:00:00Z'", repeated("ff", 128)));
    CHECK(!is_proven(serial));
}

TEST(one_chip_cannot_pass_as_two_stamped_panels)
{
    static const char *const stamps[] = {"serial_number", "serial_text"};

    for (size_t i = 0; i < COUNT_OF(stamps); i++) {
        const char *model = new_model();
        revise(model, FORMAT("'edid':{'stamps':['%s']}", stamps[i]));
        released_golden(model, sealed(sample_edid(1)), "");
        text_list panels = new_panels(model, "0A30G", 2);
        const char *first = dig_text(attempt(panels.items[0], read_back(panels.items[0], "")), "after");
        const cJSON *second =
            attempt(panels.items[1], FORMAT("%s,'before':'%s'", read_back(panels.items[1], ""), first));
        CHECK_TEXT(dig_text(second, "cause"), "wrong_panel");
        CHECK(!is_proven(panels.items[0]) && !is_proven(panels.items[1]));
    }
}
