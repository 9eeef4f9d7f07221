/* The bounds here are R's, from qchisq, and the hashes are sha256sum's. */
#include "support/factory.h"

static const cJSON *draft_of(const char *model, const char *control_code)
{
    return EXPECT(200, GET("/v1/models/%s/report?control_code=%s", model, control_code));
}

static const cJSON *test_in(const cJSON *content, const char *test)
{
    return dig_item(content, "tests", "required.test", test);
}

TEST(a_report_without_evidence_passes_nothing)
{
    const char *model = new_model();
    const cJSON *content = draft_of(model, "0a30g");

    CHECK_TEXT(dig_text(content, "verdict"), "incomplete");
    CHECK_TEXT(dig_text(content, "control_code"), "0A30G");
    CHECK_EQUAL(dig_count(content, "tests"), 13);
    CHECK(!dig_item(content, "tests", "standing.status", "passed"));
    CHECK_TEXT(dig_text(content, "mtbf.verdict"), "undecided");
    CHECK_TEXT(dig_text(content, "lamp_life.verdict"), "undecided");
    CHECK_TEXT(dig_text(content, "life.status"), "no_failures");
    EXPECT_PROBLEM(422, POST("/v1/reports", "{'model':'%s','control_code':'0A'}", model), "control_code");
    EXPECT_PROBLEM(422, POST("/v1/reports", "{'model':'NONE','control_code':'0A30G'}"), "model");
    EXPECT(404, GET("/v1/reports/999999"));
}

TEST(a_run_is_shown_with_its_trace_and_the_calibration_of_its_time)
{
    const char *model = new_model();
    const char *chamber = "REPORTED-1";

    EXPECT(201, POST("/v1/equipment",
                     "{'id':'%s','kind':'climate_chamber','slots':20,'envelope':{'min_c':0,'max_c':90,"
                     "'min_humidity_pct':10,'max_humidity_pct':98,'powers_panels':true},'calibrations':["
                     "{'until':'2024-01-01T00:00:00Z','certificate':'OLD'},"
                     "{'from':'2024-06-01T00:00:00Z','until':'%s','certificate':'THEN'},"
                     "{'from':'2025-06-01T00:00:00Z','until':'2099-01-01T00:00:00Z','certificate':'NOW'}]}",
                     chamber, at_hour(200)));
    const char *run = run_started_in(chamber, model, "thb", 5);
    send_readings(chamber, 0, 100, 40, 95);
    send_readings(chamber, 100 + 1 / 12.0, 104 - 1 / 12.0, 47, 95);
    send_readings(chamber, 104, 260, 39, 95);
    RECORD(run, "finish", 260, "");

    const cJSON *content = draft_of(model, "0A30G");
    const cJSON *shown = dig(test_in(content, "thb"), "runs.0");
    CHECK_EQUAL(dig_number(test_in(content, "thb"), "required.hours"), 250);
    CHECK_EQUAL(dig_number(shown, "progress.0.achieved"), 256);
    CHECK_EQUAL(dig_count(shown, "panels"), 5);
    CHECK_EQUAL(dig_number(shown, "equipment.0.min_temperature_c"), 39);
    CHECK_EQUAL(dig_number(shown, "equipment.0.max_temperature_c"), 47);
    CHECK_EQUAL(dig_count(shown, "equipment.0.calibrations"), 1);
    CHECK_TEXT(dig_text(shown, "equipment.0.calibrations.0.certificate"), "THEN");
    CHECK(cJSON_IsFalse(dig(shown, "equipment.0.calibrated")));
    CHECK_CONTAINS(dig_text(content, "reservations.0"), "No calibration of REPORTED-1");
    CHECK_TEXT(dig_text(shown, "trace.excursions.0.from"), at_hour(100));
    CHECK_EQUAL(dig_count(shown, "trace.places.0.readings"), 200);
}

TEST(a_report_holds_only_its_own_control_code)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 35);
    const char *sibling = new_panels(model, "0A31G", 1).items[0];

    *LIST_ADD(arena, panels) = sibling;
    const char *run = started_run(model, "room-temp-life", panels);
    RECORD(run, "readout", 0, FORMAT("'panel':'%s','luminance_cd_m2':200", panels.items[0]));
    RECORD(run, "failure", 500, failure_of(sibling, "inverter"));
    RECORD(run, "readout", 2000, FORMAT("'panel':'%s','luminance_cd_m2':160", panels.items[0]));
    RECORD(run, "finish", 2000, "");

    const cJSON *content = draft_of(model, "0A30G");
    const cJSON *curve = dig_item(content, "lamp_life.curves", "unit", panels.items[0]);
    CHECK(!strstr(json_print(arena, content), sibling));
    CHECK_NEAR(dig_number(content, "mtbf.lower_bound_hours"), 30400.6137332276, 1e-10);
    CHECK_CONTAINS(dig_text(content, "reservations.0"), "no equipment on record");
    CHECK_NEAR(dig_number(curve, "readings.1.value"), 0.8, 1e-12);
    CHECK_NEAR(dig_number(curve, "fitted.12.hours"), 2000 * log(0.5) / log(0.8), 1e-9);
    CHECK_NEAR(dig_number(curve, "fitted.12.value"), 0.5, 1e-9);

    content = draft_of(model, "0A31G");
    CHECK_TEXT(dig_text(content, "verdict"), "failed");
    CHECK_TEXT(dig_text(test_in(content, "room-temp-life"), "runs.0.failures.0.panel"), sibling);
}

TEST(an_issued_report_keeps_its_bytes_whatever_is_recorded_later)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 8);
    const char *run = started_run(model, "room-temp-life", panels);

    for (size_t i = 0; i < 4; i++)
        RECORD(run, "failure", 300 * ((double)i + 1), failure_of(panels.items[i], "inverter"));
    const cJSON *issued =
        EXPECT(201, POST("/v1/reports", "{'model':'%s','control_code':'0a30g','note':'給客戶'}", model));
    const char *path = FORMAT("/v1/reports/%.0f", dig_number(issued, "number"));
    RECORD(run, "failure", 1500, failure_of(panels.items[4], "inverter"));

    struct reply frozen = GET("%s/content", path);
    CHECK_TEXT(FORMAT("%.64s", SUCCEEDS(RUN_WITH_INPUT(frozen.body, "sha256sum")).output), dig_text(issued, "sha256"));
    CHECK_EQUAL(dig_number(frozen.json, "mtbf.failures"), 4);
    CHECK_EQUAL(dig_count(frozen.json, "life.probability_plot"), 4);
    CHECK(dig_number(frozen.json, "life.weibull.b_lives.12.lower") > 0);
    CHECK_TEXT(dig_text(frozen.json, "note"), "給客戶");
    CHECK_CONTAINS(GET("%s", path).body, frozen.body);
    CHECK_EQUAL(dig_number(draft_of(model, "0A30G"), "mtbf.failures"), 5);
    CHECK_CONTAINS(shared_sql("DELETE FROM report"), "never edited");
}

TEST(reports_issued_at_once_are_numbered_without_gaps)
{
    const char *model = new_model();
    struct message messages[6];

    for (size_t i = 0; i < COUNT_OF(messages); i++)
        messages[i] = (struct message){.method = "POST",
                                       .path = "/v1/reports",
                                       .key = FORMAT("report %zu", i % 5), /* the last repeats the first */
                                       .body = JSON("{'model':'%s','control_code':'0A30G'}", model)};
    const struct reply *replies = http_send_together(messages, COUNT_OF(messages));
    for (size_t i = 0; i < COUNT_OF(messages); i++)
        EXPECT(201, replies[i]);
    const cJSON *list = EXPECT(200, GET("/v1/reports?model=%s", model));
    CHECK_EQUAL(dig_count(list, "items"), 5);
    CHECK_EQUAL(dig_number(list, "items.4.number") - dig_number(list, "items.0.number"), 4);
    CHECK_TEXT(dig_text(list, "items.0.verdict"), "incomplete");
}

TEST(a_failure_stays_in_sight_when_it_is_taken_back_or_its_test_leaves_the_plan)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 5);
    const char *run = started_run(model, "thb", panels);
    long mistake = RECORD(run, "failure", 10, failure_of(panels.items[0], "backlight"));

    RECORD(run, "failure", 20, failure_of(panels.items[1], "backlight"));
    EXPECT(201, POST(FORMAT("%s/events", run), "{'type':'void','event':%ld,'reason':'A loose cable'}", mistake));
    EXPECT(200, PUT(FORMAT("/v1/models/%s/plan", model),
                    "{'tests':[{'test':'life','kind':'steady','powered':true,'temperature_c':25,'hours':100}]}"));

    const cJSON *content = draft_of(model, "0A30G");
    CHECK_TEXT(dig_text(content, "reservations.0"),
               "thb: 1 panel failed. The test has since been taken out of the plan.");
    CHECK_CONTAINS(dig_text(content, "reservations.1"),
                   FORMAT("%s was taken back. The reason given: A loose cable", panels.items[0]));
    CHECK(cJSON_IsTrue(dig(test_in(content, "thb"), "is_dropped")));
    CHECK_TEXT(dig_text(test_in(content, "thb"), "runs.0.failures.0.panel"), panels.items[1]);
    CHECK_EQUAL(dig_count(content, "qualification.dropped_tests"), 1);
}
