#include "support/factory.h"

static double hours_of(const char *run, int panel)
{
    return dig_number(GET("%s", run).json, FORMAT("panels.%d.running_hours", panel));
}

static const char *state_of(const char *serial)
{
    return dig_text(GET("/v1/panels/%s", serial).json, "state");
}

TEST(exposure_states_and_histories_follow_the_events)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 3);
    const char *run = new_run(model, "thb", panels);

    CHECK_TEXT(state_of(panels.items[0]), "registered");
    RECORD(run, "start", 0, "");
    CHECK_TEXT(state_of(panels.items[0]), "in_test");
    RECORD(run, "pause", 100, "");
    RECORD(run, "resume", 110, "");
    RECORD(run, "failure", 40, failure_of(panels.items[0], "inverter"));
    RECORD(run, "remove", 150, FORMAT("'panel':'%s'", panels.items[1]));
    RECORD(run, "finish", 260, "");

    CHECK_EQUAL(hours_of(run, 0), 40);
    CHECK_EQUAL(hours_of(run, 1), 140);
    CHECK_EQUAL(hours_of(run, 2), 250);
    CHECK_TEXT(state_of(panels.items[0]), "failed");
    CHECK_TEXT(state_of(panels.items[2]), "tested");
    const cJSON *failed = GET("/v1/panels/%s", panels.items[0]).json;
    CHECK_CONTAINS(dig_text(dig_item(failed, "history", "type", "run_failure"), "summary"), "failed, cause inverter");
    CHECK(!dig_item(failed, "history", "type", "run_remove"));
    CHECK_EQUAL(dig_count(GET("/v1/panels/%s", panels.items[2]).json, "history"), 6);
    CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s&state=finished&test=thb", model).json, "items"), 1);
    CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s&state=running", model).json, "items"), 0);
}

TEST(a_run_needs_a_planned_test_and_panels_of_its_model)
{
    const char *model = new_model();
    const char *own = new_panels(model, "0A30G", 1).items[0];
    const char *foreign = new_panels("B154SW02-V0", "0A30G", 1).items[0];
    const char *cases[][2] = {
        {FORMAT("'%s','NOSUCH1'", own), "panels[1] is \"NOSUCH1\"; expected a registered panel"},
        {FORMAT("'%s'", foreign), "a B154SW02-V0; expected a panel of"},
        {FORMAT("'%s',' %s'", own, own), "a second time"},
        {"", "panels has 0 items; expected 1 to 5000"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_PROBLEM(422, POST("/v1/runs", "{'model':'%s','test':'thb','panels':[%s]}", model, cases[i][0]),
                       cases[i][1]);
    EXPECT_PROBLEM(422, POST("/v1/runs", "{'model':'B154SW02-V0','test':'on-off','panels':['%s']}", foreign),
                   "expected one in the plan");
    CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s", model).json, "items"), 0);
}

TEST(impossible_histories_are_refused_and_leave_no_trace)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 2);
    const char *outsider = new_panels(model, "0A30G", 1).items[0];
    const char *run = new_run(model, "thb", panels);
    const char *failure = failure_of(panels.items[0], "unknown");

    EXPECT_PROBLEM(409, send_event(run, "finish", 5, ""), "needs a start before it");
    EXPECT_PROBLEM(409, send_event(run, "failure", 5, failure), "needs a start before it");
    EXPECT_PROBLEM(422, send_event(run, "start", 1e6, ""), "in the future");
    EXPECT_PROBLEM(422, send_event(run, "start", -1e6, ""), "1990 or later");
    RECORD(run, "start", 10, "");
    EXPECT_PROBLEM(409, send_event(run, "start", 11, ""), "cannot follow the start at 2025-01-06T10:00:00Z");
    EXPECT_PROBLEM(409, send_event(run, "resume", 11, ""), "out of order");
    EXPECT_PROBLEM(409, send_event(run, "pause", 9, ""), "cannot come before the start");
    EXPECT_PROBLEM(409, send_event(run, "failure", 9, failure), "cannot come before the start");
    EXPECT_PROBLEM(422, send_event(run, "failure", 20, failure_of(outsider, "unknown")),
                   "expected one of the 2 panels");
    EXPECT_PROBLEM(422, send_event(run, "failure", 20, FORMAT("'panel':'%s'", panels.items[0])), "cause is missing");
    EXPECT_PROBLEM(422, send_event(run, "failure", 20, failure_of(panels.items[0], "lamp")), "one of backlight");
    EXPECT_PROBLEM(422, send_event(run, "finish", 20, failure), "panel is given; expected none");
    RECORD(run, "failure", 50, failure);
    EXPECT_PROBLEM(409, send_event(run, "failure", 60, failure), "cannot follow the failure");
    EXPECT_PROBLEM(409, send_event(run, "inspection", 60, FORMAT("'panel':'%s'", panels.items[0])), "seen working");
    EXPECT_PROBLEM(409, send_event(run, "finish", 40, ""), "cannot follow the finish");
    RECORD(run, "finish", 70, "");
    EXPECT_PROBLEM(409, send_event(run, "pause", 80, ""), "only an engineer");
    EXPECT_PROBLEM(409, send_event(run, "resume", 80, "'reason':'r'"), "cannot follow the finish");
    CHECK_EQUAL(dig_count(GET("%s", run).json, "events"), 3);
}

TEST(a_panel_is_never_in_two_runs_at_once_but_history_may_come_in_any_order)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 1);
    const char *middle = new_run(model, "thb", panels);
    const char *later = new_run(model, "shock", panels);
    const char *earlier = new_run(model, "high-temp-storage", panels);

    RECORD(middle, "start", 1000, "");
    EXPECT_PROBLEM(409, send_event(later, "start", 1000, ""), "two runs at once");
    EXPECT_PROBLEM(409, send_event(later, "start", 5000, ""), "which has not ended");
    long finish = RECORD(middle, "finish", 1250, "");
    EXPECT_PROBLEM(409, send_event(later, "start", 1249, ""), "two runs at once");
    RECORD(later, "start", 1250, "");
    EXPECT_PROBLEM(
        409, send_event(middle, "retime", 0, FORMAT("'event':%ld,'new_at':'%s','reason':'r'", finish, at_hour(1300))),
        "two runs at once");

    RECORD(earlier, "start", 0, "");
    EXPECT_PROBLEM(409, send_event(earlier, "inspection", 1001, ""), "two runs at once");
    EXPECT_PROBLEM(409, send_event(earlier, "finish", 1001, ""), "two runs at once");
    RECORD(earlier, "finish", 240, "");
    CHECK_CONTAINS(shared_sql("UPDATE run_panel SET occupied = '(,)'"), "panel_in_one_run_at_a_time");
}

TEST(of_runs_that_start_together_on_one_panel_exactly_one_does)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 3);
    struct message starts[8];
    int started = 0;

    for (size_t i = 0; i < COUNT_OF(starts); i++)
        starts[i] = (struct message){.method = "POST",
                                     .path = FORMAT("%s/events", new_run(model, "thb", panels)),
                                     .body = JSON("{'type':'start','at':'%s'}", at_hour(0))};
    const struct reply *replies = http_send_together(starts, COUNT_OF(starts));
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (replies[i].status == 201)
            started++;
        else
            EXPECT_PROBLEM(409, replies[i], "two runs at once");
    }
    CHECK_EQUAL(started, 1);
}

TEST(only_an_engineer_with_a_reason_corrects)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 1);
    const char *run = new_run(model, "thb", panels);
    long start = RECORD(run, "start", 0, "");
    struct message write = {.method = "POST", .path = FORMAT("%s/events", run), .token = new_token("station")};

    write.body = JSON("{'type':'void','event':%ld,'reason':'r'}", start);
    EXPECT_PROBLEM(403, http_send(write), "needs at least engineer");
    EXPECT_PROBLEM(422, send_event(run, "void", 1, FORMAT("'event':%ld", start)), "reason is missing");
    EXPECT_PROBLEM(422, send_event(run, "void", 1, "'event':999999,'reason':'r'"), "an event of run");
    EXPECT_PROBLEM(409, send_event(run, "reclassify", 1, FORMAT("'event':%ld,'cause':'cell','reason':'r'", start)),
                   "not a failure");
    RECORD(run, "finish", 250, "");
    write.body = JSON("{'type':'failure',%s,'reason':'r'}", failure_of(panels.items[0], "cell"));
    EXPECT(403, http_send(write));
    write.body = JSON("{'type':'inspection'}");
    EXPECT(201, http_send(write));
    EXPECT_PROBLEM(409, send_event(run, "void", 1, FORMAT("'event':%ld,'reason':'r'", start)),
                   "needs a start before it");
}

TEST(corrections_change_the_exposure_and_keep_the_original)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 1);
    const char *run = new_run(model, "thb", panels);
    long start = RECORD(run, "start", 0, "");
    long pause = RECORD(run, "pause", 100, FORMAT("'until':'%s'", at_hour(120)));
    long failure = RECORD(run, "failure", 200, failure_of(panels.items[0], "unknown"));

    RECORD(run, "finish", 270, "");
    CHECK_EQUAL(hours_of(run, 0), 180);
    RECORD(run, "void", 300, FORMAT("'event':%ld,'reason':'wrong panel'", failure));
    CHECK_EQUAL(hours_of(run, 0), 250);
    CHECK_TEXT(state_of(panels.items[0]), "tested");
    EXPECT_PROBLEM(409, send_event(run, "void", 300, FORMAT("'event':%ld,'reason':'r'", failure)), "already void");
    RECORD(run, "pause", 50, FORMAT("'until':'%s','reason':'power cut'", at_hour(55)));
    CHECK_EQUAL(hours_of(run, 0), 245);
    RECORD(run, "void", 300, FORMAT("'event':%ld,'reason':'other chamber'", pause));
    CHECK_EQUAL(hours_of(run, 0), 265);
    RECORD(run, "retime", 300, FORMAT("'event':%ld,'new_at':'%s','reason':'typo'", start, at_hour(8)));
    CHECK_EQUAL(hours_of(run, 0), 257);

    const cJSON *shown = GET("%s", run).json;
    CHECK_TEXT(dig_text(shown, "events.0.at"), at_hour(0));
    CHECK_TEXT(dig_text(shown, "started_at"), at_hour(8));
    CHECK(cJSON_IsTrue(dig(dig_item(shown, "events", "type", "failure"), "voided")));
    CHECK_CONTAINS(
        dig_text(dig_item(GET("/v1/panels/%s", panels.items[0]).json, "history", "type", "run_void"), "summary"),
        "Reason: wrong panel");
}

TEST(pauses_can_be_mended_up_to_the_finish_and_between_others)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 2);
    const char *run = new_run(model, "thb", panels);

    RECORD(run, "start", 0, "");
    RECORD(run, "pause", 10, "");
    long resume = RECORD(run, "resume", 20, "");
    RECORD(run, "pause", 30, FORMAT("'until':'%s'", at_hour(40)));
    RECORD(run, "finish", 100, "");
    RECORD(run, "pause", 90, FORMAT("'until':'%s','reason':'door open'", at_hour(100)));
    CHECK_EQUAL(hours_of(run, 0), 70);
    RECORD(run, "void", 200, FORMAT("'event':%ld,'reason':'it stayed off'", resume));
    CHECK_EQUAL(hours_of(run, 0), 60);
    RECORD(run, "remove", 0, FORMAT("'panel':'%s','reason':'never loaded'", panels.items[1]));
    CHECK_EQUAL(hours_of(run, 1), 0);
    CHECK_TEXT(state_of(panels.items[1]), "registered");
}
