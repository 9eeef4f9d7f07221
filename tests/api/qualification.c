#include "support/factory.h"

static const char *run_of(const cJSON *request, const char *test)
{
    return FORMAT("/v1/runs/%.0f", dig_number(dig_item(request, "runs", "test", test), "id"));
}

static struct reply load(const char *run, text_list panels)
{
    return PUT(FORMAT("%s/panels", run), "{'panels':%s}", quoted_list(panels));
}

TEST(a_request_expands_into_every_test_of_the_plan)
{
    const char *model = new_model();
    const cJSON *request =
        EXPECT(201, POST("/v1/requests",
                         "{'model':'%s','control_code':'0a30g','due':'2098-01-01T00:00:00Z','priority':3,"
                         "'overrides':[{'test':'shock','sample_size':8,'priority':9}],"
                         "'sequences':[{'tests':['vibration','shock'],'recovery_hours':2}]}",
                         model));
    const cJSON *shock = GET("%s", run_of(request, "shock")).json;

    CHECK_EQUAL(dig_count(request, "runs"), 13);
    CHECK_EQUAL(dig_number(dig_item(request, "runs", "test", "thb"), "sample_size"), 5);
    CHECK_EQUAL(dig_number(dig_item(request, "runs", "test", "vibration"), "sample_size"), 8);
    CHECK_TEXT(FORMAT("/v1/runs/%.0f", dig_number(shock, "after_run")), run_of(request, "vibration"));
    CHECK_EQUAL(dig_number(shock, "priority"), 9);
    CHECK_TEXT(dig_text(shock, "control_code"), "0A30G");
    CHECK_EQUAL(dig_number(GET("%s", run_of(request, "thb")).json, "priority"), 3);

    const char *path = FORMAT("/v1/requests/%.0f", dig_number(request, "id"));
    EXPECT(200, PUT(FORMAT("%s/terms", path), "{'priority':4,'due':'2097-01-01T00:00:00Z'}"));
    CHECK_TEXT(dig_text(GET("%s", run_of(request, "thb")).json, "due"), "2097-01-01T00:00:00Z");
    CHECK_EQUAL(dig_number(GET("%s", run_of(request, "shock")).json, "priority"), 9);

    EXPECT(200, load(run_of(request, "thb"), new_panels(model, "0A30G", 5)));
    RECORD(run_of(request, "thb"), "start", 0, "");
    CHECK_TEXT(dig_text(EXPECT(200, POST(FORMAT("%s/cancellation", path), "{'reason':'dropped'}")), "state"),
               "cancelled");
    CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s&state=aborted", model).json, "items"), 12);
    CHECK_TEXT(dig_text(GET("%s", run_of(request, "thb")).json, "state"), "running");
    EXPECT_PROBLEM(409, POST(FORMAT("%s/cancellation", path), "{'reason':'again'}"), "was cancelled");
}

TEST(a_request_that_does_not_fit_its_plan_is_refused_whole)
{
    static const char *const cases[][2] = {
        {"'tests':['thb','baking']", "tests[1]"},
        {"'due':'2001-01-01T00:00:00Z'", "expected a time to come"},
        {"'control_code':'0A'", "control_code"},
        {"'tests':['thb'],'overrides':[{'test':'shock'}]", "overrides[0].test"},
        {"'sequences':[{'tests':['shock','esd']},{'tests':['thb','esd']}]", "sequences[1].tests[1]"},
        {"'repeat':{'every_days':7,'until':'2001-01-01T00:00:00Z'}", "repeat ends before"},
    };
    const char *model = new_model();

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_PROBLEM(422, POST("/v1/requests", "{'model':'%s',%s}", model, cases[i][0]), cases[i][1]);
    CHECK_EQUAL(dig_count(GET("/v1/requests?model=%s", model).json, "items"), 0);
    CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s", model).json, "items"), 0);
}

TEST(a_sequence_passes_its_working_panels_on_after_their_recovery)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 3);
    const cJSON *request = EXPECT(201, POST("/v1/requests",
                                            "{'model':'%s','control_code':'0A30G','tests':['vibration','shock'],"
                                            "'sequences':[{'tests':['vibration','shock'],'recovery_hours':2}]}",
                                            model));
    const char *first = run_of(request, "vibration");
    const char *second = run_of(request, "shock");

    EXPECT_PROBLEM(409, send_event(first, "start", 0, ""), "no panels yet");
    EXPECT_PROBLEM(422, load(first, new_panels(model, "0A31G", 1)), "expected 0A30G, which is being qualified");
    EXPECT_PROBLEM(409, load(second, panels), "takes over the panels");
    EXPECT(200, load(first, panels));
    RECORD(first, "start", 0, "");
    RECORD(first, "failure", 1, failure_of(panels.items[1], "mechanical"));
    EXPECT_PROBLEM(409, send_event(second, "start", 2, ""), "which has not ended");
    RECORD(first, "finish", 3, "");
    EXPECT_PROBLEM(409, send_event(second, "start", 4.9, ""), FORMAT("until %s", at_hour(5)));
    RECORD(second, "start", 5, "");
    const cJSON *run = GET("%s", second).json;
    CHECK_TEXT(dig_text(run, "panels.0.outcome"), "in_test");
    CHECK_TEXT(dig_text(run, "panels.1.outcome"), "removed");
}

TEST(a_weekly_request_keeps_four_weeks_of_runs_ahead)
{
    const char *model = new_model();
    double now = floor(hour_now());
    const cJSON *request =
        EXPECT(201, POST("/v1/requests",
                         "{'model':'%s','tests':['thb'],'not_before':'%s','due':'%s','repeat':{'every_days':7}}", model,
                         at_hour(now + 24), at_hour(now + 400)));
    const char *path = FORMAT("/v1/requests/%.0f", dig_number(request, "id"));

    CHECK_EQUAL(dig_count(request, "runs"), 4);
    CHECK_TEXT(dig_text(GET("/v1/runs/%.0f", dig_number(request, "runs.3.id")).json, "due"),
               at_hour(now + 400 + 3 * 168));

    /* Two days earlier, and the fifth round comes within the four weeks. */
    EXPECT(200, PUT(FORMAT("%s/terms", path), "{'not_before':'%s'}", at_hour(now - 24)));
    const cJSON *fifth = await_item(FORMAT("/v1/runs?model=%s&after=%.0f", model, dig_number(request, "runs.3.id")));
    CHECK_TEXT(dig_text(fifth, "not_before"), at_hour(now - 24 + 4 * 168));
    CHECK_EQUAL(dig_count(GET("%s", path).json, "runs"), 5);
}

static const cJSON *standing_of(const char *model, const char *query)
{
    return EXPECT(200, GET("/v1/models/%s/qualification?%s", model, query));
}

static const char *status_of(const cJSON *standing, const char *test)
{
    return dig_text(dig_item(standing, "tests", "test", test), "status");
}

TEST(the_status_lists_each_test_both_claims_and_what_is_missing)
{
    const char *model = new_model();
    text_list others = new_panels(model, "0A31G", 5);
    const char *failing = started_run(model, "thb", others);

    RECORD(started_run(model, "thb", new_panels(model, "0A30G", 5)), "finish", 250, "");
    RECORD(started_run(model, "high-temp-operation", new_panels(model, "0A30G", 5)), "finish", 249, "");
    started_run(model, "on-off", new_panels(model, "0A30G", 5));
    EXPECT(201, POST("/v1/requests", "{'model':'%s','control_code':'0A30G','tests':['esd']}", model));
    EXPECT(201, POST("/v1/requests", "{'model':'%s','control_code':'0A31G','tests':['shock']}", model));
    RECORD(failing, "failure", 10, failure_of(others.items[0], "cell"));

    const cJSON *ours = standing_of(model, "control_code=0A30G");
    CHECK_TEXT(dig_text(ours, "status"), "incomplete");
    CHECK_TEXT(status_of(ours, "thb"), "passed");
    CHECK_TEXT(status_of(ours, "high-temp-operation"), "incomplete");
    CHECK_CONTAINS(dig_text(dig_item(ours, "tests", "test", "high-temp-operation"), "missing"), "hours: 249 of 250");
    CHECK_TEXT(status_of(ours, "on-off"), "running");
    CHECK_TEXT(status_of(ours, "esd"), "planned");
    CHECK_TEXT(status_of(ours, "shock"), "not_started");
    CHECK_TEXT(dig_text(ours, "mtbf.missing.0"), "66,583 more unit-hours without a failure."); /* 69,077.6 - 2,495 */
    CHECK_TEXT(dig_text(ours, "lamp_life.verdict"), "undecided");
    CHECK_EQUAL(dig_count(ours, "missing"), 12 + 2);

    CHECK_TEXT(dig_text(standing_of(model, "control_code=0A31G"), "status"), "failed");
    CHECK_TEXT(status_of(standing_of(model, ""), "thb"), "failed");
    CHECK_TEXT(status_of(standing_of(model, FORMAT("since=%s", at_hour(1))), "thb"), "not_started");
    EXPECT_PROBLEM(422, GET("/v1/models/%s/qualification?control_code=0A", model), "control_code");
}

TEST(a_model_is_qualified_only_by_the_plan_in_force)
{
    static const char plan[] = "{'tests':[{'test':'life','kind':'steady','powered':true,'temperature_c':%d,'hours':100,"
                               "'sample_size':2}]}";

    EXPECT(201, POST("/v1/models", "{'id':'SMALL-1','display':{'width_px':800,'height_px':600,'backlight':'led'},"
                                   "'identity':{'serial':{'format':'plain'},'control_codes':[{'pattern':'XXXXX'}]},"
                                   "'claims':{'mtbf':{'hours':80}}}"));
    EXPECT(200, PUT("/v1/models/SMALL-1/plan", plan, 25));
    RECORD(started_run("SMALL-1", "life", new_panels("SMALL-1", "0A30G", 2)), "finish", 100, "");
    CHECK_TEXT(dig_text(standing_of("SMALL-1", "control_code=0A30G"), "status"), "qualified");
    CHECK_TEXT(dig_text(standing_of("SMALL-1", "control_code=0A31G"), "status"), "incomplete");
    EXPECT(200, PUT("/v1/models/SMALL-1/plan", plan, 40));
    CHECK_CONTAINS(dig_text(standing_of("SMALL-1", ""), "missing.0"), "not those of the plan in force");
}
