#include "support/factory.h"

static struct reply start_in(const char *run, const char *equipment, double hour)
{
    return send_event(run, "start", hour, FORMAT("'equipment':'%s'", equipment));
}

static const char *planned(const char *model, const char *test, size_t panels)
{
    return new_run(model, test, new_panels(model, "0A30G", panels));
}

static const cJSON *status_of(const char *equipment)
{
    return dig(GET("/v1/equipment/%s", equipment).json, "status");
}

TEST(equipment_is_described_revised_and_refused_by_field)
{
    static const char *const cases[][2] = {
        {"'kind':'climate_chamber'", "envelope.min_c is missing; expected it for the kind climate_chamber"},
        {"'kind':'climate_chamber','envelope':{'min_c':50,'max_c':40}", "envelope.min_c is 50; expected at most"},
        {"'kind':'shaker','envelope':{'max_g':5,'min_frequency_hz':5}", "envelope.max_frequency_hz is missing"},
        {"'kind':'oven'", "expected one of climate_chamber"},
        {"'kind':'burn_in_rack','maintenance':[{'from':'2025-02-01T00:00:00Z','until':'2025-01-01T00:00:00Z'}]",
         "maintenance[0].until"},
    };
    const char *id = new_equipment("'kind':'burn_in_rack','slots':100");
    const char *path = FORMAT("/v1/equipment/%s", id);

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_PROBLEM(422, POST("/v1/equipment", "{'id':'BAD','slots':1,%s}", cases[i][0]), cases[i][1]);
    EXPECT_PROBLEM(409, POST("/v1/equipment", "{'id':'eq%s','kind':'burn_in_rack','slots':1}", id + 2), "which exists");
    CHECK_EQUAL(dig_number(EXPECT(200, SEND(.method = "PUT", .path = path, .body = GET("%s", path).body)), "revision"),
                1);
    CHECK_TEXT(dig_text(status_of(id), "state"), "ready");
    EXPECT(200, SEND(.method = "PUT", .path = path, .body = JSON("{'id':'%s','kind':'burn_in_rack','slots':50}", id)));
    CHECK_TEXT(dig_text(status_of(id), "state"), "uncalibrated");
    CHECK_EQUAL(dig_number(GET("%s?revision=1", path).json, "slots"), 100);
    CHECK(dig_item(GET("/v1/equipment?limit=1000").json, "items", "id", id));
}

TEST(a_start_on_unsuitable_uncalibrated_or_serviced_equipment_is_refused)
{
    const char *model = new_model();
    const char *run = planned(model, "thb", 2);
    const char *dated = FORMAT("DATED%s", model);
    const char *cases[][2] = {
        {new_equipment("'kind':'burn_in_rack','slots':9"), "it does not reach 40 C"},
        {new_equipment("'kind':'shock_machine','slots':9,'envelope':{'max_g':500}"),
         "does not run tests of the kind steady"},
        {new_equipment("'kind':'climate_chamber','slots':9,'envelope':{'min_c':0,'max_c':80}"),
         "does not reach 95 % RH"},
        {new_equipment("'kind':'climate_chamber','slots':9,'envelope':{'min_c':0,'max_c':80,'min_humidity_pct':10,'max_"
                       "humidity_pct':95}"),
         "does not power panels"},
        {new_chamber_with("'retired':true"), "is retired"},
        {new_chamber_with(
             FORMAT("'maintenance':[{'from':'%s','until':'%s','reason':'new seal'}]", at_hour(0), at_hour(20))),
         "new seal"},
        {dated, "is not calibrated at"},
    };

    EXPECT(201,
           POST("/v1/equipment",
                "{'id':'%s','kind':'burn_in_rack','slots':9,'envelope':{'min_c':20,'max_c':60,'min_humidity_pct':10,"
                "'max_humidity_pct':95},'calibrations':[{'until':'%s'},{'from':'%s','until':'%s'}]}",
                dated, at_hour(10), at_hour(11), at_hour(30)));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_PROBLEM(409, start_in(run, cases[i][0], 10), cases[i][1]);
    EXPECT_PROBLEM(422, start_in(run, "nowhere", 10), "expected an id of /v1/equipment");
    CHECK_TEXT(dig_text(GET("%s", run).json, "state"), "planned");

    EXPECT(201, start_in(run, dated, 11));
    RECORD(run, "finish", 42, "");
    CHECK_CONTAINS(dig_text(GET("%s", run).json, "warnings.0"), "12 h were earned in DATED");
    CHECK_CONTAINS(dig_text(await_item(FORMAT("/v1/alerts?kind=calibration_due&equipment=%s", dated)), "summary"),
                   "expired at 2025-01-07T06:00:00Z");
}

TEST(a_chamber_is_shared_by_one_condition_up_to_its_slots)
{
    const char *model = new_model();
    const char *chamber = new_chamber();
    const char *first = run_started_in(chamber, model, "high-temp-operation", 12);
    const char *too_many = planned(model, "high-temp-operation", 4);
    const char *damp = planned(model, "thb", 1);

    EXPECT(201, start_in(planned(model, "hot-start", 5), chamber, 1));
    EXPECT_PROBLEM(409, start_in(too_many, chamber, 2), "it is full, with 20 slots for what would be 21 panels");
    EXPECT_PROBLEM(409, start_in(damp, chamber, 2), "it is set to 50 C for run");
    RECORD(first, "failure", 3, failure_of(dig_text(GET("%s", first).json, "panels.0.serial"), "cell"));
    EXPECT(201, start_in(too_many, chamber, 3));
    CHECK_EQUAL(dig_number(status_of(chamber), "panels"), 20);
    CHECK_EQUAL(dig_count(status_of(chamber), "runs"), 3);
    CHECK_TEXT(dig_text(status_of(chamber), "condition"), "50 C");
}

TEST(history_is_entered_in_any_order_but_never_overbooks)
{
    const char *model = new_model();
    const char *bench = new_equipment("'kind':'shock_machine','slots':1,'envelope':{'max_g':500}");
    const char *later = planned(model, "shock", 5);
    const char *earlier = planned(model, "shock", 5);

    EXPECT(201, start_in(later, bench, 10));
    EXPECT_PROBLEM(409, start_in(earlier, bench, 11), "it is taken by run");
    EXPECT(201, start_in(earlier, bench, 5));
    RECORD(later, "finish", 12, "");
    EXPECT_PROBLEM(409, send_event(earlier, "finish", 11, ""), "at 2025-01-06T10:00:00Z: it is taken");
    RECORD(earlier, "finish", 10, "");
    CHECK_TEXT(dig_text(status_of(bench), "state"), "ready");
}

TEST(of_starts_that_race_for_the_last_slots_one_wins)
{
    const char *model = new_model();
    const char *chamber = new_equipment("'kind':'burn_in_rack','slots':3");
    struct message starts[6];
    int won = 0;

    for (size_t i = 0; i < COUNT_OF(starts); i++)
        starts[i] = (struct message){.method = "POST",
                                     .path = FORMAT("%s/events", planned(model, "room-temp-life", 2)),
                                     .body = JSON("{'type':'start','equipment':'%s','at':'%s'}", chamber, at_hour(0))};
    struct reply *replies = http_send_together(starts, COUNT_OF(starts));
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        won += replies[i].status == 201;
        CHECK(replies[i].status == 201 || replies[i].status == 409);
    }
    CHECK_EQUAL(won, 1);
}

TEST(a_breakdown_pauses_its_runs_which_may_go_on_elsewhere)
{
    const char *model = new_model();
    const char *broken = new_chamber();
    const char *spare = new_chamber();
    const char *run = run_started_in(broken, model, "high-temp-operation", 5);

    send_readings(broken, 0, 100, 50, NAN);
    EXPECT(200, POST(FORMAT("/v1/equipment/%s/breakdown", broken), "{'at':'%s','reason':'compressor'}", at_hour(90)));
    CHECK_TEXT(dig_text(status_of(broken), "state"), "broken");
    CHECK_TEXT(dig_text(GET("%s", run).json, "state"), "paused");
    EXPECT_PROBLEM(409, send_event(run, "resume", 110, ""), "until its repair is recorded: compressor");
    RECORD(run, "resume", 110, FORMAT("'equipment':'%s'", spare));
    send_readings(spare, 100, 280, 50, NAN);
    send_readings(broken, 100, 280, 20, NAN);
    RECORD(run, "finish", 270, "");

    const cJSON *found = GET("%s", run).json;
    CHECK_EQUAL(dig_number(found, "running_hours"), 250);
    CHECK_TEXT(dig_text(found, "result"), "passed");
    CHECK_TEXT(dig_text(found, "places.0.until"), at_hour(110));
    CHECK_TEXT(dig_text(found, "places.1.equipment"), spare);
    CHECK_TEXT(dig_text(EXPECT(200, POST(FORMAT("/v1/equipment/%s/repair", broken), "{}")), "status.state"), "ready");
    EXPECT_PROBLEM(409, POST(FORMAT("/v1/equipment/%s/repair", broken), "{}"), "was in service");
}
