#include "support/edids.h"
#include "support/line.h"

#include <libpq-fe.h>

#define TWO_STEPS "[{'step':'a'},{'step':'b'}]"

static const char *place(const char *scope)
{
    return FORMAT("/v1/holds/%.0f", dig_number(EXPECT(201, POST("/v1/holds", "{%s,'reason':'suspect'}", scope)), "id"));
}

static double reach(const char *scope)
{
    return dig_number(EXPECT(200, POST("/v1/hold-previews", "{%s}", scope)), "panels");
}

static struct reply fit(const char *serial, const char *components)
{
    return POST("/v1/components", "{'serial':'%s','components':[%s]}", serial, components);
}

TEST(components_and_aliases_are_found_in_both_directions)
{
    const char *model = new_model_with_route("[{'step':'a','components':['cell','inverter']}]");
    text_list panels = new_panels(model, "0A30G", 2);
    const char *first = panels.items[0];

    CHECK_CONTAINS(dig_text(send_step(first, "a", "'components':[{'kind':'cell','lot':'cell-g1'}]").json, "summary"),
                   "no inverter is on record");
    CHECK_TEXT(
        STEP(first, "a", "'components':[{'kind':'inverter','lot':'INV-G1','serial':'G001'}],'aliases':['ct-g-1']"),
        "passed");
    EXPECT_PROBLEM(409, fit(panels.items[1], "{'kind':'inverter','serial':'g001'}"), FORMAT("on record in %s", first));
    EXPECT(201, fit(first, "{'kind':'inverter','lot':'INV-G2','serial':'G002'},{'kind':'cell','lot':'CELL-G1'}"));
    EXPECT(201, fit(panels.items[1], "{'kind':'inverter','lot':'INV-G1','serial':'G001'}"));

    const cJSON *went = GET("/v1/components?lot=inv-g1").json;
    CHECK_TEXT(dig_text(went, "items.0.panel"), first);
    CHECK(dig_text(went, "items.0.removed_at") && !dig_text(went, "items.1.removed_at"));
    CHECK_EQUAL(dig_count(panel_now("CT-G-1"), "parts"), 3);
    EXPECT_PROBLEM(409, POST("/v1/components", "{'serial':'%s','aliases':['CT-G-1']}", panels.items[1]), "already");
    EXPECT_PROBLEM(409, POST("/v1/components", "{'serial':'%s','aliases':['%s']}", panels.items[1], first), "already");
    EXPECT(201, POST("/v1/components", "{'serial':'%s','aliases':['ALIASG2']}", first));
    EXPECT(409, POST("/v1/panels", "{'serial':'ALIASG2','model':'%s','control_code':'0A30G'}", model));
    EXPECT(200, POST("/v1/aliases/ct-g-1/removal", "{'reason':'wrong label'}"));
    EXPECT(404, GET("/v1/panels/CT-G-1"));
}

TEST(a_hold_catches_later_panels_too_until_it_is_released)
{
    const char *model = new_model_with_route(TWO_STEPS);
    text_list panels = new_panels(model, "0A30G", 3);
    const char *bad_lot = "'components':[{'kind':'backlight','lot':'BL-H1'}]";

    STEP(panels.items[0], "a", bad_lot);
    CHECK_EQUAL(dig_number(POST("/v1/hold-previews", "{'lot':'bl-h1'}").json, "in_work"), 1);
    CHECK_EQUAL(reach("'lot':'BL-H1','component':'cell'"), 0);
    const char *hold = place("'lot':'bl-h1'");
    STEP(panels.items[1], "a", bad_lot);
    STEP(panels.items[2], "a", "");
    EXPECT_PROBLEM(409, send_step(panels.items[0], "b", ""), "suspect");
    EXPECT_PROBLEM(409, send_step(panels.items[1], "b", ""), "is on hold");
    EXPECT_PROBLEM(409, POST("/v1/waivers", "{'serial':'%s','step':'b','reason':'r'}", panels.items[1]), "is on hold");
    CHECK_TEXT(STEP(panels.items[2], "b", ""), "passed");
    CHECK_EQUAL(dig_count(GET("%s/panels", hold).json, "items"), 2);
    started_run(model, "thb", (text_list){panels.items + 1, 1});

    EXPECT(403, SEND(.method = "POST", .path = FORMAT("%s/release", hold), .token = new_token("station"),
                     .body = JSON("{'reason':'r'}")));
    EXPECT_PROBLEM(422, POST(FORMAT("%s/release", hold), "{'reason':'r','serials':[]}"), "serials");
    CHECK_EQUAL(dig_number(EXPECT(200, POST(FORMAT("%s/release", hold), "{'reason':'retested','serials':['%s']}",
                                            panels.items[0])),
                           "panels"),
                1);
    CHECK_TEXT(STEP(panels.items[0], "b", ""), "passed");
    CHECK_TEXT(STEP(panels.items[1], "b", "'defect':'mura'"), "failed");
    EXPECT_PROBLEM(409, POST("/v1/repairs", "{'serial':'%s','action':'x'}", panels.items[1]), "is on hold");
    CHECK_TEXT(dig_text(EXPECT(200, POST(FORMAT("%s/release", hold), "{'reason':'the lot is good'}")), "state"),
               "released");
    EXPECT(201, POST("/v1/repairs", "{'serial':'%s','action':'x'}", panels.items[1]));
}

TEST(a_hold_goes_by_control_code_edid_version_station_or_time)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0H30G", 3);
    struct test_station station = new_station("'assembly'", "");
    const char *of_model = FORMAT("'model':'%s'", model);

    new_panels(model, "1H30G", 1);
    for (int i = 0; i < 2; i++)
        EXPECT(201, POST_AS(station, "/v1/steps", "{'serial':'%s','at':'%s'}", panels.items[i], at_hour(i * 10)));
    released_golden(model, sealed(sample_edid(1)), "");
    EXPECT(201, POST("/v1/edid/attempts", "{'serial':'%s','after':'%s'}", panels.items[2],
                     edid_to_hex(arena, sealed(sample_edid(1)))));

    CHECK_EQUAL(reach(FORMAT("%s,'control_code':'0hxxg'", of_model)), 3);
    CHECK_EQUAL(reach(FORMAT("%s,'edid_version':1", of_model)), 1);
    CHECK_EQUAL(reach(FORMAT("'station':'%s'", station.id)), 2);
    CHECK_EQUAL(reach(FORMAT("'station':'%s','from':'%s'", station.id, at_hour(5))), 1);
    CHECK_EQUAL(reach(FORMAT("%s,'until':'%s'", of_model, at_hour(5))), 1);
    CHECK_EQUAL(reach(FORMAT("%s,'from':'%s'", of_model, at_hour(20))), 4);
    CHECK_EQUAL(reach(FORMAT("'serials':%s", quoted_list(panels))), 3);
    EXPECT_PROBLEM(422, POST("/v1/hold-previews", "{}"), "is missing");
    EXPECT_PROBLEM(422, POST("/v1/hold-previews", "{'station':'nowhere'}"), "expected an id");
    EXPECT_PROBLEM(422, POST("/v1/hold-previews", "{%s,'edid_version':2}", of_model), "no such version");
}

TEST(a_failed_run_proposes_a_hold_that_does_nothing_until_it_is_confirmed)
{
    const char *model = new_model_with_route(TWO_STEPS);
    text_list tested = new_panels(model, "0F30G", 2);
    const char *sibling = new_panels(model, "0F30G", 1).items[0];
    const char *run = started_run(model, "thb", tested);

    RECORD(run, "failure", 5, failure_of(tested.items[0], "cell"));
    RECORD(run, "failure", 6, failure_of(tested.items[1], "cell"));
    const cJSON *proposed = dig_item(GET("/v1/holds?state=proposed&limit=1000").json, "items", "model", model);
    const char *hold = FORMAT("/v1/holds/%.0f", dig_number(proposed, "id"));
    CHECK_TEXT(dig_text(proposed, "control_code"), "0F30G");
    CHECK_TEXT(STEP(sibling, "a", ""), "passed");
    EXPECT(200, POST(FORMAT("%s/confirmation", hold), "{}"));
    EXPECT_PROBLEM(409, send_step(sibling, "b", ""), "failed thb in run");
    EXPECT_PROBLEM(409, POST(FORMAT("%s/dismissal", hold), "{'reason':'r'}"), "is active");
    RECORD(run, "finish", 7, "");
    CHECK(!dig_item(GET("/v1/holds?state=proposed&limit=1000").json, "items", "model", model));
}

/* Another connection keeps the count waiting, and meanwhile looks for the lock that the line would wait for. */
TEST(the_line_goes_on_while_a_new_hold_is_counted)
{
    const char *model = new_model_with_route(TWO_STEPS);
    PGconn *pg = PQconnectdb(server_conninfo(shared_server(), "postgres"));

    PQclear(PQexec(pg, "BEGIN; LOCK hold_exemption"));
    REQUIRE(PQsendQuery(
        pg, "DO $$ DECLARE counter int; BEGIN FOR tries IN 1..6000 LOOP"
            "  SELECT pid INTO counter FROM pg_locks WHERE relation = 'hold_exemption'::regclass AND NOT granted;"
            "  EXIT WHEN FOUND; PERFORM pg_sleep(0.01); END LOOP;"
            " ASSERT counter IS NOT NULL, 'nothing was counted';"
            " ASSERT NOT EXISTS (SELECT FROM pg_locks WHERE pid = counter AND locktype = 'advisory'"
            "  AND mode = 'ExclusiveLock'), 'the line waits'; END $$; COMMIT"));
    place(FORMAT("'model':'%s'", model));
    PGresult *result = PQgetResult(pg);
    CHECK_TEXT(PQresultErrorMessage(result), "");
    PQclear(result);
    PQfinish(pg);
}
