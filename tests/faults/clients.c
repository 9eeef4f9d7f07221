/* Clients that are slow, that vanish, or that are too many. */
#include "support/load.h"

#include <arpa/inet.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MEBIBYTE = 1024 * 1024 };

static void close_socket(void *socket)
{
    close(*(int *)socket);
}

/* Connects and sends the text. `owner` closes the socket. */
static int begin_sending(struct arena *owner, const char *text)
{
    uint16_t port = (uint16_t)strtol(strrchr(shared_server()->url, ':') + 1, NULL, 10);
    struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    int client = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    REQUIRE(client >= 0);
    arena_adopt(owner, arena_copy(owner, &client, sizeof client), close_socket);
    REQUIRE(connect(client, (struct sockaddr *)&address, sizeof address) == 0);
    send(client, text, strlen(text), MSG_NOSIGNAL);
    return client;
}

static const char *heading(const char *path, const char *key, size_t body_size)
{
    return FORMAT("POST %s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\nIdempotency-Key: %s\r\n"
                  "Content-Type: application/json\r\nContent-Length: %zu\r\n\r\n",
                  path, shared_server()->token, key, body_size);
}

static const char *start_of_reply(int client)
{
    char *text = arena_alloc(arena, 100);

    REQUIRE(poll(&(struct pollfd){client, POLLIN}, 1, 60000) == 1 && read(client, text, 99) >= 0);
    return text;
}

static const char *step_noted(const char *serial, const char *note)
{
    return JSON("{'serial':'%s','step':'look','incomplete':'dark','note':'%s'}", serial, note);
}

static const char *whole_request(const char *serial, const char *note)
{
    const char *body = step_noted(serial, note);

    return FORMAT("%s%s", heading("/v1/steps", note, strlen(body)), body);
}

TEST(a_slow_or_vanished_client_is_stored_whole_or_not_at_all)
{
    const char *database = server_conninfo(shared_server(), "postgres");
    struct load *load = load_start_light(NULL);
    const char *serial = new_panels(new_model_with_route("[{'step':'look'}]"), "0A30G", 1).items[0];
    struct arena *vanishing = arena_new();

    /* Sound JSON, but less than was announced. */
    const char *cut_short = step_noted(serial, "cut short");
    begin_sending(vanishing, FORMAT("%s%s", heading("/v1/steps", "cut short", strlen(cut_short) + 1), cut_short));
    begin_sending(vanishing, whole_request(serial, "hung up"));
    arena_free(vanishing);
    begin_sending(arena, whole_request(serial, "never reads"));
    begin_sending(arena, heading("/v1/steps", "stalled", 100));

    int slow = begin_sending(arena, "");
    for (const char *byte = whole_request(serial, "slow"); *byte; byte++, sleep_seconds(0.001))
        REQUIRE(send(slow, byte, 1, MSG_NOSIGNAL) == 1);
    CHECK_CONTAINS(start_of_reply(slow), "HTTP/1.1 201");

    /* None of them keeps its key from a repeat. */
    for (const char *const *note = ARGUMENTS("hung up", "never reads", "stalled", "slow"); *note; note++)
        EXPECT(201, SEND(.method = "POST", .path = "/v1/steps", .body = step_noted(serial, *note), .key = *note));
    CHECK_TEXT(sql(database, FORMAT("SELECT string_agg(note, ', ' ORDER BY note) FROM step_record"
                                    " WHERE panel_id = (SELECT id FROM panel WHERE serial = '%s')",
                                    serial)),
               "hung up, never reads, slow, stalled");
    CHECK_AUDIT(load, database);
    CHECK_EQUAL(load->unanswered, 0);
}

TEST(more_half_open_clients_than_seats_lock_nobody_out)
{
    struct rlimit files;

    REQUIRE(getrlimit(RLIMIT_NOFILE, &files) == 0);
    REQUIRE(setrlimit(RLIMIT_NOFILE, &(struct rlimit){1024, files.rlim_max}) == 0); /* the usual limit */
    struct server *server = server_start(server_on(new_database("crowded")));
    REQUIRE(setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max}) == 0);
    use_server(server);
    struct load *load = load_start_light(NULL);

    const char *beginnings[] = {"", "POST /v1/pan", heading("/v1/panels", "stalled", 100)};
    int first = begin_sending(arena, "");
    for (size_t i = 0; i < 1300; i++) {
        begin_sending(arena, beginnings[i % COUNT_OF(beginnings)]);
        if (i % 100 == 99)
            EXPECT(200, GET("/healthz"));
    }
    CHECK_TEXT(start_of_reply(first), "");
    load_await_progress(load);

    CHECK_AUDIT(load, server->database);
    server_stop_and_check(server);
}

TEST(stalled_uploads_cannot_take_all_memory_or_hold_up_small_writes)
{
    struct load *load = load_start_light(NULL);
    char *blanks = memset(arena_alloc(arena, MEBIBYTE + 1), ' ', MEBIBYTE);
    const struct message large = {.method = "POST", .path = "/v1/panels", .body = blanks};
    struct arena *stalled = arena_new();

    for (int uploads = 0; uploads < 7; uploads++) {
        int client = begin_sending(stalled, heading("/v1/imports/runs", "upload", 16 * MEBIBYTE));
        for (int sent = 0; sent < 15; sent++)
            CHECK_EQUAL(send(client, blanks, MEBIBYTE, MSG_NOSIGNAL), MEBIBYTE);
    }
    AWAIT(http_send(large).status == 503);
    load_await_progress(load);
    arena_free(stalled);
    AWAIT(http_send(large).status == 400);

    CHECK_AUDIT(load, server_conninfo(shared_server(), "postgres"));
    CHECK_EQUAL(load->unanswered + load->unavailable, 0);
}

TEST(more_clients_than_database_connections_all_get_their_turn)
{
    struct server *server = server_on(new_database("narrow"));

    server_launch(server, "--connections=2");
    server_await(server);
    use_server(server);
    struct load *load = load_start(40, NULL);
    CHECK_CONTAINS(GET("/metrics").body, "\npanelproof_database_connections 2\n");
    AWAIT(!strstr(GET("/metrics").body, "\npanelproof_database_waiting_requests 0\n"));

    CHECK_AUDIT(load, server->database);
    CHECK_EQUAL(load->unanswered, 0);
    server_stop_and_check(server);
}
