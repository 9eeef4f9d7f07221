#include "support/factory.h"

#include <signal.h>
#include <sys/stat.h>

#define PASSWORD "correct horse battery"
#define OURS "\r\nX-Requested-With: panelproof"
#define AS(cookie, ...) SEND(.token = "", .header = FORMAT("%s" OURS, (cookie)), __VA_ARGS__)

static void add_user(const char *name, const char *role)
{
    EXPECT(201, POST("/v1/users", "{'name':'%s','role':'%s','password':'" PASSWORD "'}", name, role));
}

static struct message sign_in_message(const char *name, const char *password)
{
    return (struct message){.method = "POST",
                            .path = "/v1/sessions",
                            .token = "",
                            .body = JSON("{'name':'%s','password':'%s'}", name, password)};
}

static struct reply sign_in(const char *name, const char *password)
{
    return http_send(sign_in_message(name, password));
}

/* As the header that sends it back. */
static const char *cookie_of(struct reply reply)
{
    const char *start = strstr(reply.headers, "panelproof_session=");

    EXPECT(201, reply);
    REQUIRE(start);
    return FORMAT("Cookie: theme=dark; %.*s", (int)strcspn(start, ";"), start);
}

static const char *signed_in_name(const char *cookie)
{
    return dig_text(EXPECT(200, AS(cookie, .method = "GET", .path = "/v1/sessions/current")), "name");
}

static const char *ask_database(const char *statement)
{
    return shared_sql(statement);
}

TEST(a_cookie_stands_for_a_token_until_sign_out)
{
    add_user("Mei", "engineer");
    struct reply reply = sign_in("mei", PASSWORD);
    const char *cookie = cookie_of(reply);

    CHECK_CONTAINS(reply.headers, "; HttpOnly; SameSite=Strict\r\n");
    CHECK_TEXT(dig_text(reply.json, "role"), "engineer");
    CHECK_TEXT(signed_in_name(cookie), "Mei");
    CHECK_TEXT(dig_text(GET("/v1/sessions/current").json, "name"), "admin");
    CHECK(!signed_in_name("Cookie: other=1"));
    EXPECT(200, AS(cookie, .method = "GET", .path = "/v1/audit"));
    EXPECT(403, AS(cookie, .method = "GET", .path = "/v1/users"));
    CHECK_CONTAINS(AS(cookie, .method = "DELETE", .path = "/v1/sessions/current").headers, "Max-Age=0");
    EXPECT_PROBLEM(401, AS(cookie, .method = "GET", .path = "/v1/audit"), "sign in again");
    CHECK(!signed_in_name(cookie));

    struct message proxied = sign_in_message("Mei", PASSWORD);
    proxied.header = "X-Forwarded-Proto: https";
    CHECK_CONTAINS(http_send(proxied).headers, "; Secure");
    EXPECT(409, POST("/v1/users", "{'name':'MEI','role':'viewer','password':'" PASSWORD "'}"));
    EXPECT_PROBLEM(422, POST("/v1/users", "{'name':'li','role':'viewer','password':'short'}"), "at least 10");
}

TEST(a_write_with_a_cookie_must_come_from_our_own_page)
{
    static const char *const refused[] = {"", OURS "\r\nOrigin: http://other.invalid", OURS "\r\nOrigin: null",
                                          OURS "\r\nSec-Fetch-Site: same-site"};
    struct message write = {.method = "DELETE", .path = "/v1/sessions/current", .token = ""};
    struct message foreign = sign_in_message("omar", PASSWORD);

    add_user("omar", "viewer");
    const char *cookie = cookie_of(sign_in("omar", PASSWORD));
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        write.header = FORMAT("%s%s", cookie, refused[i]);
        EXPECT(403, http_send(write));
    }
    write.header = FORMAT("%s" OURS "\r\nOrigin: %s", cookie, shared_server()->url);
    EXPECT(200, http_send(write));
    foreign.header = "Sec-Fetch-Site: cross-site";
    EXPECT_PROBLEM(403, http_send(foreign), "another site");
}

TEST(a_change_to_a_user_ends_the_other_sessions)
{
    add_user("ana", "engineer");
    const char *here = cookie_of(sign_in("ana", PASSWORD)), *there = cookie_of(sign_in("ana", PASSWORD));

    EXPECT_PROBLEM(422,
                   AS(here, .method = "POST", .path = "/v1/sessions/current/password",
                      .body = JSON("{'password':'%s','new_password':'another long one'}", "forgotten")),
                   "password is wrong");
    EXPECT(200, AS(here, .method = "POST", .path = "/v1/sessions/current/password",
                   .body = JSON("{'password':'%s','new_password':'another long one'}", PASSWORD)));
    EXPECT(200, PUT("/v1/users/ana", "{'role':'engineer','disabled':false}"));
    CHECK(signed_in_name(here) && !signed_in_name(there));
    EXPECT(401, sign_in("ana", PASSWORD));

    EXPECT(200, PUT("/v1/users/ana", "{'role':'viewer','disabled':false}"));
    CHECK(!signed_in_name(here));
    here = cookie_of(sign_in("ana", "another long one"));
    EXPECT(200, PUT("/v1/users/ana", "{'role':'viewer','disabled':true}"));
    EXPECT(401, sign_in("ana", "another long one"));
    EXPECT(200, PUT("/v1/users/ana", "{'role':'viewer','disabled':false,'password':'" PASSWORD "'}"));
    CHECK(!signed_in_name(here));
    EXPECT(201, sign_in("ana", PASSWORD));
    CHECK_TEXT(ask_database("SELECT string_agg(split_part(summary, ': ', 2), '; ' ORDER BY id) FROM audit"
                            " WHERE action = 'user_changed' AND subject = 'ana'"),
               "new password; role from engineer to viewer; disabled; enabled, new password");
}

TEST(use_prolongs_a_session_and_disuse_ends_it)
{
#define OF_WALL " WHERE user_id = (SELECT id FROM actor WHERE kind = 'user' AND name = 'wall')"
#define HOURS_LEFT "SELECT round(extract(epoch FROM max(expires_at) - now()) / 3600) FROM session" OF_WALL
    add_user("wall", "viewer");
    const char *cookie = cookie_of(sign_in("wall", PASSWORD));

    ask_database("UPDATE session SET expires_at = now() + interval '1 minute'" OF_WALL);
    EXPECT(200, AS(cookie, .method = "GET", .path = "/v1/models"));
    CHECK_TEXT(ask_database(HOURS_LEFT), "12");
    ask_database("UPDATE session SET expires_at = now()" OF_WALL);
    EXPECT(401, AS(cookie, .method = "GET", .path = "/v1/models"));

    CHECK(!strstr(sign_in("wall", PASSWORD).headers, "Max-Age"));
    CHECK_CONTAINS(POST("/v1/sessions", "{'name':'wall','password':'" PASSWORD "','remember':true}").headers,
                   "Max-Age=34560000");
    CHECK_TEXT(ask_database(HOURS_LEFT), "720");
}

TEST(wrong_passwords_are_slowed_alike_for_known_and_unknown_names)
{
    static const char *const names[] = {"nobody", "kai"};
    struct message tries[8];

    add_user("kai", "viewer");
    for (size_t n = 0; n < COUNT_OF(names); n++) {
        int checked = 0;
        for (size_t i = 0; i < COUNT_OF(tries); i++)
            tries[i] = sign_in_message(names[n], "not the password");
        const struct reply *replies = http_send_together(tries, COUNT_OF(tries));
        for (size_t i = 0; i < COUNT_OF(tries); i++) {
            checked += replies[i].status == 401;
            CHECK_CONTAINS(replies[i].status == 429 ? replies[i].headers : replies[i].body,
                           replies[i].status == 429 ? "Retry-After: " : "the name or the password is wrong");
        }
        CHECK_EQUAL(checked, 5);
    }
    ask_database("UPDATE password_guess SET next_at = now() + interval '1 minute' WHERE count >= 5");
    EXPECT(429, sign_in("KAI", PASSWORD));
    ask_database("UPDATE password_guess SET next_at = now()");
    EXPECT(201, sign_in("kai", PASSWORD));
    EXPECT(401, sign_in("kai", "not the password"));
}

TEST(no_password_or_session_secret_is_kept)
{
    EXPECT(201, SEND(.method = "POST", .path = "/v1/users", .key = "with a password",
                     .body = JSON("{'name':'%s','role':'viewer','password':'" PASSWORD "'}", "noor")));
    EXPECT(422, POST("/v1/sessions", "{'name':'noor','password':86420975318}"));
    EXPECT(401, sign_in(PASSWORD, "noor"));
    const char *secret = strstr(cookie_of(sign_in("noor", PASSWORD)), "pps_");
    const char *kept = FORMAT("%s%s", read_text(shared_server()->log_path),
                              ask_database("SELECT concat((SELECT json_agg(t) FROM user_account t),"
                                           " (SELECT json_agg(t) FROM session t), (SELECT json_agg(t) FROM audit t),"
                                           " (SELECT json_agg(t) FROM password_guess t))"));

    CHECK_CONTAINS(kept, "$argon2id$");
    CHECK(secret && !strstr(kept, secret + 4) && !strstr(kept, PASSWORD) && !strstr(kept, "86420975318"));
    CHECK(!strstr(GET("/v1/users").body, "argon2"));
    CHECK_TEXT(ask_database("SELECT count(*) FROM idempotency_key WHERE key = 'with a password'"), "0");
}

TEST(a_user_is_not_the_station_or_token_of_the_same_name)
{
    const char *model = new_model();
    const char *token = dig_text(EXPECT(201, POST("/v1/tokens", "{'name':'twin','role':'station'}")), "token");

    add_user("twin", "station");
    const char *cookie = cookie_of(sign_in("twin", PASSWORD));
    EXPECT(201, SEND(.method = "POST", .path = "/v1/panels", .token = token, .key = "1",
                     .body = JSON("{'serial':'TWIN0001','model':'%s','control_code':'0A30G'}", model)));
    EXPECT(201, AS(cookie, .method = "POST", .path = "/v1/panels", .key = "1",
                   .body = JSON("{'serial':'TWIN0002','model':'%s','control_code':'0A30G'}", model)));
    EXPECT(201, POST("/v1/stations", "{'id':'twin'}"));
    AS(cookie, .method = "POST", .path = "/v1/check-ins");
    CHECK_TEXT(ask_database("SELECT last_seen_at IS NULL FROM station WHERE id = 'twin'"), "t");
}

TEST(the_first_start_makes_an_admin_whom_a_command_can_recover)
{
    struct server *server = use_server(server_start(server_new(arena)));
    const char *path = FORMAT("%s/admin-password", server->data);
    const char *first = text_trim(arena, read_text(path));
    const char *cookie = cookie_of(sign_in("admin", first));
    struct stat status;

    CHECK(stat(path, &status) == 0 && (status.st_mode & 0777) == 0600);
    CHECK_CONTAINS(read_text(server->log_path), path);
    EXPECT_PROBLEM(409, PUT("/v1/users/admin", "{'role':'admin','disabled':true}"), "last admin");
    EXPECT_PROBLEM(409, PUT("/v1/users/admin", "{'role':'viewer','disabled':false}"), "last admin");
    CHECK_FAILS(RUN(PANELPROOF, "user", "set", "admin", "--role", "admin", "--data", server->data), 1, "too short");
    SUCCEEDS(
        RUN_WITH_INPUT(PASSWORD "\n", PANELPROOF, "user", "set", "admin", "--role", "admin", "--data", server->data));
    CHECK(!signed_in_name(cookie));

    CHECK_EQUAL(server_stop(server, SIGTERM), 0);
    server_start(server);
    EXPECT(401, sign_in("admin", first));
    EXPECT(201, sign_in("admin", PASSWORD));
}
