#include "support/line.h"

#define TWO_STEPS "[{'step':'b'},{'step':'a'}]"
#define EVERY_DAY "'days':['mon','tue','wed','thu','fri','sat','sun']"
#define FIGURE(...) EXPECT(200, GET("/v1/figures/" __VA_ARGS__))
#define IS_NULL(json, path) cJSON_IsNull(dig((json), (path)))

static const char *panel_from_2024(const char *model, const char *control_code)
{
    static unsigned count;
    const char *serial = FORMAT("FIGURE%06u", ++count);

    EXPECT(201, POST("/v1/panels", "{'serial':'%s','model':'%s','control_code':'%s','at':'2024-01-01T00:00:00Z'}",
                     serial, model, control_code));
    return serial;
}

static void repair(const char *serial)
{
    EXPECT(201, POST("/v1/repairs", "{'serial':'%s','action':'cleaned'}", serial));
}

TEST(yield_defects_and_wip_count_what_happened)
{
    const char *model = new_model_with_route(TWO_STEPS);
    const char **serials = new_panels(model, "0A30G", 5).items;
    const char *forgotten = panel_from_2024(model, "0B30G");
    struct test_station station = new_station("'b'", "");
    const cJSON *found = FIGURE("yield?model=%s", model);

    CHECK(IS_NULL(found, "rolled_yield_pct") && IS_NULL(found, "items.1.final_yield_pct"));
    STEP(forgotten, "b", "'at':'2024-02-01T00:00:00Z'");
    CHECK_TEXT(STEP(serials[0], "b", "'values':{'weight_g':null}"), "invalid");
    STEP(serials[0], "b", "");
    STEP(serials[0], "a", "");
    for (int i = 0; i < 2; i++) {
        STEP(serials[1], "b", "'defect':'mura'");
        repair(serials[1]);
    }
    STEP(serials[1], "b", "");
    STEP(serials[1], "a", "'defect':'broken-glass'");
    STEP(serials[2], "b", "'defect':'mura'");
    for (int i = 2; i < 4; i++)
        EXPECT(201, POST("/v1/waivers", "{'serial':'%s','step':'b','reason':'agreed'}", serials[i]));
    EXPECT(201, POST_AS(station, "/v1/steps", "{'serial':'%s'}", serials[4]));
    EXPECT(201, POST("/v1/holds", "{'serials':['%s'],'reason':'dropped'}", serials[4]));

    CHECK_EQUAL(dig_number(FIGURE("yield?model=%s", model), "rolled_yield_pct"), 25);
    const char *table = GET("/v1/figures/yield?model=%s&format=csv", model).body;
    CHECK_CONTAINS(table, ",b,4,2,3,50,75,25\r\n");
    CHECK_CONTAINS(table, ",a,2,1,1,50,50,25\r\n");
    found = FIGURE("yield?model=%s&by=station", model);
    CHECK_EQUAL(dig_number(dig_item(found, "items", "group", station.id), "rolled_yield_pct"), 100);
    found = FIGURE("yield?model=%s&by=day&from=2024-01-31&until=2024-02-01", model);
    CHECK(IS_NULL(found, "items.0.first_pass_yield_pct"));
    CHECK_EQUAL(dig_number(found, "items.2.first_pass_yield_pct"), 100);

    CHECK_CONTAINS(GET("/v1/figures/defects?model=%s&format=csv", model).body,
                   "mura,3,2,75,75\r\nbroken-glass,1,1,25,100\r\n");
    CHECK_EQUAL(dig_number(FIGURE("defects?model=%s&step=a", model), "failures"), 1);

    found = FIGURE("throughput?model=%s&control_code=0a30g", model);
    CHECK_EQUAL(dig_count(found, "items"), 30);
    CHECK_EQUAL(dig_number(found, "started"), 5);
    CHECK_EQUAL(dig_number(found, "finished"), 1);
    CHECK_EQUAL(dig_number(found, "scrapped"), 1);

    CHECK_CONTAINS(GET("/v1/figures/wip?model=%s&format=csv", model).body, ",in_work,a,4,1,2024-02-01T00:00:00Z,");
    CHECK_EQUAL(dig_number(FIGURE("wip?model=%s", model), "panels"), 5);
    CHECK_EQUAL(dig_number(FIGURE("wip?station=%s", station.id), "panels"), 1);
}

TEST(periods_follow_the_local_clock_through_its_changes)
{
    static const char *const times[] = {"2024-10-26T21:00:00Z", "2024-10-27T00:30:00Z", "2024-10-27T01:30:00Z",
                                        "2024-10-27T05:00:00Z", "2024-10-27T15:00:00Z"};

    use_own_server();
    const char *model = new_model_with_route("[{'step':'a'}]");
    EXPECT_PROBLEM(422, GET("/v1/figures/throughput?by=shift"), "no line_shifts");
    EXPECT(200, PUT("/v1/calendar",
                    "{'time_zone':'Europe/Berlin','line_shifts':[{'name':'early'," EVERY_DAY
                    ",'start':'06:00','end':'14:00'},{'name':'night'," EVERY_DAY ",'start':'22:00','end':'06:00'}]}"));
    for (size_t i = 0; i < COUNT_OF(times); i++)
        STEP(panel_from_2024(model, "0A30G"), "a", FORMAT("'at':'%s'", times[i]));

    const cJSON *found = FIGURE("throughput?by=hour&from=2024-10-27&until=2024-10-27");
    CHECK_EQUAL(dig_count(found, "items"), 25);
    CHECK_EQUAL(dig_number(dig_item(found, "items", "period", "2024-10-27T02:00+02:00"), "finished"), 1);
    CHECK_EQUAL(dig_number(dig_item(found, "items", "period", "2024-10-27T02:00+01:00"), "finished"), 1);
    CHECK_EQUAL(dig_count(FIGURE("throughput?by=hour&from=2024-03-31&until=2024-03-31"), "items"), 23);
    CHECK_CONTAINS(GET("/v1/figures/throughput?by=shift&from=2024-10-26&until=2024-10-27&format=csv").body,
                   "scrapped\r\n2024-10-26 early,2024-10-26T04:00:00Z,2024-10-26T12:00:00Z,0,0,0\r\n"
                   "2024-10-26 night,2024-10-26T20:00:00Z,2024-10-27T05:00:00Z,3,3,0\r\n"
                   "2024-10-27 early,2024-10-27T05:00:00Z,2024-10-27T13:00:00Z,1,1,0\r\n"
                   ",2024-10-27T13:00:00Z,2024-10-27T21:00:00Z,1,1,0\r\n");
    found = FIGURE("throughput?shift=Night&until=2024-10-26");
    CHECK_EQUAL(dig_number(found, "items.29.finished"), 3);
    CHECK_TEXT(dig_text(found, "window.until"), "2024-10-27T05:00:00Z");
    found = FIGURE("throughput?by=week&from=2024-10-27T01:30:00Z&until=2024-10-28");
    CHECK_EQUAL(dig_number(dig_item(found, "items", "period", "2024-10-21"), "started"), 3);
    CHECK_TEXT(dig_text(found, "items.1.from"), "2024-10-27T23:00:00Z");
    CHECK_EQUAL(dig_number(FIGURE("yield?by=shift&from=2024-10-26&until=2024-10-26"), "items.1.panels"), 3);
    EXPECT_PROBLEM(422, GET("/v1/figures/wip?shift=late"), "expected one of early, night");

    EXPECT(200, PUT("/v1/calendar", "{'time_zone':'America/Santiago'}"));
    CHECK_TEXT(dig_text(FIGURE("defects?from=2024-09-08"), "window.from"), "2024-09-08T04:00:00Z");
}

TEST(capability_and_charts_use_first_tries)
{
    static const double volts[] = {3.30, 3.32, 3.28, 3.31, 3.29, 3.33, 3.70};
    const char *model = new_model_with_route(TWO_STEPS);
    const char **serials = new_panels(model, "0A30G", COUNT_OF(volts)).items;
    const char *of = FORMAT("model=%s&quantity=supply_voltage_v", model);

    CHECK_TEXT(dig_text(FIGURE("capability?%s", of), "items.0.reason"), "there are no values");
    CHECK_CONTAINS(dig_text(FIGURE("control-chart?%s", of), "reason"), "fewer than two");
    for (size_t i = 0; i < COUNT_OF(volts); i++)
        STEP(serials[i], "b",
             FORMAT("'values':{'supply_voltage_v':%g,'weight_g':%zu,'flat':0.1,'wild':%zue28}", volts[i], 500 + i, i));
    repair(serials[6]);
    STEP(serials[6], "b", "'values':{'supply_voltage_v':3.3}");

    /* By hand: the limits are 3.0 and 3.6, the sum 23.53, and the moving ranges add up to 0.52. */
    const cJSON *found = FIGURE("capability?%s", of);
    CHECK_NEAR(dig_number(found, "items.0.cp"), 0.1 * 1.128 * 6 / 0.52, 1e-9);
    CHECK_NEAR(dig_number(found, "items.0.cpk"), (3.6 - 23.53 / 7) * 1.128 * 2 / 0.52, 1e-9);
    CHECK_NEAR(dig_number(found, "items.0.sigma_overall"), 0.1502696, 1e-6);
    CHECK_EQUAL(dig_number(found, "histogram.0.count"), 6);
    CHECK_CONTAINS(GET("/v1/figures/capability?%s&format=csv&table=histogram", of).body, ",3.7,1\r\n");
    CHECK_NEAR(dig_number(FIGURE("capability?%s&subgroup_size=3", of), "items.0.sigma_within"), 0.04 / 1.693, 1e-9);
    CHECK_EQUAL(dig_number(FIGURE("capability?%s&tries=all", of), "items.0.n"), 8);
    found = FIGURE("capability?model=%s&quantity=weight_g", model);
    CHECK(IS_NULL(found, "items.0.cp") && dig_number(found, "items.0.cpk") > 0);
    CHECK_EQUAL(dig_count(FIGURE("capability?model=%s&quantity=flat", model), "histogram"), 1);
    CHECK_CONTAINS(dig_text(FIGURE("capability?model=%s&quantity=wild", model), "items.0.reason"), "no minimum");
    CHECK_CONTAINS(dig_text(FIGURE("capability?model=B154SW01-VB&quantity=white_x"), "items.0.reason"), "TBD");
    CHECK_EQUAL(dig_count(FIGURE("capability?model=%s", model), "items"), 4);

    found = FIGURE("control-chart?%s&baseline=6&points=2", of);
    CHECK_NEAR(dig_number(found, "ucl"), 3.305 + 3 * 0.03 / 1.128, 1e-9);
    CHECK(cJSON_IsTrue(dig(found, "has_earlier_values")));
    CHECK_TEXT(dig_text(found, "items.1.serials.0"), serials[6]);
    CHECK_CONTAINS(GET("/v1/figures/control-chart?%s&baseline=6&format=csv", of).body,
                   FORMAT("%s,beyond_limits range_beyond_limits\r\n", serials[6]));
    found = FIGURE("control-chart?%s&subgroup_size=3", of);
    CHECK_EQUAL(dig_count(found, "items"), 2);
    CHECK_NEAR(dig_number(found, "items.1.value"), 3.31, 1e-9);
}

TEST(a_figure_says_what_is_wrong_with_its_query)
{
    static const char *const cases[][2] = {
        {"yield?from=2025-02-30", "expected a date"},
        {"yield?until=1975-01-01", "expected a year"},
        {"yield?from=2025-02-02&until=2025-02-01", "after from"},
        {"yield?from=1990-01-01", "at most 3660 days"},
        {"yield?station=nowhere", "/v1/stations"},
        {"throughput?by=hour&from=2024-01-01&until=2024-12-31", "8784 periods"},
        {"capability", "model is missing"},
        {"capability?model=B154SW01-V1&quantity=wieght_g", "wieght_g"},
        {"control-chart?model=B154SW01-V1", "quantity is missing"},
        {"control-chart?baseline=1", "from 2 to 1000"},
        {"control-chart?subgroup_size=26", "1 to 25"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_PROBLEM(422, GET("/v1/figures/%s", cases[i][0]), cases[i][1]);
}
