/* Plans cover the whole lab, so each test here has a server of its own. */
#include "support/factory.h"

#include "common/time_zone.h"

#define OFFICE_HOURS                                                                                                   \
    "{'time_zone':'Europe/"                                                                                            \
    "Berlin','lab_shifts':[{'days':['mon','tue','wed','thu','fri'],'start':'08:00','end':'17:00'}]}"

static timestamp time_at(const cJSON *json, const char *path)
{
    timestamp moment = NO_TIME;

    REQUIRE(dig_text(json, path) && timestamp_parse(dig_text(json, path), &moment));
    return moment;
}

static const cJSON *propose(const char *fields)
{
    return EXPECT(201, POST("/v1/plans", "{'seconds':0.05%s%s}", *fields ? "," : "", fields));
}

static struct reply commit(const cJSON *plan)
{
    return SEND(.method = "POST", .path = FORMAT("/v1/plans/%.0f/commit", dig_number(plan, "id")));
}

static const cJSON *booking_of(const cJSON *plan, const char *test)
{
    const cJSON *booking = dig_item(plan, "bookings", "test", test);

    REQUIRE(booking);
    return booking;
}

static const char *run_of(const cJSON *plan, const char *test)
{
    return FORMAT("/v1/runs/%.0f", dig_number(booking_of(plan, test), "run"));
}

static const cJSON *ask_for(const char *model, const char *fields)
{
    return EXPECT(201, POST("/v1/requests", "{'model':'%s',%s}", model, fields));
}

static const cJSON *schedule(void)
{
    return EXPECT(200, GET("/v1/schedule"));
}

static void check_in_office_hours(timestamp moment)
{
    struct local_time local = time_zone_to_local(time_zone_open(arena, "Europe/Berlin", &problem), moment);
    int minute = local.hour * 60 + local.minute;

    CHECK_THAT(local.weekday <= 5 && minute >= 8 * 60 && minute <= 17 * 60, "%s", timestamp_text(moment).text);
}

TEST(a_whole_qualification_is_planned_in_staffed_hours_and_exported)
{
    use_own_server();
    EXPECT_PROBLEM(422, PUT("/v1/calendar", "{'time_zone':'Mars/Olympus'}"), "time_zone");
    EXPECT(200, PUT("/v1/calendar", OFFICE_HOURS));
    CHECK_TEXT(dig_text(GET("/v1/calendar").json, "lab_shifts.0.end"), "17:00");
    new_chamber_with("'changeover_minutes':60");
    new_chamber_with("'changeover_minutes':60");
    new_equipment("'kind':'power_cycling_rack','slots':20");
    new_equipment("'kind':'burn_in_rack','slots':100");
    const char *shaker =
        new_equipment("'kind':'shaker','slots':2,'envelope':{'max_g':9,'min_frequency_hz':5,'max_frequency_hz':900}");
    new_equipment("'kind':'shock_machine','slots':1,'envelope':{'max_g':300}");
    new_equipment("'kind':'esd_bench','slots':1,'envelope':{'max_contact_kv':10,'max_air_kv':20}");
    new_equipment("'kind':'thermal_shock_chamber','slots':9,'envelope':{'min_c':-10,'max_c':90}");

    const cJSON *request = ask_for("B154SW01-V1", "'sequences':[{'tests':['vibration','shock'],'recovery_hours':30}]");
    CHECK_TEXT(dig_text(request, "state"), "unplaceable");
    CHECK_TEXT(dig_text(request, "reason"), "thermal-shock: no thermal shock chamber reaches -20 C");
    CHECK_TEXT(dig_text(booking_of(schedule(), "thb"), "status"), "unplanned");

    const cJSON *plan = propose("'commit':true");
    const cJSON *booking;
    CHECK_EQUAL(dig_number(plan, "unplaceable_runs"), 1);
    CHECK_TEXT(dig_text(booking_of(plan, "thermal-shock"), "reason"), "no thermal shock chamber reaches -20 C");
    cJSON_ArrayForEach (booking, dig(plan, "bookings")) {
        if (booking == booking_of(plan, "thermal-shock"))
            continue;
        check_in_office_hours(time_at(booking, "start"));
        check_in_office_hours(time_at(booking, "end"));
    }
    booking = booking_of(plan, "vibration"); /* three loads of 90 minutes, and 15 to handle each */
    CHECK_EQUAL(timestamp_hours_between(time_at(booking, "start"), time_at(booking, "end")), 5.25);
    CHECK(timestamp_hours_between(time_at(booking, "end"), time_at(booking_of(plan, "shock"), "start")) >= 30);
    CHECK_EQUAL(dig_count(schedule(), "replan_because"), 0);
    CHECK_EQUAL(dig_count(propose(""), "moves"), 0);

    CHECK_CONTAINS(GET("/v1/schedule.csv").body,
                   FORMAT(",vibration,1,5,1,planned,%s,%s,", shaker, dig_text(booking, "start")));
    const char *calendar = GET("/v1/schedule.ics?equipment=%s", shaker).body;
    CHECK_CONTAINS(calendar, FORMAT("\r\nSUMMARY:%s: vibration\\, B154SW01-V1 (run 1)\r\n", shaker));
    CHECK(!strstr(calendar, "shock"));
}

TEST(a_late_run_says_why_and_a_what_if_changes_nothing)
{
    use_own_server();
    const char *chamber = new_chamber();
    const char *due = at_hour(hour_now() + 300);

    ask_for("B154SW01-V1", FORMAT("'tests':['thb'],'due':'%s'", due));
    ask_for("B154SW01-V1", FORMAT("'tests':['low-temp-operation'],'due':'%s','priority':5", due));
    ask_for("B154SW01-V1", FORMAT("'tests':['room-temp-life'],'due':'%s','sample_size':5", due));
    const cJSON *plan = propose("");
    CHECK_TEXT(dig_text(booking_of(plan, "low-temp-operation"), "status"), "on_time");
    CHECK_CONTAINS(dig_text(booking_of(plan, "thb"), "reason"), "taken by run 2 (low-temp-operation)");
    CHECK_CONTAINS(dig_text(booking_of(plan, "room-temp-life"), "reason"), "it takes 2,000 h");
    CHECK(cJSON_IsNull(dig(schedule(), "plan")));

    const cJSON *rival = propose("");
    CHECK_TEXT(dig_text(EXPECT(200, commit(plan)), "state"), "in_force");
    EXPECT_PROBLEM(409, commit(plan), "was committed already");
    EXPECT_PROBLEM(409, commit(rival), "before the plan that is now in force");

    const cJSON *supposed =
        propose("'what_if':{'equipment':[{'id':'NEW','kind':'climate_chamber','slots':5,"
                "'calibrations':[{'until':'2099-01-01T00:00:00Z'}],'envelope':{'min_c':30,'max_c':60,"
                "'min_humidity_pct':20,'max_humidity_pct':95,'powers_panels':true}}]}");
    CHECK_TEXT(dig_text(booking_of(supposed, "thb"), "status"), "on_time");
    CHECK_TEXT(dig_text(dig_item(supposed, "moves", "test", "thb"), "from_equipment"), chamber);
    CHECK_TEXT(dig_text(dig_item(supposed, "moves", "test", "thb"), "to_equipment"), "NEW");
    EXPECT_PROBLEM(409, commit(supposed), "only supposes");
    EXPECT(404, GET("/v1/equipment/NEW"));
    CHECK_TEXT(dig_text(booking_of(schedule(), "thb"), "status"), "late");
    EXPECT_PROBLEM(422, POST("/v1/plans", "{'what_if':{'outages':[{'equipment':'X'}]}}"),
                   "what_if.outages[0].equipment");

    const char *pin = FORMAT("%s/pin", run_of(plan, "thb"));
    const char *start = at_hour(floor(hour_now()) + 5000);
    const cJSON *unaware = propose("");
    EXPECT(200, PUT(pin, "{'start':'%s'}", start));
    CHECK_CONTAINS(dig_text(schedule(), "replan_because.0"), "(thb) was changed since");
    EXPECT_PROBLEM(409, commit(unaware), "the lab has changed");
    plan = propose("'commit':true");
    CHECK_TEXT(dig_text(booking_of(plan, "thb"), "start"), start);
    CHECK_TEXT(dig_text(booking_of(plan, "thb"), "reason"), "its pin makes it late");
    EXPECT(200, DELETE("%s", pin));
    CHECK(strcmp(dig_text(booking_of(propose(""), "thb"), "start"), start) < 0);
}

TEST(running_work_stays_is_joined_and_moves_only_after_a_breakdown)
{
    use_own_server();
    const char *model = new_model();
    const char *first = new_chamber();
    const char *running = new_run(model, "high-temp-operation", new_panels(model, "0A30G", 5));
    double began = floor(hour_now()) - 50;

    RECORD(running, "start", began, FORMAT("'equipment':'%s'", first));
    ask_for(model, "'tests':['hot-start','thb']");
    const cJSON *plan = propose("'commit':true");
    CHECK_TEXT(dig_text(booking_of(plan, "high-temp-operation"), "start"), at_hour(began));
    CHECK_TEXT(dig_text(booking_of(plan, "high-temp-operation"), "end"), at_hour(began + 250));
    CHECK(strcmp(dig_text(booking_of(plan, "hot-start"), "end"), at_hour(began + 250)) < 0);
    CHECK(strcmp(dig_text(booking_of(plan, "thb"), "start"), at_hour(began + 250)) >= 0);
    EXPECT_PROBLEM(409, PUT(FORMAT("%s/pin", running), "{'equipment':'%s'}", first), "never moved");

    const char *joiner = run_of(plan, "hot-start");
    EXPECT(200, PUT(FORMAT("%s/panels", joiner), "{'panels':%s}", quoted_list(new_panels(model, "0A30G", 5))));
    EXPECT_PROBLEM(422, POST(FORMAT("%s/events", joiner), "{'type':'start'}"), FORMAT("by the plan is %s", first));

    const char *second = new_chamber();
    EXPECT(200,
           POST(FORMAT("/v1/equipment/%s/breakdown", first), "{'at':'%s','reason':'heater'}", at_hour(began + 50)));
    CHECK_EQUAL(dig_count(schedule(), "replan_because"), 3);
    plan = propose("'commit':true");
    const cJSON *moved = booking_of(plan, "high-temp-operation");
    CHECK_EQUAL(dig_count(plan, "moves"), 3);
    CHECK_TEXT(dig_text(moved, "equipment"), second);
    CHECK(timestamp_hours_between(time_at(moved, "start"), time_at(moved, "end")) >= 200);
    CHECK_EQUAL(dig_count(schedule(), "replan_because"), 0);
}

TEST(a_chamber_dries_out_after_a_damp_run_however_often_it_is_replanned)
{
    use_own_server();
    const char *model = new_model();
    const char *chamber = new_chamber_with("'changeover_minutes':30,'ramp_c_per_minute':1,'dry_out_minutes':600");
    const char *damp = run_started_in(chamber, model, "thb", 5);
    timestamp ended_at = time_at(EXPECT(201, POST(FORMAT("%s/events", damp), "{'type':'finish'}")), "at");

    ask_for(model, FORMAT("'tests':['low-temp-storage'],'due':'%s'", at_hour(hour_now() + 100)));
    timestamp start = time_at(booking_of(propose("'commit':true"), "low-temp-storage"), "start");
    CHECK(start - ended_at >= (30 + 60 + 600) * MICROSECONDS_PER_MINUTE);
    CHECK(start - ended_at < 12 * MICROSECONDS_PER_HOUR);

    /* As if the plan were two hours old, and the changeover under way. */
    CHECK_TEXT(shared_sql("UPDATE booking SET starts_at = starts_at - interval '2 h'; "
                          "UPDATE run_place SET ended_at = ended_at - interval '2 h'"),
               "");
    CHECK_EQUAL(time_at(booking_of(propose(""), "low-temp-storage"), "start"), start - 2 * MICROSECONDS_PER_HOUR);
    CHECK_CONTAINS(dig_text(ask_for(model, "'tests':['thb'],'planned_hours':30000"), "reason"), "three years");
}

TEST(searches_hold_no_database_connection_and_a_fifth_is_put_off)
{
    const struct server *server = use_own_server();
    const char *body = scratch_file("body", "{\"seconds\":3}", 13);
    const char *output = scratch_file("output", "", 0);
    pid_t searches[5];
    int refused = 0;

    new_chamber();
    new_chamber();
    ask_for("B154SW01-V1", "'priority':1");
    for (size_t i = 0; i < COUNT_OF(searches); i++)
        searches[i] = process_start(ARGUMENTS("curl", "--fail-with-body", "--silent", "--noproxy", "*", "--json", "@-",
                                              "--header", FORMAT("Authorization: Bearer %s", server->token),
                                              FORMAT("%s/v1/plans", server->url)),
                                    body, output, output);
    for (int tries = 0; tries < 600 && !strstr(read_text(output), "4 searches are under way"); tries++)
        sleep_seconds(0.05);
    sleep_seconds(1);
    CHECK_TEXT(sql(server_conninfo(server, "postgres"),
                   "SELECT count(*) FROM pg_stat_activity WHERE state = "
                   "'idle in transaction' AND state_change < now() - interval '0.9 s'"),
               "0");
    ask_for("B154SW01-V1", "'tests':['thb']");
    for (size_t i = 0; i < COUNT_OF(searches); i++)
        refused += process_wait(searches[i]) != 0;
    CHECK_EQUAL(refused, 1);
}
