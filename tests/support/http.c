#include "support/http.h"

#include "support/conformance.h"

#include <curl/curl.h>

struct transfer {
    CURL *curl;
    struct curl_slist *sent_headers;
    struct buffer headers, body;
};

static size_t collect(char *bytes, size_t size, size_t count, void *buffer)
{
    buffer_add(buffer, bytes, size * count);
    return size * count;
}

static void prepare(struct transfer *transfer, struct message message)
{
    const struct server *server = message.server ? message.server : shared_server();
    const char *token = message.token ? message.token : server->token;
    const char *headers[] = {"Content-Type: application/json", message.header,
                             token && *token ? FORMAT("Authorization: Bearer %s", token) : NULL,
                             message.key ? FORMAT("Idempotency-Key: %s", message.key) : NULL};
    CURL *curl = curl_easy_init();

    *transfer = (struct transfer){curl, .headers.arena = arena, .body.arena = arena};
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        if (headers[i])
            transfer->sent_headers = curl_slist_append(transfer->sent_headers, headers[i]);
    if (message.body) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE,
                         (long)(message.body_size ? message.body_size : strlen(message.body)));
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, message.body);
    }
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, message.method);
    curl_easy_setopt(curl, CURLOPT_URL, FORMAT("%s%s", server->url, message.path));
    curl_easy_setopt(curl, CURLOPT_PROXY, "");
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, 60L);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, transfer->sent_headers);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, collect);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &transfer->body);
    curl_easy_setopt(curl, CURLOPT_HEADERDATA, &transfer->headers);
}

static struct reply conclude(struct transfer *transfer, struct message message)
{
    struct reply reply = {0, buffer_string(&transfer->headers), buffer_string(&transfer->body), transfer->body.size};
    const char *media_type = NULL;

    curl_easy_getinfo(transfer->curl, CURLINFO_RESPONSE_CODE, &reply.status);
    curl_easy_getinfo(transfer->curl, CURLINFO_CONTENT_TYPE, &media_type);
    reply.json = json_parse(arena, reply.body, reply.body_size, &(struct problem){0});
    if (reply.status) {
        const char *fault = conformance_fault(message.method, message.path, reply.status, media_type, reply.json);
        CHECK_THAT(!fault, "%s %s differs from its description: %s", message.method, message.path, fault);
    }
    curl_slist_free_all(transfer->sent_headers);
    curl_easy_cleanup(transfer->curl);
    return reply;
}

struct reply *http_send_together(const struct message *messages, size_t count)
{
    struct transfer *transfers = arena_array(arena, count, sizeof *transfers);
    struct reply *replies = arena_array(arena, count, sizeof *replies);

    for (size_t i = 0; i < count; i++)
        prepare(&transfers[i], messages[i]);
    CURLM *multi = curl_multi_init();
    for (size_t i = 0; i < count; i++)
        curl_multi_add_handle(multi, transfers[i].curl);
    for (int running = 1; curl_multi_perform(multi, &running) == CURLM_OK && running;)
        curl_multi_poll(multi, NULL, 0, 100, NULL);
    for (size_t i = 0; i < count; i++) {
        curl_multi_remove_handle(multi, transfers[i].curl);
        replies[i] = conclude(&transfers[i], messages[i]);
    }
    curl_multi_cleanup(multi);
    return replies;
}

struct reply http_send(struct message message)
{
    return *http_send_together(&message, 1);
}

const cJSON *check_status(struct reply reply, long status, const char *part, const char *file, int line)
{
    const char *detail = dig_text(reply.json, "detail");

    check_that(reply.status == status && (!*part || (detail && strstr(detail, part))), file, line,
               "got %ld [%.900s], expected %ld [%s]", reply.status, detail ? detail : reply.body, status, part);
    return reply.json;
}
