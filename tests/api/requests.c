/* What holds for every route: limits, problems, paging and idempotency keys. */
#include "support/factory.h"

static const char *panel_body(const char *model, const char *serial)
{
    return JSON("{'serial':'%s','model':'%s','control_code':'0A30G'}", serial, model);
}

static int panel_count(const char *model)
{
    return dig_count(GET("/v1/panels?model=%s", model).json, "items");
}

TEST(a_bad_body_is_a_problem_and_stores_nothing)
{
    const char *model = new_model();
    const cJSON *refusal = EXPECT_PROBLEM(422, POST("/v1/panels", "{'serial':7}"), "serial is 7; expected");

    CHECK_TEXT(dig_text(refusal, "type"), "/problems/invalid-field");
    CHECK_TEXT(dig_text(refusal, "pointer"), "#/serial");
    EXPECT_PROBLEM(400, POST("/v1/panels", "%sjunk", panel_body(model, "TRAILING1")), "nothing after the value");
    EXPECT_PROBLEM(400, POST("/v1/panels", "%s", panel_body(model, "MERGED\\u0000X")), "\\u0000");
    EXPECT_PROBLEM(400, POST("/v1/panels", "%s", panel_body(model, "LATIN\xE9")), "UTF-8");
    EXPECT_PROBLEM(422, SEND(.method = "POST", .path = "/v1/panels"), "serial is missing");
    CHECK_EQUAL(panel_count(model), 0);
}

TEST(a_body_over_the_limit_is_refused_however_it_is_sent)
{
    static const char *const headers[] = {"Expect:", "Expect: 100-continue", "Transfer-Encoding: chunked"};
    const char *large = FORMAT("%*s{}", 3 * 1024 * 1024, "");

    for (size_t i = 0; i < COUNT_OF(headers); i++)
        EXPECT_PROBLEM(413, SEND(.method = "POST", .path = "/v1/panels", .body = large, .header = headers[i]),
                       "1,048,576 bytes");
    EXPECT_PROBLEM(422, POST("/v1/panels", "%*s{}", 1024 * 1024 - 2, ""), "serial is missing");
}

TEST(a_path_is_split_before_it_is_decoded)
{
    const char *serial = new_panels(new_model(), "0A30G", 1).items[0];

    EXPECT(200, GET("/v1/panels/%%50%s", serial + 1));
    EXPECT_PROBLEM(404, GET("/v1/panels/%s%%2Flabel", serial), "no panel is registered");
    EXPECT_PROBLEM(400, GET("/v1/panels/%s%%00X", serial), "without a NUL");
    EXPECT_PROBLEM(400, GET("/v1/panels/%%FF"), "UTF-8");
    EXPECT_PROBLEM(400, GET("/v1/panels/A%%4"), "percent-encoded");
    EXPECT_PROBLEM(404, GET("/v1/panels/%%22%%5C%%27;--"), "no panel is registered");
    EXPECT_PROBLEM(404, GET("/v1/runs/99999999999999999999"), "expected a whole number");
    EXPECT_PROBLEM(404, GET("/v2/panels"), "/openapi.json lists them");
    CHECK_CONTAINS(SEND(.method = "DELETE", .path = "/v1/panels").headers, "Allow: POST, GET");
}

TEST(a_mistyped_filter_is_refused_instead_of_ignored)
{
    EXPECT_PROBLEM(422, GET("/v1/panels?modle=B154SW01-V1"), "modle is not a known field");
    EXPECT_PROBLEM(422, GET("/v1/panels?model=B154"), "model is \"B154\"; expected one of");
    EXPECT_PROBLEM(422, GET("/v1/panels?limit=1001"), "limit is \"1001\"; expected a whole number from 1 to 1000");
    EXPECT_PROBLEM(422, GET("/v1/panels?limit=0"), "limit");
    EXPECT_PROBLEM(422, GET("/v1/panels?after=x"), "after is \"x\"");
    EXPECT(200, GET("/v1/panels?model=&control_code="));
    EXPECT(200, GET("/v1/panels?after=9223372036854775807"));
}

TEST(pages_give_every_item_once_while_more_arrive)
{
    const char *model = new_model();
    text_list serials = new_panels(model, "0A30G", 5);
    const char *after = "";
    size_t seen = 0;

    for (int page_number = 0; after; page_number++) {
        const cJSON *page = EXPECT(200, GET("/v1/panels?model=%s&limit=2&after=%s", model, after));
        REQUIRE(page_number < 3 && dig_count(page, "items") == 2);
        for (int i = 0; i < 2; i++)
            CHECK_TEXT(dig_text(page, FORMAT("items.%d.serial", i)), serials.items[seen++]);
        if (page_number == 0)
            *LIST_ADD(arena, serials) = new_panels(model, "0A30G", 1).items[0];
        after = dig_text(page, "next");
    }
    CHECK_EQUAL(seen, 6);
    CHECK_TEXT(dig_text(GET("/v1/models?limit=1&after=B154EW02-V3").json, "next"), "B154SW01-V1");
}

TEST(a_repeated_key_gets_the_first_reply)
{
    const char *model = new_model();
    struct message write = {
        .method = "POST", .path = "/v1/panels", .body = panel_body(model, "KEYED001"), .key = "once"};
    struct reply first = http_send(write);
    struct reply repeat = http_send(write);

    EXPECT(201, first);
    EXPECT(201, repeat);
    CHECK_TEXT(repeat.body, first.body);
    CHECK_CONTAINS(repeat.headers, "Location: /v1/panels/KEYED001");
    write.body = panel_body(model, "KEYED002");
    EXPECT_PROBLEM(422, http_send(write), "was used for another request");
    write.key = FORMAT("%0256d", 0);
    EXPECT_PROBLEM(400, http_send(write), "1 to 255");
    CHECK_EQUAL(panel_count(model), 1);
}

TEST(a_key_outlives_the_replacement_of_a_token_but_is_not_shared_with_others)
{
    const char *model = new_model();
    struct message write = {
        .method = "POST", .path = "/v1/panels", .body = panel_body(model, "KEYED003"), .key = "mine"};

    write.token = new_token("station");
    EXPECT(201, http_send(write));
    write.token = new_token("station");
    EXPECT(201, http_send(write));
    write.token = new_token("engineer");
    EXPECT(409, http_send(write));
}

TEST(repeats_that_arrive_together_wait_for_the_first)
{
    const char *model = new_model();
    const char *body =
        JSON("{'model':'%s','test':'thb','panels':['%s']}", model, new_panels(model, "0A30G", 1).items[0]);
    struct message writes[24];

    for (size_t i = 0; i < COUNT_OF(writes); i++)
        writes[i] = (struct message){.method = "POST", .path = "/v1/runs", .body = body, .key = "together"};
    const struct reply *replies = http_send_together(writes, COUNT_OF(writes));
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        EXPECT(201, replies[i]);
        CHECK_TEXT(replies[i].body, replies[0].body);
    }
    CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s", model).json, "items"), 1);
}

TEST(a_request_is_one_log_line_without_its_token)
{
    const char *before = read_text(shared_server()->log_path);

    EXPECT(404, GET("/v1/panels/ONE%%0ATWO"));
    const char *added = read_text(shared_server()->log_path) + strlen(before);
    CHECK_CONTAINS(added, " 127.0.0.1 GET /v1/panels/ONE%0ATWO 404 ");
    CHECK(strchr(added, '\n') == added + strlen(added) - 1);
    CHECK(!strstr(before, shared_server()->token));
}
