#include "support/line.h"

#include "common/batch.h"
#include "common/shape_write.h"

#define THREE_STEPS "[{'step':'a'},{'step':'b'},{'step':'c'}]"

static const cJSON *deliver(struct test_station station, struct batch_record *records, size_t count)
{
    struct batch_request batch = {NO_TIME, {records, count}};

    return dig(EXPECT(201, SEND(.method = "POST", .path = "/v1/batches", .token = station.token,
                                .body = shape_json(arena, &batch_request_shape, &batch))),
               "results");
}

#define DELIVER(station, ...)                                                                                          \
    deliver((station), (struct batch_record[]){__VA_ARGS__}, COUNT_OF(((struct batch_record[]){__VA_ARGS__})))

static struct batch_record step_at(const char *serial, const char *step, double hour, const char *more)
{
    return (struct batch_record){FORMAT("%s-%s-%g", serial, step, hour), "/v1/steps",
                                 JSON("{'serial':'%s','step':'%s','at':'%s'%s}", serial, step, at_hour(hour), more)};
}

static const cJSON *backlog_of(struct test_station station)
{
    return dig(GET("/v1/backlog?station=%s", station.id).json, "items");
}

TEST(a_batch_stores_each_record_once_and_a_refusal_blocks_no_other)
{
    const char *serial = new_panels(new_model_with_route(THREE_STEPS), "0A30G", 1).items[0];
    struct test_station station = new_station("'a','b'", "");
    struct batch_record first = step_at(serial, "a", 1, "");

    EXPECT(201,
           SEND(.method = "POST", .path = first.path, .token = station.token, .key = first.key, .body = first.body));
    for (int round = 0; round < 2; round++) {
        const cJSON *results =
            DELIVER(station, first, step_at(serial, "a", 2, ""), {"torn", "/v1/steps", "{\"seri"},
                    {"live", "/v1/edid/issues", JSON("{'serial':'%s'}", serial)},
                    {"admin", "/v1/tokens", JSON("{'name':'x','role':'admin'}")}, step_at(serial, "b", 3, ""));
        static const char *const fates[] = {"stored", "set_aside", "set_aside", "set_aside", "set_aside", "stored"};
        for (size_t i = 0; i < COUNT_OF(fates); i++)
            CHECK_TEXT(dig_text(results, FORMAT("%zu.status", i)), fates[i]);
        CHECK_CONTAINS(dig_text(results, "1.reason"), "has passed a");
        CHECK_CONTAINS(dig_text(results, "3.reason"), "needs the server's answer");
    }
    CHECK_EQUAL(dig_count(GET("/v1/steps?serial=%s", serial).json, "items"), 2);
    CHECK_EQUAL(cJSON_GetArraySize(backlog_of(station)), 4);
    EXPECT(200, POST(FORMAT("/v1/backlog/%.0f/dismissal", dig_number(backlog_of(station), "0.id")),
                     "{'reason':'scanned twice'}"));
    CHECK_EQUAL(dig_number(GET("/v1/stations/%s", station.id).json, "set_aside"), 3);
}

TEST(a_batch_may_register_a_panel_and_move_it_and_repeat_a_record)
{
    const char *model = new_model_with_route(THREE_STEPS);
    struct test_station station = new_station("'a','b','c'", "");
    const char *serial = "BATCHED1";

    DELIVER(station, {"new", "/v1/panels", JSON("{'serial':'%s','model':'%s','control_code':'0A30G'}", serial, model)},
            step_at(serial, "a", 1, ""));
    CHECK_TEXT(dig_text(panel_now(serial), "due_step"), "b");

    /* It moves no panel, so only its key can tell that it is a repeat. */
    struct batch_record invalid = step_at(serial, "b", 2, ",'incomplete':'the lid was open'");
    const cJSON *results = DELIVER(station, invalid, invalid);
    CHECK_TEXT(dig_text(results, "0.status"), "stored");
    CHECK_TEXT(dig_text(results, "1.status"), "stored");
    CHECK_EQUAL(dig_count(GET("/v1/steps?serial=%s", serial).json, "items"), 2);
    CHECK_EQUAL(cJSON_GetArraySize(backlog_of(station)), 0);
}

TEST(a_hold_keeps_back_its_panel_alone_wherever_that_stands_in_a_batch)
{
    struct test_station station = new_station("'a'", "");

    for (size_t held = 0; held < 3; held++) {
        const char *const *serials = new_panels(new_model_with_route(THREE_STEPS), "0A30G", 3).items;
        EXPECT(201, POST("/v1/holds", "{'serials':['%s'],'reason':'dropped'}", serials[held]));
        const cJSON *results = DELIVER(station, step_at(serials[0], "a", 1, ""), step_at(serials[1], "a", 1, ""),
                                       step_at(serials[2], "a", 1, ""));
        for (size_t i = 0; i < 3; i++) {
            CHECK_TEXT(dig_text(results, FORMAT("%zu.status", i)), i == held ? "set_aside" : "stored");
            CHECK_EQUAL(dig_count(GET("/v1/steps?serial=%s", serials[i]).json, "items"), i == held ? 0 : 1);
        }
    }
}

TEST(records_that_wait_for_another_station_are_applied_in_the_order_of_their_times)
{
    const char *model = new_model_with_route(THREE_STEPS);
    struct test_station last = new_station("'b','c'", "");
    struct test_station middle = new_station("'b','repair'", "");
    struct test_station first = new_station("'a'", "");
    const char *serial = "WAITING1";

    CHECK_TEXT(dig_text(DELIVER(last, step_at(serial, "b", 4, ""), step_at(serial, "c", 5, "")), "1.status"),
               "waiting");
    DELIVER(middle, step_at(serial, "b", 2, ",'defect':'mura'"),
            {"mend", "/v1/repairs", JSON("{'serial':'%s','action':'x','at':'%s'}", serial, at_hour(3))});
    DELIVER(first, {"new", "/v1/panels", JSON("{'serial':'%s','model':'%s','control_code':'0A30G'}", serial, model)});
    CHECK_CONTAINS(dig_text(backlog_of(last), "0.reason"), "a is due");
    EXPECT(201, POST_AS(first, "/v1/steps", "{'serial':'%s','at':'%s'}", serial, at_hour(1)));

    const cJSON *records = GET("/v1/steps?serial=%s", serial).json;
    static const char *const results[] = {"passed", "failed", "repaired", "passed", "passed"};
    for (size_t i = 0; i < COUNT_OF(results); i++)
        CHECK_TEXT(dig_text(records, FORMAT("items.%zu.result", i)), results[i]);
    CHECK_TEXT(dig_text(records, "items.4.recorded_by"), last.id);
    CHECK_EQUAL(cJSON_GetArraySize(backlog_of(last)), 0);
    CHECK_TEXT(dig_text(DELIVER(last, step_at(serial, "c", 5, "")), "0.status"), "stored");
}

TEST(a_record_that_waits_for_a_registration_follows_it_by_itself)
{
    const char *model = new_model_with_route(THREE_STEPS);

    DELIVER(new_station("'a'", ""), step_at("WAITING2", "a", 1, ""));
    EXPECT(201, POST("/v1/panels", "{'serial':'WAITING2','model':'%s','control_code':'0A30G'}", model));
    CHECK_TEXT(dig_text(await_item("/v1/steps?serial=WAITING2"), "result"), "passed");
}

TEST(a_step_that_really_skipped_another_is_set_aside_when_that_is_made_up)
{
    const char *serial = new_panels(new_model_with_route(THREE_STEPS), "0A30G", 1).items[0];
    struct test_station station = new_station("'b'", "");

    DELIVER(station, step_at(serial, "b", 1, ""));
    STEP(serial, "a", "");
    CHECK_TEXT(dig_text(backlog_of(station), "0.state"), "set_aside");
    CHECK_CONTAINS(dig_text(backlog_of(station), "0.reason"), "came before");
    CHECK_TEXT(dig_text(panel_now(serial), "due_step"), "b");
}

TEST(a_record_that_met_a_hold_can_be_tried_again_after_its_release)
{
    const char *serial = new_panels(new_model_with_route(THREE_STEPS), "0A30G", 1).items[0];
    struct test_station station = new_station("'a'", "");
    double hold = dig_number(EXPECT(201, POST("/v1/holds", "{'serials':['%s'],'reason':'dropped'}", serial)), "id");

    CHECK_CONTAINS(dig_text(DELIVER(station, step_at(serial, "a", 1, "")), "0.reason"), "on hold");
    const char *retry = FORMAT("/v1/backlog/%.0f/retry", dig_number(backlog_of(station), "0.id"));
    CHECK_TEXT(dig_text(EXPECT(200, POST(retry, "{}")), "state"), "set_aside");
    EXPECT(200, POST(FORMAT("/v1/holds/%.0f/release", hold), "{'reason':'unharmed'}"));
    CHECK_TEXT(dig_text(EXPECT(200, POST(retry, "{}")), "state"), "applied");
    CHECK_TEXT(dig_text(panel_now(serial), "due_step"), "b");
}
