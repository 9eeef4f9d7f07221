#include "support/factory.h"

static const char *five_started(const char *test)
{
    const char *model = new_model();

    return started_run(model, test, new_panels(model, "0A30G", 5));
}

static const char *serial_of(const char *run, int index)
{
    return dig_text(GET("%s", run).json, FORMAT("panels.%d.serial", index));
}

static double achieved(const char *run, const char *criterion)
{
    return dig_number(dig_item(GET("%s", run).json, "progress", "name", criterion), "achieved");
}

/* Finishes the run, with every panel inspected then, and yields its result. */
static const char *result_at(const char *run, double hour)
{
    RECORD(run, "finish", hour, "");
    RECORD(run, "inspection", hour, "");
    return dig_text(GET("%s", run).json, "result");
}

TEST(a_steady_test_needs_its_hours_its_panels_and_no_failure)
{
    const char *model = new_model();
    const char *paused = five_started("thb");
    const char *failed = five_started("thb");
    const char *thinned = five_started("thb");
    const char *aborted = five_started("thb");

    CHECK_TEXT(result_at(five_started("thb"), 250), "passed");
    CHECK_TEXT(result_at(five_started("thb"), 249.9999), "incomplete");
    CHECK_TEXT(result_at(started_run(model, "thb", new_panels(model, "0A30G", 4)), 250), "incomplete");
    RECORD(paused, "pause", 10, FORMAT("'until':'%s'", at_hour(11)));
    CHECK_TEXT(result_at(paused, 250), "incomplete");
    RECORD(thinned, "remove", 249, FORMAT("'panel':'%s'", serial_of(thinned, 0)));
    CHECK_TEXT(result_at(thinned, 250), "incomplete");
    CHECK_TEXT(dig_text(GET("%s", thinned).json, "shortfalls.0"), "1 panel left early.");
    RECORD(failed, "failure", 255, failure_of(serial_of(failed, 0), "backlight"));
    CHECK(cJSON_IsNull(dig(GET("%s", failed).json, "result")));
    CHECK_TEXT(result_at(failed, 260), "failed");
    RECORD(aborted, "abort", 260, "");
    CHECK_TEXT(dig_text(GET("%s", aborted).json, "result"), "aborted");
}

TEST(a_failure_beyond_the_hours_of_an_extendable_test_does_not_fail_it)
{
    const char *late = five_started("room-temp-life");
    const char *unknown = five_started("room-temp-life");

    RECORD(late, "failure", 2500, failure_of(serial_of(late, 0), "inverter"));
    CHECK_TEXT(result_at(late, 3000), "passed");
    RECORD(unknown, "inspection", 1500, "");
    RECORD(unknown, "failure", 2500, FORMAT("%s,'moment_unknown':true", failure_of(serial_of(unknown, 0), "cell")));
    CHECK_TEXT(result_at(unknown, 3000), "failed");
    const cJSON *panel = dig(GET("%s", unknown).json, "panels.0");
    CHECK_TEXT(dig_text(panel, "failed_after"), at_hour(1500));
    CHECK_TEXT(dig_text(panel, "failed_at"), at_hour(2500));
    CHECK_TEXT(dig_text(panel, "failure.effective_cause"), "cell");
}

TEST(unpowered_panels_pass_only_once_they_were_seen_to_work_afterwards)
{
    const char *model = new_model();
    const char *run = new_run(model, "high-temp-storage", new_panels(model, "0A30G", 5));

    RECORD(run, "inspection", -1, "");
    RECORD(run, "start", 0, "");
    RECORD(run, "inspection", 239, "");
    RECORD(run, "finish", 240, "");
    CHECK_TEXT(dig_text(GET("%s", run).json, "shortfalls.0"), "5 panels had no inspection after the exposure.");
    for (int i = 0; i < 5; i++) {
        CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s&result=incomplete", model).json, "items"), 1);
        RECORD(run, "inspection", 242, FORMAT("'panel':'%s'", serial_of(run, i)));
    }
    const cJSON *found = GET("%s", run).json;
    CHECK_TEXT(dig_text(found, "result"), "passed");
    CHECK_TEXT(dig_text(found, "events.0.phase"), "before");
    CHECK_TEXT(dig_text(found, "events.2.phase"), "during");
    CHECK_TEXT(dig_text(found, "events.4.phase"), "after");
    RECORD(run, "failure", 243, FORMAT("%s,'reason':'found on the bench'", failure_of(serial_of(run, 0), "polarizer")));
    CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s&result=failed", model).json, "items"), 1);
}

TEST(cycles_count_as_reported_but_no_faster_than_they_can_be_made)
{
    const char *hasty = five_started("on-off");
    const char *steady = five_started("on-off");
    const char *shocked = five_started("thermal-shock");

    CHECK_TEXT(result_at(five_started("on-off"), 200), "incomplete");
    RECORD(hasty, "progress", 150, "'cycles':30000");
    CHECK_EQUAL(achieved(hasty, "cycles"), 150 * 180);
    CHECK_TEXT(result_at(hasty, 170), "incomplete");
    RECORD(steady, "progress", 100, "'cycles':9000");
    CHECK_TEXT(dig_text(GET("%s", steady).json, "expected_end"), "2025-01-15T00:40:00Z"); /* 21,000 more at 20 s */
    RECORD(steady, "progress", 220, "'cycles':30000");
    CHECK_TEXT(result_at(steady, 220), "passed");
    RECORD(shocked, "progress", 110, "'cycles':100");
    RECORD(shocked, "progress", 111, "'cycles':99");
    CHECK_TEXT(result_at(shocked, 120), "incomplete");
}

TEST(starts_count_only_after_the_soak)
{
    for (int first_minute = 50; first_minute <= 60; first_minute += 10) {
        const char *run = five_started("cold-start");
        for (int start = 0; start < 5; start++)
            RECORD(run, "progress", (first_minute + 10 * start) / 60.0, FORMAT("'cycles':%d", start + 1));
        CHECK_TEXT(result_at(run, 2), first_minute == 60 ? "passed" : "incomplete");
        CHECK_EQUAL(achieved(run, "starts"), first_minute == 60 ? 5 : 4);
    }
}

TEST(cycles_and_starts_under_the_wrong_conditions_do_not_count)
{
    const char *chambers[] = {new_chamber(), new_chamber(), new_chamber(),
                              new_chamber_with("'also_runs':['power_cycle']")};
    const char *warmed = run_started_in(chambers[0], new_model(), "cold-start", 5);
    const char *fitful = run_started_in(chambers[1], new_model(), "cold-start", 5);
    const char *cooled = run_started_in(chambers[2], new_model(), "cold-start", 5);
    const char *heated = run_started_in(chambers[3], new_model(), "on-off", 5);

    send_readings(chambers[0], 0, 2, 0, NAN);
    send_readings(chambers[0], 25 / 12.0, 5, 25, NAN);
    RECORD(warmed, "progress", 4, "'cycles':5");
    CHECK_TEXT(result_at(warmed, 5), "incomplete");

    for (int hour = 0; hour < 6; hour++) {
        send_readings(chambers[1], hour, hour + 0.75, 0, NAN);
        send_readings(chambers[1], hour + 10 / 12.0, hour + 11 / 12.0, 25, NAN);
    }
    RECORD(fitful, "progress", 5.5, "'cycles':5");
    CHECK_TEXT(result_at(fitful, 5.5), "incomplete");
    CHECK_EQUAL(achieved(fitful, "soak_minutes"), 45);

    send_readings(chambers[2], 0, 0.5, 25, NAN);
    send_readings(chambers[2], 7 / 12.0, 3, 0, NAN);
    RECORD(cooled, "progress", 2.5, "'cycles':5");
    CHECK_TEXT(result_at(cooled, 3), "passed");

    send_readings(chambers[3], 0, 170, 25, NAN);
    send_readings(chambers[3], 170 + 1 / 12.0, 171, 60, NAN);
    RECORD(heated, "progress", 171, "'cycles':30000");
    CHECK_EQUAL(achieved(heated, "cycles"), 30000 - 180);
}

TEST(a_small_shaker_needs_the_time_for_each_load)
{
    for (int hours = 4; hours <= 5; hours++) {
        const char *shaker = new_equipment(
            "'kind':'shaker','slots':2,'envelope':{'max_g':9,'min_frequency_hz':5,'max_frequency_hz':900}");
        const char *run = run_started_in(shaker, new_model(), "vibration", 5);
        for (const char *axis = "xyz"; *axis; axis++)
            RECORD(run, "progress", 4, FORMAT("'axis':'%c','minutes':30", *axis));
        CHECK_TEXT(result_at(run, hours), hours == 5 ? "passed" : "incomplete");
    }
}

TEST(hours_in_equipment_that_was_out_of_service_need_readings)
{
    const char *rack = new_equipment("'kind':'burn_in_rack','slots':9");
    const char *model = new_model();
    const char *run = run_started_in(rack, model, "room-temp-life", 5);

    CHECK_TEXT(result_at(run, 2000), "passed");
    EXPECT(200, PUT(FORMAT("/v1/equipment/%s", rack),
                    "{'id':'%s','kind':'burn_in_rack','slots':9,'maintenance':[{'from':'%s','until':'%s'}]}", rack,
                    at_hour(10), at_hour(30)));
    CHECK_EQUAL(achieved(run, "hours"), 1980);
    CHECK_TEXT(dig_text(GET("/v1/runs?model=%s", model).json, "items.0.result"), "incomplete");
}

TEST(vibration_needs_every_axis_and_shock_every_side)
{
    static const char *const sides[] = {"x+", "x-", "y+", "y-", "z+", "z-"};
    const char *shaken = five_started("vibration");
    const char *rushed = five_started("vibration");
    const char *dropped = five_started("shock");

    for (const char *axis = "xyz"; *axis; axis++) {
        RECORD(rushed, "progress", 1, FORMAT("'axis':'%c','minutes':30", *axis));
        RECORD(shaken, "progress", 1.75, FORMAT("'axis':'%c','minutes':%d", *axis, *axis == 'z' ? 15 : 45));
    }
    CHECK_TEXT(result_at(rushed, 2), "incomplete");
    CHECK_EQUAL(achieved(rushed, "minutes_z"), 0);
    RECORD(shaken, "progress", 1.8, "'axis':'z','minutes':15");
    RECORD(shaken, "progress", 1.9, "'axis':'z','minutes':30,'acceleration_g':2");
    CHECK_EQUAL(achieved(shaken, "minutes_z"), 15);
    RECORD(shaken, "progress", 2, "'axis':'z','minutes':30,'acceleration_g':2.16");
    CHECK_TEXT(result_at(shaken, 2), "passed");

    for (size_t i = 0; i + 1 < COUNT_OF(sides); i++)
        RECORD(dropped, "progress", 0.1, FORMAT("'side':'%s','pulses':3", sides[i]));
    for (int panel = 0; panel < 5; panel++) {
        CHECK_EQUAL(achieved(dropped, "pulses_z-"), 0);
        RECORD(dropped, "progress", 0.2, FORMAT("'side':'z-','pulses':3,'panel':'%s'", serial_of(dropped, panel)));
    }
    CHECK_TEXT(result_at(dropped, 1), "passed");
}

static const char *discharged(const char *negative_air)
{
    const char *run = five_started("esd");

    RECORD(run, "progress", 0.1, "'discharge':'contact','kv':8,'performance_class':'A'");
    RECORD(run, "progress", 0.2, "'discharge':'contact','kv':-8,'performance_class':'B'");
    RECORD(run, "progress", 0.3, "'discharge':'air','kv':15,'performance_class':'B'");
    RECORD(run, "progress", 0.4, FORMAT("'discharge':'air',%s", negative_air));
    return run;
}

TEST(esd_needs_both_kinds_in_both_polarities_within_its_class)
{
    const char *broken = discharged("'kv':-15,'performance_class':'A'");
    const char *reset = "'discharge':'air','kv':-15,'performance_class':'C'";

    CHECK_TEXT(result_at(discharged("'kv':-15,'performance_class':'B'"), 1), "passed");
    CHECK_TEXT(result_at(discharged("'kv':15,'performance_class':'A'"), 1), "incomplete");
    CHECK_TEXT(result_at(discharged("'kv':-8,'performance_class':'A'"), 1), "incomplete");
    CHECK_TEXT(result_at(discharged("'kv':-20,'performance_class':'C'"), 1), "incomplete");
    EXPECT_PROBLEM(422, send_event(broken, "progress", 0.5, reset), "name the panel");
    RECORD(broken, "progress", 0.5, FORMAT("%s,'panel':'%s'", reset, serial_of(broken, 2)));
    CHECK_TEXT(result_at(broken, 1), "failed");
    CHECK_CONTAINS(dig_text(GET("%s", broken).json, "panels.2.failure.note"), "air discharge of -15 kV, class C");
    CHECK_TEXT(dig_text(GET("/v1/alerts?kind=failure&newest_first=true&limit=1").json, "items.0.panel"),
               serial_of(broken, 2));
    CHECK_CONTAINS(dig_text(GET("/v1/alerts?kind=run_finished&newest_first=true").json, "items.0.summary"),
                   "has ended: failed. 1 panel failed.");
}

TEST(a_report_must_fit_its_test_and_its_time)
{
    const char *run = five_started("vibration");

    EXPECT_PROBLEM(422, send_event(run, "progress", 1, ""), "progress needs it, or an axis");
    EXPECT_PROBLEM(422, send_event(run, "progress", 1, "'axis':'x'"), "minutes is missing");
    EXPECT_PROBLEM(422, send_event(run, "progress", 1, "'minutes':30"), "only in a report with axis");
    EXPECT_PROBLEM(422, send_event(run, "progress", 1, "'cycles':3"), "expected axis in a report on vibration");
    EXPECT_PROBLEM(422, send_event(run, "pause", 1, "'cycles':3"), "expected none with the type pause");
    EXPECT_PROBLEM(409, send_event(run, "progress", -1, "'axis':'x','minutes':3"), "cannot come before the start");
    EXPECT_PROBLEM(422, send_event(five_started("thb"), "progress", 1, "'cycles':3"), "takes no reports");
}
