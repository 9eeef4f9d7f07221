#include "support/edids.h"
#include "support/line.h"

#define THREE_STEPS "[{'step':'a'},{'step':'b','max_retests':1},{'step':'c'}]"
#define ELECTRICAL "'values':{'supply_voltage_v':3.3,'supply_current_ma':400}"
#define OPTICAL                                                                                                        \
    "'values':{'luminance_5_cd_m2':[200,205,210,205,200],'white_cd_m2':210,'black_cd_m2':0.4,'white_x':0.313,'white_"  \
    "y':0.329}"

static const char *one_panel(const char *model)
{
    return new_panels(model, "0A30G", 1).items[0];
}

static struct reply repair(const char *serial, const char *more)
{
    return POST("/v1/repairs", "{'serial':'%s','action':'cleaned'%s}", serial, more);
}

static struct reply waive(const char *serial, const char *step)
{
    return POST("/v1/waivers", "{'serial':'%s','step':'%s','reason':'agreed'}", serial, step);
}

static void release_fitting_edid(const char *model)
{
    uint8_t *image = sample_edid(1);

    memcpy(image + 25, (uint8_t[]){0x2E, 0xA0, 0x91, 0x54, 0x4E, 0x8D, 0x28, 0x24}, 8); /* its chromaticity */
    released_golden(model, sealed(image), "");
}

TEST(a_panel_follows_the_default_route_and_skips_nothing)
{
    const char *model = new_line_model();
    const char *serial = one_panel(model);
    struct test_station programmer = new_station("'edid'", "");

    release_fitting_edid(model);
    CHECK_TEXT(dig_text(panel_now(serial), "cannot_ship_because.0"), "assembly is due");
    EXPECT_PROBLEM(409, POST_AS(programmer, "/v1/edid/issues", "{'serial':'%s'}", serial), "assembly is due");
    CHECK_TEXT(dig_text(EXPECT_PROBLEM(409, send_step(serial, "ageing", ""), "assembly is due"), "type"),
               "/problems/out-of-order");
    EXPECT_PROBLEM(422, send_step(serial, "baking", ""), "assembly, edid, electrical-test");
    CHECK_TEXT(STEP(serial, "assembly", ""), "passed");
    EXPECT_PROBLEM(409, send_step(serial, "assembly", ""), "has passed assembly; edid is due");
    CHECK_TEXT(STEP(serial, "edid", ""), "invalid");
    const char *hex = dig_text(EXPECT(201, POST_AS(programmer, "/v1/edid/issues", "{'serial':'%s'}", serial)), "hex");
    EXPECT(201, POST_AS(programmer, "/v1/edid/attempts", "{'serial':'%s','after':'%s'}", serial, hex));
    CHECK_TEXT(STEP(serial, "electrical-test", "'result':'passed'"), "invalid");
    CHECK_TEXT(STEP(serial, "electrical-test", ELECTRICAL), "passed");
    EXPECT_PROBLEM(409, waive(serial, "optical-test"), "ageing is due");
    CHECK_TEXT(dig_text(EXPECT(201, waive(serial, "ageing")), "due_step"), "optical-test");
    CHECK_TEXT(STEP(serial, "optical-test", OPTICAL), "passed");
    CHECK_TEXT(STEP(serial, "final-inspection", ""), "passed");
    CHECK_TEXT(STEP(serial, "shipping-label", ""), "passed");
    EXPECT_PROBLEM(422, send_step(serial, "pack", ""), "passed by packing");
    CHECK_TEXT(dig_text(panel_now(serial), "stage"), "finished");
    CHECK_EQUAL(dig_count(panel_now(serial), "cannot_ship_because"), 0);
    CHECK_EQUAL(dig_count(GET("/v1/steps?serial=%s", serial).json, "items"), 9);

    EXPECT(201, POST("/v1/edid/attempts", "{'serial':'%s','mode':'verify','fault':'no_chip'}", serial));
    CHECK_CONTAINS(dig_text(panel_now(serial), "cannot_ship_because.0"), "EDID is no longer proven");
}

TEST(a_failure_leads_to_repair_and_limited_retests_or_to_scrap)
{
    const char *model = new_model_with_route(THREE_STEPS);
    text_list panels = new_panels(model, "0A30G", 2);
    const char *serial = panels.items[0];
    struct test_station bench = new_station("'repair'", "");

    STEP(serial, "a", "");
    EXPECT_PROBLEM(409, repair(serial, ""), "no failure to repair");
    EXPECT_PROBLEM(422, send_step(serial, "b", "'defect':'murra'"), "expected one of mura, broken-glass");
    CHECK_EQUAL(dig_number(EXPECT(201, send_step(serial, "b", "'defect':'MURA'")), "retests_left"), 1);
    EXPECT_PROBLEM(409, send_step(serial, "b", ""), "repair is due");
    EXPECT_PROBLEM(422, repair(serial, ",'return_to':'c'"), "or an earlier step");
    CHECK_TEXT(dig_text(EXPECT(201, repair(serial, ",'return_to':'a'")), "due_step"), "a");
    STEP(serial, "a", "");
    const cJSON *second = EXPECT(201, send_step(serial, "b", "'result':'passed','values':{'supply_voltage_v':3.61}"));
    CHECK_TEXT(dig_text(second, "summary"), "b failed: supply_voltage_v is 3.61, over its maximum of 3.6");
    CHECK_EQUAL(dig_number(second, "try"), 2);
    EXPECT_PROBLEM(409, POST_AS(bench, "/v1/repairs", "{'serial':'%s','action':'again','reason':'please'}", serial),
                   "has had its 1 retests");
    EXPECT(201, repair(serial, ",'reason':'a fixture fault'"));
    STEP(serial, "b", "");
    STEP(serial, "c", "");

    /* A defect that is found afterwards still counts. */
    EXPECT_PROBLEM(409, POST_AS(bench, "/v1/scraps", "{'serial':'%s','reason':'r'}", serial), "only an engineer");
    CHECK_TEXT(STEP(serial, "c", "'defect':'mura'"), "failed");
    EXPECT(201, POST_AS(bench, "/v1/scraps", "{'serial':'%s','reason':'not worth it'}", serial));
    EXPECT_PROBLEM(409, waive(serial, "c"), "is scrapped");
    CHECK_TEXT(dig_text(EXPECT(201, send_step(panels.items[1], "a", "'defect':'broken-glass'")), "stage"), "scrapped");
}

TEST(a_panel_keeps_the_route_of_its_first_step_unless_its_model_was_wrong)
{
    const char *model = new_model_with_route(THREE_STEPS);
    const char *path = FORMAT("/v1/models/%s/route", model);
    text_list panels = new_panels(model, "0A30G", 2);

    STEP(panels.items[0], "a", "");
    EXPECT_PROBLEM(422, PUT(path, "{'steps':[{'step':'x','measurements':['lumnance_cd_m2']}]}"),
                   "steps[0].measurements has lumnance");
    EXPECT_PROBLEM(422, PUT(path, "{'steps':[{'step':'x'},{'step':'x'}]}"), "a second time");
    EXPECT(200, PUT(path, "{'steps':[{'step':'x'}]}"));
    CHECK_TEXT(STEP(panels.items[0], "b", ""), "passed");
    CHECK_TEXT(STEP(panels.items[1], "x", ""), "passed");
    CHECK_EQUAL(dig_count(GET("%s?revision=1", path).json, "steps"), 3);

    const char *other = new_line_model();
    EXPECT(201,
           POST(FORMAT("/v1/panels/%s/corrections", panels.items[1]), "{'model':'%s','reason':'mixed trays'}", other));
    CHECK_TEXT(dig_text(panel_now(panels.items[1]), "cannot_ship_because.0"), "assembly is due");
    path = FORMAT("/v1/models/%s/route", other);
    CHECK_TEXT(dig_text(EXPECT(200, SEND(.method = "PUT", .path = path, .body = GET("%s", path).body)), "model"),
               other);
}

TEST(a_station_does_its_own_steps_with_a_known_operator)
{
    const char *serial = one_panel(new_model_with_route(THREE_STEPS));
    struct test_station first = new_station("'a'", "'needs_operator':true");
    struct test_station plain = {"", new_token("station")};
    const char *path = FORMAT("/v1/stations/%s", first.id);

    EXPECT(201, POST("/v1/operators", "{'badge':'b-100'}"));
    EXPECT_PROBLEM(409, POST("/v1/operators", "{'badge':'B-100'}"), "exists");
    CHECK(!dig(GET("%s", path).json, "last_seen_at"));
    EXPECT_PROBLEM(409, POST_AS(plain, "/v1/steps", "{'serial':'%s','step':'a'}", serial), "is no station's");
    EXPECT_PROBLEM(422, POST_AS(first, "/v1/steps", "{'serial':'%s'}", serial), "must sign on");
    EXPECT_PROBLEM(422, POST_AS(first, "/v1/steps", "{'serial':'%s','operator':'B-101'}", serial), "expected a badge");
    const cJSON *record = EXPECT(201, POST_AS(first, "/v1/steps", "{'serial':'%s','operator':']C0b-100'}", serial));
    CHECK_TEXT(dig_text(record, "operator"), "B-100");
    CHECK_TEXT(dig_text(record, "station"), first.id);
    CHECK(dig_text(GET("%s", path).json, "last_seen_at"));
    EXPECT_PROBLEM(409, POST_AS(first, "/v1/steps", "{'serial':'%s','step':'b','operator':'B-100'}", serial),
                   "not among the steps");
    EXPECT(200, PUT("/v1/operators/b-100", "{'badge':'B-100','retired':true}"));
    EXPECT_PROBLEM(422, POST_AS(first, "/v1/steps", "{'serial':'%s','operator':'B-100'}", serial), "retired");

    const cJSON *briefing = EXPECT(201, POST_AS(first, "/v1/check-ins", "{'sent_at':'%s'}", at_hour(hour_now() - 2)));
    CHECK_CONTAINS(dig_text(briefing, "clock_warning"), "120 minutes behind");
    CHECK_TEXT(dig_text(briefing, "station.steps.0"), "a");
    CHECK(dig_item(briefing, "defects", "code", "bright-dot") && dig_item(briefing, "operators", "badge", "B-100"));
    CHECK_NEAR(dig_number(GET("%s", path).json, "clock_offset_seconds"), -7200, 0.01);
    EXPECT(201, POST(FORMAT("%s/token", path), "{}"));
    EXPECT_PROBLEM(401, POST_AS(first, "/v1/check-ins", "{}"), "revoked");
}

TEST(only_its_own_station_with_its_operator_passes_the_edid_step)
{
    const char *model = new_model_with_route("[{'step':'edid','kind':'edid'},{'step':'a'}]");
    const char *serial = one_panel(model);
    struct test_station programmer = new_station("'edid'", "'needs_operator':true");
    struct test_station other = new_station("'a'", ""), mender = new_station("'repair'", "");

    release_fitting_edid(model);
    EXPECT(201, POST("/v1/operators", "{'badge':'E-1'}"));
    EXPECT_PROBLEM(409, POST_AS(other, "/v1/edid/issues", "{'serial':'%s','reason':'x'}", serial),
                   "not among the steps");
    EXPECT_PROBLEM(409, POST_AS(mender, "/v1/edid/issues", "{'serial':'%s'}", serial), "not among the steps");
    EXPECT(201, POST_AS(mender, "/v1/edid/issues", "{'serial':'%s','reason':'new board'}", serial));
    EXPECT_PROBLEM(422, POST_AS(programmer, "/v1/edid/issues", "{'serial':'%s'}", serial), "must sign on");
    const char *hex = dig_text(
        EXPECT(201, POST_AS(programmer, "/v1/edid/issues", "{'serial':'%s','operator':'E-1'}", serial)), "hex");
    const char *read = FORMAT("'serial':'%s','mode':'verify','after':'%s'", serial, hex);
    EXPECT(201, POST_AS(other, "/v1/edid/attempts", "{%s,'operator':'E-1'}", read));
    EXPECT(201, POST_AS(programmer, "/v1/edid/attempts", "{%s}", read));
    EXPECT(201, POST_AS(programmer, "/v1/edid/attempts", "{%s,'operator':'E-2'}", read));
    CHECK_EQUAL(dig_count(GET("/v1/edid/attempts?serial=%s", serial).json, "items"), 3);
    CHECK_EQUAL(dig_count(GET("/v1/steps?serial=%s", serial).json, "items"), 0);
    EXPECT(201, POST_AS(programmer, "/v1/edid/attempts", "{%s,'operator':'e-1','station':'Elsewhere'}", read));
    CHECK_TEXT(dig_text(panel_now(serial), "due_step"), "a");
    CHECK_TEXT(dig_text(GET("/v1/steps?serial=%s", serial).json, "items.0.station"), programmer.id);
    EXPECT_PROBLEM(409, POST_AS(mender, "/v1/scraps", "{'serial':'%s','reason':'x'}", serial), "only an engineer");
    EXPECT_PROBLEM(422, POST("/v1/stations", "{'id':'OPT-9','steps':['optical_test']}"), "hyphens");
}

TEST(of_stations_that_race_on_one_panel_one_passes_it)
{
    const char *serial = one_panel(new_model_with_route(THREE_STEPS));
    struct message messages[8];
    int passed = 0;

    for (size_t i = 0; i < COUNT_OF(messages); i++)
        messages[i] = (struct message){.method = "POST",
                                       .path = "/v1/steps",
                                       .token = new_station("'a'", "").token,
                                       .body = JSON("{'serial':'%s'}", serial)};
    struct reply *replies = http_send_together(messages, COUNT_OF(messages));
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        passed += replies[i].status == 201;
        CHECK(replies[i].status == 201 || replies[i].status == 409);
    }
    CHECK_EQUAL(passed, 1);
    CHECK_EQUAL(dig_count(GET("/v1/steps?serial=%s", serial).json, "items"), 1);
}

TEST(a_panel_from_a_destructive_test_cannot_ship)
{
    const char *model = new_model_with_route("[{'step':'a'}]");
    text_list panels = new_panels(model, "0A30G", 2);

    EXPECT(200,
           PUT(FORMAT("/v1/models/%s/plan", model),
               "{'tests':[{'test':'harsh','kind':'steady','powered':true,'temperature_c':50,'hours':1},"
               "{'test':'mild','kind':'steady','powered':true,'temperature_c':25,'hours':1,'destructive':false}]}"));
    LIST_EACH (serial, panels)
        STEP(*serial, "a", "");
    RECORD(started_run(model, "harsh", (text_list){panels.items, 1}), "finish", 1, "");
    const char *mild = started_run(model, "mild", (text_list){panels.items + 1, 1});
    CHECK_TEXT(dig_text(panel_now(panels.items[0]), "cannot_ship_because.0"), "it has been in a destructive test");
    CHECK_TEXT(dig_text(panel_now(panels.items[1]), "cannot_ship_because.0"), "it is in a run of the lab");
    RECORD(mild, "finish", 1, "");
    CHECK_EQUAL(dig_count(panel_now(panels.items[1]), "cannot_ship_because"), 0);
}

TEST(a_list_exports_whole_as_csv_whatever_its_page)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 5);
    const char *table = GET("/v1/panels?model=%s&limit=2&format=csv", model).body;
    int lines = 0;

    for (const char *c = table; *c; c++)
        lines += *c == '\n';
    CHECK_EQUAL(lines, 6);
    CHECK(text_starts_with(table, "\uFEFFserial,model,control_code"));
    CHECK_CONTAINS(table, FORMAT("\r\n%s,%s,0A30G", panels.items[4], model));
    CHECK_CONTAINS(GET("/v1/models?limit=1&format=csv").body, "\r\nB154SW02-V3,");
    EXPECT_PROBLEM(422, GET("/v1/panels?format=xls"), "expected json or csv");
}
