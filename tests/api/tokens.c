#include "support/factory.h"

#include <signal.h>

TEST(a_token_works_until_it_is_revoked)
{
    const cJSON *issued = EXPECT(201, POST("/v1/tokens", "{'name':'wall screen','role':'viewer'}"));
    struct message read = {.method = "GET", .path = "/v1/models", .token = dig_text(issued, "token")};
    const char *path = FORMAT("/v1/tokens/%.0f", dig_number(issued, "id"));

    EXPECT(200, http_send(read));
    CHECK_TEXT(dig_text(EXPECT(200, SEND(.method = "DELETE", .path = path)), "revoked_by"), "admin");
    EXPECT_PROBLEM(401, http_send(read), "was revoked at");
    read.token = "ppt_guess";
    CHECK_CONTAINS(http_send(read).headers, "WWW-Authenticate: Bearer");
    CHECK(dig_text(dig_item(GET("/v1/tokens?limit=1000").json, "items", "name", "wall screen"), "revoked_at"));
    CHECK_TEXT(
        dig_text(dig_item(GET("/v1/audit?limit=1000").json, "items", "summary", "Revoked the viewer token wall screen"),
                 "recorded_by"),
        "admin");
    EXPECT_PROBLEM(422, POST("/v1/tokens", "{'name':'x','role':'root'}"), "one of viewer, station, engineer, admin");
    EXPECT_PROBLEM(422, POST("/v1/tokens", "{'name':'(panelproof)','role':'viewer'}"), "no bracket");
}

TEST(the_secret_is_stored_nowhere_not_even_for_a_repeat)
{
    const struct message write = {
        .method = "POST", .path = "/v1/tokens", .body = JSON("{'name':'x','role':'viewer'}"), .key = "secret"};
    const cJSON *first = EXPECT(201, http_send(write));
    const cJSON *repeat = EXPECT(201, http_send(write));
    const char *everything =
        shared_sql("SELECT (SELECT json_agg(t) FROM token t)::text || (SELECT json_agg(t) FROM audit t)"
                   " || (SELECT json_agg(t) FROM idempotency_key t)");

    CHECK_EQUAL(dig_number(repeat, "id"), dig_number(first, "id"));
    CHECK(cJSON_IsNull(dig(repeat, "token")));
    CHECK_CONTAINS(everything, "fingerprint");
    CHECK(!strstr(everything, dig_text(first, "token") + strlen("ppt_")));
}

TEST(commands_replace_a_lost_token_whether_or_not_the_server_runs)
{
    struct server *server = server_start(server_new(arena));
    const cJSON *first =
        dig(SUCCEEDS(RUN(PANELPROOF, "token", "list", "--data", server->data, "--json")).json, "items.0");

    CHECK_TEXT(dig_text(first, "role"), "admin");
    SUCCEEDS(RUN(PANELPROOF, "token", "revoke", FORMAT("%.0f", dig_number(first, "id")), "--data", server->data));
    EXPECT(401, SEND(server, "GET", "/v1/tokens"));

    CHECK_EQUAL(server_stop(server, SIGTERM), 0);
    const char *secret =
        SUCCEEDS(RUN(PANELPROOF, "token", "create", "--data", server->data, "--name", "spare", "--role", "admin"))
            .output;
    const cJSON *tokens =
        EXPECT(200, SEND(server_start(server), "GET", "/v1/tokens", .token = text_trim(arena, secret)));
    CHECK_CONTAINS(dig_text(tokens, "items.1.created_by"), "(command line: ");
    CHECK_FAILS(RUN(PANELPROOF, "token", "revoke", "999", "--data", server->data), 1, "there is no token 999");
    CHECK_FAILS(RUN(PANELPROOF, "token", "list", "--data", scratch_folder(arena)), 1, "holds no Panelproof data");
}

TEST(a_record_never_rests_on_a_remembered_token_that_was_revoked_elsewhere)
{
    struct server *server = use_own_server();
    const char *model = new_model(), *token = new_token("station");

    for (int i = 0; i < 2; i++)
        EXPECT(201, SEND(.method = "POST", .path = "/v1/panels", .token = token,
                         .body = JSON("{'serial':'MEMO000%d','model':'%s','control_code':'0A30G'}", i, model)));
    CHECK_TEXT(sql(server_conninfo(server, "postgres"),
                   "UPDATE token SET revoked_at = now(), revoked_by = id WHERE role = 'station'"),
               "");
    EXPECT_PROBLEM(401,
                   SEND(.method = "POST", .path = "/v1/panels", .token = token,
                        .body = JSON("{'serial':'MEMO000%d','model':'%s','control_code':'0A30G'}", 2, model)),
                   "revoked");
}
