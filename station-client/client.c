#include "station/client.h"

#include "common/encoding.h"
#include "common/file.h"
#include "common/timestamp.h"

#include <curl/curl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

enum { CONNECT_SECONDS = 3, REPLY_SECONDS = 30, MAX_REPLY_BYTES = 64 * 1024 * 1024, MAX_TOKEN_FILE_BYTES = 4096 };

struct client {
    CURL *curl;
    const char *url; /* without a final slash */
    const char *authorization;
    _Atomic double give_up_at; /* monotonic */
    char error[CURL_ERROR_SIZE];
};

void client_give_up_after(struct client *client, double seconds)
{
    client->give_up_at = monotonic_seconds() + seconds;
}

bool client_has_given_up(const struct client *client)
{
    return monotonic_seconds() >= client->give_up_at;
}

static int on_progress(void *client, curl_off_t to_receive, curl_off_t received, curl_off_t to_send, curl_off_t sent)
{
    (void)to_receive, (void)received, (void)to_send, (void)sent;
    return client_has_given_up(client);
}

static size_t collect(char *bytes, size_t size, size_t count, void *context)
{
    struct buffer *reply = context;

    if (reply->size + size * count > MAX_REPLY_BYTES)
        return 0;
    buffer_add(reply, bytes, size * count);
    return size * count;
}

static const char *read_token(struct arena *arena, const char *path, struct problem *problem)
{
    struct buffer content = {.arena = arena};

    if (!file_read(path, MAX_TOKEN_FILE_BYTES, &content, problem))
        return NULL;
    struct bytes text = {content.bytes, content.size};
    if (!encoding_from_unicode(arena, &text, problem))
        return NULL;
    const char *token = text_trim(arena, text.start);
    if (*token && text_has_only(token, CAPITALS SMALL_LETTERS DIGITS "_-"))
        return token;
    problem_set(problem, PROBLEM_INVALID, "%.400s holds no token; expected the secret alone, on one line", path);
    return NULL;
}

static void client_close(void *client)
{
    curl_easy_cleanup(((struct client *)client)->curl);
    curl_global_cleanup();
}

struct client *client_open(struct arena *arena, const char *server_url, const char *token_file, const char *ca_file,
                           struct problem *problem)
{
    struct client *client = arena_alloc(arena, sizeof *client);
    size_t size = strlen(server_url);

    if (!text_starts_with(server_url, "http://") && !text_starts_with(server_url, "https://")) {
        problem_field(problem, "server", "is %s; expected a URL such as http://127.0.0.1:8470",
                      text_quote(server_url).text);
        return NULL;
    }
    if (ca_file && !text_starts_with(server_url, "https://")) {
        problem_field(problem, "server", "is %s; with --ca-file, expected https", text_quote(server_url).text);
        return NULL;
    }
    if (ca_file && access(ca_file, R_OK) != 0) {
        file_problem(problem, "read", ca_file);
        return NULL;
    }
    const char *token = read_token(arena, token_file, problem);
    if (!token)
        return NULL;
    client->url = arena_copy(arena, server_url, size - (server_url[size - 1] == '/'));
    client->authorization = arena_format(arena, "Authorization: Bearer %s", token);
    if (curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK)
        client->curl = curl_easy_init();
    if (!client->curl) {
        problem_set(problem, PROBLEM_INTERNAL, "libcurl cannot start");
        return NULL;
    }
    arena_adopt(arena, client, client_close);

    curl_easy_setopt(client->curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(client->curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(client->curl, CURLOPT_USERAGENT, "panelproof-station/" PANELPROOF_VERSION);
    curl_easy_setopt(client->curl, CURLOPT_WRITEFUNCTION, collect);
    client->give_up_at = INFINITY;
    curl_easy_setopt(client->curl, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(client->curl, CURLOPT_XFERINFODATA, client);
    curl_easy_setopt(client->curl, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(client->curl, CURLOPT_ERRORBUFFER, client->error);
    if (ca_file) {
        curl_easy_setopt(client->curl, CURLOPT_CAINFO, ca_file);
        curl_easy_setopt(client->curl, CURLOPT_CAPATH, NULL);
    }
    if (strstr(server_url, "://127.") || strstr(server_url, "://localhost"))
        curl_easy_setopt(client->curl, CURLOPT_PROXY, ""); /* an office proxy cannot reach this machine's loopback */
    return client;
}

/* The HTTP status, or 0 with the cause in `reply`. */
static long exchange(struct client *client, struct arena *arena, struct call call, struct buffer *reply)
{
    CURL *curl = client->curl;
    struct curl_slist *headers = curl_slist_append(NULL, client->authorization);
    long status = 0;

    curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)(call.patience_seconds ? call.patience_seconds : REPLY_SECONDS));
    curl_easy_setopt(curl, CURLOPT_HTTPGET, 1L);
    if (call.body) {
        headers = curl_slist_append(headers, "Content-Type: application/json");
        if (call.key)
            headers = curl_slist_append(headers, arena_format(arena, "Idempotency-Key: %s", call.key));
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, call.body);
    }
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, call.method);
    curl_easy_setopt(curl, CURLOPT_URL, arena_format(arena, "%s%s", client->url, call.path));
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, reply);
    CURLcode code = curl_easy_perform(curl);
    curl_slist_free_all(headers);

    if (code == CURLE_OK) {
        curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    } else if (code == CURLE_PEER_FAILED_VERIFICATION) {
        buffer_format(reply, "%s is not trusted, so nothing was sent (%s); see --ca-file", client->url, client->error);
    } else {
        reply->size = 0;
        buffer_format(reply, "no answer from %s: %s", client->url,
                      curl_easy_strerror(code == CURLE_ABORTED_BY_CALLBACK ? CURLE_OPERATION_TIMEDOUT : code));
    }
    return status;
}

/* A wrong path in --server makes every call a 404, which says nothing about the record that was sent. */
static bool api_is_at_url(struct client *client, struct arena *arena)
{
    return exchange(client, arena, (struct call){"GET", "/healthz"}, &(struct buffer){.arena = arena}) == 200;
}

struct answer client_call(struct client *client, struct arena *arena, struct call call)
{
    struct buffer reply = {.arena = arena};
    long status = exchange(client, arena, call, &reply);
    const char *text = buffer_string(&reply);

    if (!status)
        return (struct answer){CALL_NO_ANSWER, .text = text};
    const cJSON *json = json_parse(arena, text, reply.size, &(struct problem){0});
    if (status == (text_equal(call.method, "POST") ? 201 : 200) && cJSON_IsObject(json))
        return (struct answer){CALL_DONE, json, text};

    const char *type = json_member_text(json, "type");
    const char *detail = json_member_text(json, "detail");
    if (!type || !detail || !text_starts_with(type, "/problems/") || (status == 404 && !api_is_at_url(client, arena)))
        return (struct answer){CALL_NO_ANSWER,
                               .text = arena_format(arena, "%s answers with HTTP %ld, and not as Panelproof's API does",
                                                    client->url, status)};
    return (struct answer){status >= 500                    ? CALL_NO_ANSWER
                           : status == 401 || status == 403 ? CALL_NO_ACCESS
                                                            : CALL_REFUSED,
                           .text = detail};
}

const char *path_segment(struct arena *arena, const char *text)
{
    struct buffer segment = {.arena = arena};

    for (; *text; text++)
        buffer_format(&segment, strchr(CAPITALS SMALL_LETTERS DIGITS "-_", *text) ? "%c" : "%%%02X",
                      (unsigned char)*text);
    return buffer_string(&segment);
}
