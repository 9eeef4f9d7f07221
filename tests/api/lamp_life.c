#include "support/factory.h"

static long read_out(const char *run, const char *serial, double hour, double luminance)
{
    return RECORD(run, "readout", hour, FORMAT("'panel':'%s','luminance_cd_m2':%.6f", serial, luminance));
}

/* Each panel is read every 500 h from `first_hour`, and halves in 40,000 h or a little more. */
static void read_all(const char *run, text_list panels, int first_hour)
{
    for (size_t i = 0; i < panels.count; i++)
        for (int hour = first_hour; hour <= first_hour + 2000; hour += 500)
            read_out(run, panels.items[i], hour, 200 * pow(0.5, hour / (40000 + 1000 * (double)i)));
}

static const cJSON *lamp_life_of(const char *model)
{
    return EXPECT(200, GET("/v1/models/%s/lamp-life", model));
}

TEST(readouts_of_a_run_prove_the_claim_until_a_lamp_dies)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 6);
    const char *run = started_run(model, "room-temp-life", panels);

    CHECK_TEXT(dig_text(lamp_life_of(model), "verdict"), "undecided");
    read_all(run, panels, 0);
    long misread = read_out(run, panels.items[0], 1200, 19);
    CHECK_TEXT(dig_text(lamp_life_of(model), "verdict"), "undecided");
    RECORD(run, "void", 2000, FORMAT("'event':%ld,'reason':'meter out of range'", misread));
    const cJSON *reply = lamp_life_of(model);
    CHECK_TEXT(dig_text(reply, "verdict"), "demonstrated");
    CHECK_NEAR(dig_number(reply, "units.0.life_hours"), 40000, 1e-5);
    CHECK_EQUAL(dig_number(GET("/v1/models/%s/mtbf", model).json, "unit_hours"), 12000);

    const char *export = GET("/v1/models/%s/readouts.csv", model).body;
    const cJSON *offline = SUCCEEDS(RUN_WITH_INPUT(export, PANELPROOF, "lamp-life", "-", "--json")).json;
    CHECK_EQUAL(dig_number(offline, "decided_by.lower_hours"), dig_number(reply, "decided_by.lower_hours"));

    text_list damp = new_panels(model, "0A30G", 5);
    const char *thb = started_run(model, "thb", damp);
    RECORD(thb, "finish", 250, "");
    CHECK_TEXT(dig_text(lamp_life_of(model), "left_out.0.reason"), "no_readouts");
    RECORD(thb, "failure", 130, FORMAT("%s,'reason':'logbook'", failure_of(damp.items[0], "backlight")));
    CHECK_TEXT(dig_text(lamp_life_of(model), "verdict"), "undecided");
}

TEST(a_lamps_hours_leave_out_pauses_and_go_on_across_runs)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 1);
    const char *first = started_run(model, "room-temp-life", panels);
    const char *second = new_run(model, "room-temp-life", panels);

    read_out(first, panels.items[0], -5, 200);
    RECORD(first, "pause", 100, FORMAT("'until':'%s'", at_hour(300)));
    RECORD(first, "finish", 1200, "");
    RECORD(second, "start", 5000, "");
    read_out(second, panels.items[0], 6000, 160);
    CHECK_NEAR(dig_number(GET("/v1/models/%s/lamp-life?path=linear", model).json, "units.0.life_hours"), 5000, 1e-9);
    EXPECT_PROBLEM(422,
                   send_event(second, "readout", 6001, FORMAT("'panel':'%s','luminance_cd_m2':0", panels.items[0])),
                   "luminance_cd_m2 is 0");
}

TEST(readouts_that_start_late_or_in_the_cold_prove_nothing)
{
    static const struct {
        const char *test, *reason;
        int first_hour;
    } cases[] = {{"room-temp-life", "late_first_readout", 500}, {"low-temp-operation", "unsuited_test", 0}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *model = new_model();
        text_list panels = new_panels(model, "0A30G", 5);
        read_all(started_run(model, cases[i].test, panels), panels, cases[i].first_hour);
        const cJSON *reply = lamp_life_of(model);
        CHECK_TEXT(dig_text(reply, "verdict"), "undecided");
        CHECK_EQUAL(dig_number(dig_item(reply, "left_out", "reason", cases[i].reason), "panels"), 5);
    }
}

TEST(lamps_that_aged_through_a_gap_in_the_readings_cannot_refute_the_claim)
{
    for (int has_gap = 0; has_gap <= 1; has_gap++) {
        const char *model = new_model();
        const char *chamber = new_chamber();
        text_list panels = new_panels(model, "0A30G", 6);
        const char *run = new_run(model, "room-temp-life", panels);

        RECORD(run, "start", 0, FORMAT("'equipment':'%s'", chamber));
        send_readings(chamber, 0, 100, 25, NAN);
        send_readings(chamber, has_gap ? 200 : 100, 400, 25, NAN);
        for (size_t i = 0; i < panels.count; i++)
            for (int hour = 0; hour <= 400; hour += 100)
                read_out(run, panels.items[i], hour, 200 * pow(0.5, hour / (320 + 10 * (double)i)));
        CHECK_TEXT(dig_text(lamp_life_of(model), "verdict"), has_gap ? "undecided" : "refuted");
    }
}

TEST(a_models_runs_are_life_data_with_a_fit_for_each_cause)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 4);
    const char *run = started_run(model, "room-temp-life", panels);

    RECORD(run, "failure", 300, failure_of(panels.items[0], "inverter"));
    RECORD(run, "inspection", 500, "");
    RECORD(run, "failure", 900, FORMAT("%s,'moment_unknown':true", failure_of(panels.items[1], "backlight")));
    RECORD(run, "finish", 2000, "");

    struct reply export = GET("/v1/models/%s/life.csv", model);
    CHECK_CONTAINS(export.body, FORMAT("%s,0A30G,500,900,1,,,,backlight\r\n", panels.items[1]));
    const cJSON *reply = EXPECT(200, GET("/v1/models/%s/life", model));
    const cJSON *uploaded = EXPECT(
        200, SEND(.method = "POST", .path = "/v1/analyses/life", .body = export.body, .token = new_token("viewer")));
    CHECK_EQUAL(dig_count(reply, "by_cause"), 2);
    CHECK_EQUAL(dig_number(reply, "weibull.shape"), dig_number(uploaded, "weibull.shape"));
    CHECK_TEXT(dig_text(GET("/v1/models/%s/life?test=thb", model).json, "status"), "no_failures");
}

TEST(the_calculators_answer_by_api_too)
{
    CHECK_EQUAL(dig_number(EXPECT(200, GET("/v1/designs/mtbf?target=30000&hours=2000")), "units"), 35);
    CHECK_EQUAL(dig_number(EXPECT(200, GET("/v1/designs/b-life?target=10000")), "units"), 22);
    CHECK_EQUAL(dig_number(EXPECT(200, GET("/v1/designs/success-run?reliability=0.99")), "units"), 230);
    CHECK_EQUAL(
        dig_number(
            EXPECT(200, GET("/v1/analyses/acceleration?law=coffin-manson&exponent=2&use_swing_c=20&test_swing_c=80")),
            "factor"),
        16);
    EXPECT(200, SEND(.method = "POST", .path = "/v1/analyses/lamp-life?claim=100",
                     .body = "unit,hours,value\nA,0,1\nA,9,0.9\n"));
    EXPECT_PROBLEM(422, SEND(.method = "POST", .path = "/v1/analyses/life", .body = "time,censored\n5,1\n"),
                   "failed_value=1");
}
