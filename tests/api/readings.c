#include "support/factory.h"

static const cJSON *run_now(const char *run)
{
    return EXPECT(200, GET("%s", run));
}

static const cJSON *alerts_of(const char *equipment, const char *kind)
{
    return dig(EXPECT(200, GET("/v1/alerts?equipment=%s&kind=%s", equipment, kind)), "items");
}

TEST(excursions_and_gaps_earn_nothing_and_the_mtbf_follows)
{
    const char *model = new_model();
    const char *chamber = new_chamber();
    const char *run = run_started_in(chamber, model, "thb", 5);

    send_readings(chamber, 0, 100, 40, 95);
    send_readings(chamber, 100 + 1 / 12.0, 104 - 1 / 12.0, 40, 89); /* too dry from hour 100 to 104 */
    send_readings(chamber, 104, 200, 42, 90);                       /* on both limits */
    send_readings(chamber, 206, 255, 38, 100);
    RECORD(run, "finish", 255, "");

    const cJSON *found = run_now(run);
    CHECK_EQUAL(dig_number(found, "running_hours"), 245);
    CHECK_EQUAL(dig_number(found, "out_of_tolerance_hours"), 4);
    CHECK_EQUAL(dig_number(found, "gap_hours"), 6);
    CHECK_TEXT(dig_text(found, "result"), "incomplete");
    CHECK_TEXT(dig_text(found, "shortfalls.0"), "hours: 245 of 250.");
    const cJSON *mtbf = GET("/v1/models/%s/mtbf", model).json;
    CHECK_EQUAL(dig_number(mtbf, "unit_hours"), 5 * 245);
    CHECK_EQUAL(dig_number(dig_item(mtbf, "left_out", "reason", "out_of_tolerance"), "unit_hours"), 20);
    CHECK_EQUAL(dig_number(dig_item(mtbf, "left_out", "reason", "no_readings"), "unit_hours"), 30);
    CHECK(!dig_item(mtbf, "left_out", "reason", "paused"));
    const cJSON *excursions = alerts_of(chamber, "excursion");
    CHECK_EQUAL(cJSON_GetArraySize(excursions), 1);
    CHECK_TEXT(dig_text(excursions, "0.at"), at_hour(100));
    CHECK_TEXT(dig_text(excursions, "0.cleared_at"), at_hour(104));

    send_readings(chamber, 200, 206, 40, 95); /* the logger's own record of the gap */
    CHECK_EQUAL(dig_number(GET("/v1/models/%s/mtbf", model).json, "unit_hours"), 5 * 251);
    CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s&result=passed&equipment=%s", model, chamber).json, "items"), 1);
}

TEST(readings_sent_twice_or_in_any_order_give_the_same_exposure)
{
    enum { STEPS = 600, BATCHES = 12 };
    const char *model = new_model();
    struct dice dice = {4};

    for (int round = 0; round < 4; round++) {
        const char *chamber = new_chamber();
        const char *run = run_started_in(chamber, model, "high-temp-operation", 1);
        struct buffer batches[BATCHES];
        int good_steps = 0;
        int last_step = -100;
        bool last_was_good = false;
        for (int i = 0; i < BATCHES; i++)
            batches[i] = (struct buffer){.arena = arena};
        for (int step = 0; step <= STEPS; step += 1 + (dice_below(&dice, 8) ? 0 : (int)dice_below(&dice, 5))) {
            bool is_good = dice_below(&dice, 10) > 0;
            const char *reading = FORMAT("{'at':'%s','temperature_c':%d}", at_hour(step / 12.0), is_good ? 51 : 53);
            good_steps += is_good && last_was_good && step - last_step <= 3 ? step - last_step : 0;
            last_step = step;
            last_was_good = is_good;
            buffer_join(&batches[round % 2 ? dice_below(&dice, BATCHES)
                                           : (unsigned)(BATCHES - 1 - step * BATCHES / (STEPS + 1))],
                        ",", reading);
            if (!dice_below(&dice, 5))
                buffer_join(&batches[dice_below(&dice, BATCHES)], ",", reading);
        }
        for (int i = 0; i < BATCHES; i++) {
            EXPECT(201, POST(FORMAT("/v1/equipment/%s/readings", chamber), "{'readings':[%s]}", batches[i].bytes));
            if (i == 4 * round)
                RECORD(run, "finish", STEPS / 12.0, "");
        }
        CHECK_NEAR(dig_number(run_now(run), "running_hours"), good_steps / 12.0, 1e-12);
    }
}

TEST(a_run_that_is_entered_after_its_readings_is_judged_by_them)
{
    const char *chamber = new_chamber();

    send_readings(chamber, -10, 30, 50, NAN);
    send_readings(chamber, 30 + 1 / 12.0, 80, 25, NAN);
    CHECK_EQUAL(dig_number(send_readings(chamber, 0, 10, 50, NAN), "stored"), 0);
    const char *model = new_model();
    const char *run = new_run(model, "high-temp-operation", new_panels(model, "0A30G", 1));
    long start = RECORD(run, "start", 0, "");
    long finish = RECORD(run, "finish", 20, "");
    CHECK_CONTAINS(dig_text(run_now(run), "warnings.0"), "20 h rest on the run's events");

    RECORD(run, "reassign", 90, FORMAT("'event':%ld,'equipment':'%s','reason':'left out'", start, chamber));
    CHECK_EQUAL(dig_count(run_now(run), "warnings"), 0);
    RECORD(run, "retime", 90, FORMAT("'event':%ld,'new_at':'%s','reason':'typo'", finish, at_hour(70)));
    CHECK_EQUAL(dig_number(run_now(run), "running_hours"), 30);
    RECORD(run, "retime", 90, FORMAT("'event':%ld,'new_at':'%s','reason':'typo'", start, at_hour(-5)));
    CHECK_EQUAL(dig_number(run_now(run), "running_hours"), 35);
    CHECK_EQUAL(dig_number(run_now(run), "out_of_tolerance_hours"), 40);
}

TEST(sparse_or_missing_readings_prove_nothing)
{
    const char *model = new_model();
    const char *logged = new_chamber_with("'logged':true");
    const char *dry_logger = new_chamber();
    const char *sparse = new_chamber_with("'max_gap_minutes':4");
    const char *runs[] = {run_started_in(logged, model, "thb", 1), run_started_in(dry_logger, model, "thb", 1),
                          run_started_in(sparse, model, "thb", 1)};

    send_readings(dry_logger, 0, 10, 40, NAN);
    send_readings(sparse, 0, 10, 40, 95);
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        RECORD(runs[i], "finish", 10, "");
        CHECK_EQUAL(dig_number(run_now(runs[i]), "gap_hours"), 10);
    }
    CHECK_EQUAL(dig_number(GET("/v1/models/%s/mtbf", model).json, "unit_hours"), 0);

    const char *path = FORMAT("/v1/equipment/%s", sparse);
    cJSON *revised = cJSON_Duplicate(GET("%s", path).json, true);
    cJSON_SetNumberValue(cJSON_GetObjectItem(revised, "max_gap_minutes"), 5);
    EXPECT(200, SEND(.method = "PUT", .path = path, .body = json_print(arena, revised)));
    cJSON_Delete(revised);
    CHECK_EQUAL(dig_number(send_readings(sparse, 0, 1, 40, 95), "runs.0.running_hours"), 10);
}

TEST(a_dead_controller_gives_a_gap_and_one_alert)
{
    const char *model = new_model();
    const char *chamber = new_chamber();
    const char *readings = FORMAT("/v1/equipment/%s/readings", chamber);

    EXPECT(201, POST(readings, "{'fault':'no answer','fault_at':'%s'}", at_hour(-1)));
    const char *run = run_started_in(chamber, model, "high-temp-operation", 1);
    RECORD(run, "inspection", 2, "");
    CHECK_EQUAL(dig_number(run_now(run), "gap_hours"), 2);
    CHECK_CONTAINS(dig_text(alerts_of(chamber, "silent_chamber"), "0.summary"), "no answer");

    send_readings(chamber, 3, 4, 50, NAN);
    EXPECT(201, POST(readings, "{'fault':'dropped','fault_at':'%s'}", at_hour(3.52)));
    RECORD(run, "finish", 4, "");
    CHECK_NEAR(dig_number(run_now(run), "running_hours"), 55 / 60.0, 1e-12);
    CHECK_TEXT(dig_text(alerts_of(chamber, "silent_chamber"), "0.cleared_at"), at_hour(3));
}

TEST(the_alert_for_one_sensor_lasts_until_that_sensor_is_back)
{
    const char *chamber = new_chamber();
    const char *dry = run_started_in(chamber, new_model(), "high-temp-operation", 1);

    EXPECT(201, POST(FORMAT("/v1/equipment/%s/readings", chamber),
                     "{'fault':'input error','fault_at':'%s','fault_sensor':'humidity'}", at_hour(0.52)));
    send_readings(chamber, 0, 2, 50, NAN);
    RECORD(dry, "finish", 2, "");
    CHECK_EQUAL(dig_number(run_now(dry), "running_hours"), 2);
    const cJSON *alert = dig_item(alerts_of(chamber, "silent_chamber"), "", "summary",
                                  FORMAT("%s gives no humidity: input error", chamber));
    CHECK(cJSON_IsNull(dig(alert, "cleared_at")));

    send_readings(chamber, 3, 4, 50, 20);
    CHECK_TEXT(dig_text(dig_item(alerts_of(chamber, "silent_chamber"), "", "at", at_hour(0.52)), "cleared_at"),
               at_hour(3));
}

TEST(a_chamber_that_falls_silent_raises_an_alert_by_itself)
{
    const char *chamber = new_chamber();
    const char *run = run_started_in(chamber, new_model(), "high-temp-operation", 1);

    send_readings(chamber, 0, 2, 50, NAN);
    const cJSON *alert = await_item(FORMAT("/v1/alerts?equipment=%s&kind=silent_chamber&lasting=true", chamber));
    CHECK_TEXT(dig_text(alert, "at"), at_hour(2.25));
    RECORD(run, "pause", 3, "");
    send_readings(chamber, 5, 6, 50, NAN);
    CHECK_TEXT(dig_text(alerts_of(chamber, "silent_chamber"), "0.cleared_at"), at_hour(5));
}

static double hours_from_now(const cJSON *json, const char *path)
{
    timestamp moment;

    REQUIRE(dig_text(json, path) && timestamp_parse(dig_text(json, path), &moment));
    return timestamp_hours_between(timestamp_now(), moment);
}

TEST(the_expected_end_moves_but_a_thermometer_vouches_for_no_panel)
{
    const char *model = new_model();
    const char *chamber = new_chamber();
    const char *run = new_run(model, "high-temp-operation", new_panels(model, "0A30G", 5));
    double now = floor(hour_now() * 12) / 12;

    RECORD(run, "start", now - 50, FORMAT("'equipment':'%s'", chamber));
    CHECK_TEXT(dig_text(run_now(run), "expected_end"), at_hour(now + 200));
    send_readings(chamber, now - 50, now - 49 - 1 / 12.0, 30, NAN); /* warming up */
    send_readings(chamber, now - 49, now - 10, 50, NAN);
    CHECK_NEAR(hours_from_now(run_now(run), "expected_end"), 211, 1e-3);
    CHECK_EQUAL(cJSON_GetArraySize(alerts_of(chamber, "excursion")), 0);
    send_readings(chamber, now - 10 + 1 / 12.0, now - 4, 60, NAN);
    CHECK(cJSON_IsNull(dig(alerts_of(chamber, "excursion"), "0.cleared_at")));
    send_readings(chamber, now - 4 + 1 / 12.0, now - 3 - 1 / 12.0, 55, NAN);
    send_readings(chamber, now - 3, now, 50, NAN);

    CHECK_TEXT(dig_text(run_now(run), "expected_end"), at_hour(now + 208));
    CHECK_EQUAL(dig_number(run_now(run), "progress.0.achieved"), 42);
    CHECK_EQUAL(cJSON_GetArraySize(alerts_of(chamber, "excursion")), 1);
    CHECK_CONTAINS(dig_text(alerts_of(chamber, "excursion"), "0.summary"), "was out of tolerance for 420 min");
    CHECK_EQUAL(dig_number(GET("/v1/models/%s/mtbf", model).json, "unit_hours"), 0);
    RECORD(run, "inspection", now, "");
    CHECK_EQUAL(dig_number(GET("/v1/models/%s/mtbf", model).json, "unit_hours"), 5 * 42);
}

TEST(a_chart_is_thinned_without_losing_its_peaks)
{
    const char *chamber = new_chamber();
    const char *run = run_started_in(chamber, new_model(), "thb", 1);
    double highest = 0;
    double driest = 100;
    int gaps = 0;
    const cJSON *point;

    send_readings(chamber, 0, 700, 40, 95); /* into a second month's partition */
    send_readings(chamber, 750, 800, 40, 95);
    EXPECT(201, POST(FORMAT("/v1/equipment/%s/readings", chamber),
                     "{'readings':[{'at':'%s','temperature_c':71.5},{'at':'%s','humidity_pct':12}]}", at_hour(333.33),
                     at_hour(777.77)));
    const cJSON *chart = EXPECT(200, GET("%s/readings?points=50", run));
    cJSON_ArrayForEach (point, dig(chart, "places.0.readings")) {
        highest = fmax(highest, dig_number(point, "max_temperature_c"));
        driest = fmin(driest, dig_number(point, "min_humidity_pct"));
        gaps += cJSON_IsTrue(dig(point, "after_gap"));
    }
    CHECK(dig_count(chart, "places.0.readings") <= 50 && dig_count(chart, "places.0.readings") > 40);
    CHECK_EQUAL(dig_number(chart, "places.0.count"), 700 * 12 + 1 + 50 * 12 + 1 + 2);
    CHECK(highest == 71.5 && driest == 12 && gaps == 1);
    CHECK_EQUAL(dig_count(chart, "excursions"), 2);
    CHECK_TEXT(dig_text(chart, "gaps.0.from"), at_hour(700));
    CHECK_EQUAL(dig_count(GET("/v1/equipment/%s/readings", chamber).json, "readings"), 24 * 12 + 2);
    CHECK_CONTAINS(GET("/v1/equipment/%s/readings.csv?from=%s", chamber, at_hour(777)).body, "46:12Z,,12\r\n");
    CHECK_TEXT(shared_sql("SELECT count(*) > 0 FROM reading_2025_02 WHERE humidity_pct = 12"), "t");
}

static struct reply import_log(const char *chamber, const char *query, const char *csv)
{
    return SEND(.method = "POST", .path = FORMAT("/v1/imports/readings?equipment=%s%s", chamber, query), .body = csv);
}

TEST(a_loggers_table_is_imported_whole_and_can_be_withdrawn)
{
    static const char log[] = "Logger 7;\r\nDate;Time;Temp (°F);Humidity (%RH)\r\n"
                              "06.01.2025;08:00;104,0;95\r\n06.01.2025;08:10;107,6;94,5\r\n"
                              "06.01.2025;08:20;107,8;95\r\n06.01.2025;08:30;;\r\n";
    const char *options = "&time_zone=Asia/Taipei&date_order=day-first";
    const char *chamber = new_chamber();
    const char *run = run_started_in(chamber, new_model(), "thb", 1);

    RECORD(run, "finish", 0.5, "");
    EXPECT_PROBLEM(422,
                   import_log(chamber, "&time_zone=UTC", "time,temp\n2025-01-06 00:00,40\n2025-01-06 00:01,-999\n"),
                   "line 3");
    EXPECT_PROBLEM(422, import_log(chamber, "&time_zone=UTC", "time,temp\n2025-01-06 00:00,40\n2125-01-06 00:01,40\n"),
                   "in the future");
    EXPECT_PROBLEM(422, import_log("nowhere", options, log), "expected an id of /v1/equipment");
    CHECK_NEAR(
        dig_number(EXPECT(200, import_log(chamber, FORMAT("%s&dry_run=true", options), log)), "runs.0.running_hours"),
        1 / 6.0, 1e-12);
    CHECK_EQUAL(dig_number(run_now(run), "running_hours"), 0.5);

    const cJSON *imported = EXPECT(200, import_log(chamber, options, log));
    CHECK_EQUAL(dig_number(imported, "stored"), 3);
    CHECK_NEAR(dig_number(run_now(run), "out_of_tolerance_hours"), 1 / 6.0, 1e-12);
    CHECK_EQUAL(dig_count(GET("/v1/equipment/%s/uploads", chamber).json, "items"), 1);

    const char *withdrawal = FORMAT("/v1/uploads/%.0f/withdrawal", dig_number(imported, "upload"));
    CHECK_EQUAL(dig_number(EXPECT(200, POST(withdrawal, "{'reason':'another chamber'}")), "stored"), -3);
    CHECK_EQUAL(dig_number(run_now(run), "running_hours"), 0.5);
    EXPECT_PROBLEM(404, POST(withdrawal, "{'reason':'again'}"), "still stands");
}

TEST(a_long_export_has_every_reading_once)
{
    const char *chamber = new_chamber();
    size_t lines = 0;

    /* Three to a moment, so that a page of 10,000 would end among those of one. */
    for (int temperature_c = 20; temperature_c < 23; temperature_c++)
        send_readings(chamber, 0, 600, temperature_c, 40);
    for (const char *c = GET("/v1/equipment/%s/readings.csv", chamber).body; *c; c++)
        lines += *c == '\n';
    CHECK_EQUAL(lines, 1 + 3 * (600 * 12 + 1));
}

TEST(readings_that_two_uploads_sent_stand_until_both_are_withdrawn)
{
    const char *chamber = new_chamber();
    const char *run = run_started_in(chamber, new_model(), "thb", 1);
    double uploads[3];

    RECORD(run, "finish", 30, "");
    for (size_t i = 0; i < COUNT_OF(uploads); i++)
        uploads[i] = dig_number(send_readings(chamber, 0, 30, 25, 40), "upload");
    CHECK_CONTAINS(GET("/v1/equipment/%s/readings.csv", chamber).body, at_hour(0));
    for (size_t i = 0; i < COUNT_OF(uploads); i++) {
        CHECK_EQUAL(dig_number(run_now(run), "out_of_tolerance_hours"), 30);
        EXPECT(200, POST(FORMAT("/v1/uploads/%.0f/withdrawal", uploads[i]), "{'reason':'twice'}"));
    }
    CHECK_EQUAL(dig_number(run_now(run), "out_of_tolerance_hours"), 0);
}

TEST(fahrenheit_is_converted_or_refused_however_it_is_spelled)
{
    static const char *const logs[] = {
        "time,Temp °F\n2025-01-06T00:00Z,50",
        "time,temperature_f\n2025-01-06T00:00Z,50",
        "time,Temp degF\n2025-01-06T00:00Z,50 °F",
        "time,Temp (℉)\n2025-01-06T00:00Z,50",
        "time,Temp ℉\n2025-01-06T00:00Z,50",
        "time,Temp\n,°F\n2025-01-06T00:00Z,50",
        "#,\"Date Time, GMT+08:00\",\"Temp, °F (LGR S/N: 7, SEN S/N: 7)\"\n1,2025-01-06 08:00,50",
    };
    static const char *const contradictions[] = {
        "time,Temp\n2025-01-06T00:00Z,50 °F", "time,Temp\n2025-01-06T00:00Z,50 ℉",
        "time,Temp F\n2025-01-06T00:00Z,50 C", "time,Temp (C)\n,°F\n2025-01-06T00:00Z,50"};

    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        const char *chamber = new_chamber();
        EXPECT(200, import_log(chamber, "", logs[i]));
        CHECK_CONTAINS(GET("/v1/equipment/%s/readings.csv", chamber).body, "2025-01-06T00:00:00Z,10,");
    }
    for (size_t i = 0; i < COUNT_OF(contradictions); i++)
        EXPECT_PROBLEM(422, import_log(new_chamber(), "", contradictions[i]), "line 2");
}

TEST(a_bad_reading_refuses_its_whole_batch)
{
    const char *chamber = new_chamber();
    const char *path = FORMAT("/v1/equipment/%s/readings", chamber);
    const char *good = FORMAT("{'at':'%s','temperature_c':40}", at_hour(0));

    EXPECT_PROBLEM(422, POST(path, "{'readings':[%s,{'at':'%s'}]}", good, at_hour(1)),
                   "readings[1].temperature_c is missing");
    EXPECT_PROBLEM(422, POST(path, "{'readings':[%s,{'at':'2099-01-01T00:00:00Z','temperature_c':1}]}", good),
                   "readings[1].at");
    EXPECT_PROBLEM(422, POST(path, "{'readings':[]}"), "at least one");
    EXPECT_PROBLEM(404, POST("/v1/equipment/nowhere/readings", "{'readings':[%s]}", good), "there is no equipment");
    CHECK_EQUAL(dig_number(GET("%s", path).json, "count"), 0);
}

TEST(readings_that_race_each_other_and_the_finish_are_all_counted)
{
    enum { HOURS = 10 };
    const char *model = new_model();
    const char *chamber = new_chamber();
    const char *run = new_run(model, "high-temp-operation", new_panels(model, "0A30G", 1));
    const double start = -4000; /* in a month that has no partition yet */
    struct message messages[HOURS + 1];

    RECORD(run, "start", start, FORMAT("'equipment':'%s'", chamber));
    for (int hour = 0; hour < HOURS; hour++) {
        struct buffer readings = {.arena = arena};
        for (int step = hour ? 1 : 0; step <= 6; step++)
            buffer_join(&readings, ",", FORMAT("{'at':'%s','temperature_c':50}", at_hour(start + hour + step / 6.0)));
        messages[hour] = (struct message){.method = "POST",
                                          .path = FORMAT("/v1/equipment/%s/readings", chamber),
                                          .body = JSON("{'readings':[%s]}", readings.bytes)};
    }
    messages[HOURS] = (struct message){.method = "POST",
                                       .path = FORMAT("%s/events", run),
                                       .body = JSON("{'type':'finish','at':'%s'}", at_hour(start + HOURS))};
    struct reply *replies = http_send_together(messages, COUNT_OF(messages));
    for (size_t i = 0; i < COUNT_OF(messages); i++)
        EXPECT(201, replies[i]);
    CHECK_EQUAL(dig_number(run_now(run), "running_hours"), HOURS);
}
