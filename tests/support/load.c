#include "support/load.h"

#include "common/batch.h"
#include "common/shape_write.h"

#include <curl/curl.h>
#include <pthread.h>

enum { MAX_ROUNDS = 5000, MAX_SECONDS = 240, HANG_SECONDS = 25, WRITES_PER_ROUND = 5 };
#define RETRY_SECONDS 0.1
#define LIGHT_REST_SECONDS 0.02

/* Its thread uses neither CUnit nor the test's arena. */
struct load_client {
    struct load *load;
    size_t number, request_count;
    pthread_t thread;
    bool is_running;
    CURL *curl;
    struct arena *arena;
    ledger ledger;
    const char *surprise;
};

struct answer {
    long status; /* 0 where none came */
    const char *body;
    bool was_retried;
};

#define TEXT(...) arena_format(client->arena, __VA_ARGS__)

static bool be_surprised(struct load_client *client, const char *what)
{
    client->surprise = client->surprise ? client->surprise : what;
    client->load->has_surprise = true;
    return false;
}

static size_t collect(char *bytes, size_t size, size_t count, void *buffer)
{
    buffer_add(buffer, bytes, size * count);
    return size * count;
}

static struct answer try_once(struct load_client *client, const char *path, const char *body, const char *key)
{
    const struct load *load = client->load;
    struct curl_slist *headers = curl_slist_append(NULL, "Content-Type: application/json");
    struct buffer reply = {.arena = client->arena};
    struct answer answer = {0};
    curl_off_t retry_after_seconds = 0;
    CURL *curl = client->curl;

    headers = curl_slist_append(headers, TEXT("Authorization: Bearer %s", load->tokens[client->number % 2]));
    if (key)
        headers = curl_slist_append(headers, TEXT("Idempotency-Key: %s", key));
    curl_easy_setopt(curl, CURLOPT_URL, TEXT("%s%s", load->urls[(client->number + client->request_count++) % 2], path));
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body);
    curl_easy_setopt(curl, CURLOPT_HTTPGET, (long)!body);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &reply);
    CURLcode result = curl_easy_perform(curl);
    curl_slist_free_all(headers);
    if (result == CURLE_OK)
        curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &answer.status);
    curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after_seconds);
    if (result == CURLE_OPERATION_TIMEDOUT)
        be_surprised(client, TEXT("%s hung", path));
    if (answer.status == 503 && retry_after_seconds <= 0)
        be_surprised(client, TEXT("a 503 of %s has no Retry-After", path));
    answer.body = buffer_string(&reply);
    return answer;
}

/* A GET where there is no body. */
static struct answer settle(struct load_client *client, const char *path, const char *body, const char *key)
{
    struct load *load = client->load;

    sleep_seconds(load->rest_seconds);
    for (bool is_retry = false;; is_retry = true) {
        struct answer answer = try_once(client, path, body, key);
        answer.was_retried = is_retry;
        load->unanswered += answer.status == 0;
        load->unavailable += answer.status == 503;
        if ((answer.status != 0 && answer.status != 503) || load->is_abandoned || load->has_surprise ||
            monotonic_seconds() > load->deadline_seconds)
            return answer;
        sleep_seconds(RETRY_SECONDS);
    }
}

/* `part` tells this request's reply from another's. */
static bool expect(struct load_client *client, struct answer answer, long status, const char *part)
{
    return (answer.status == status && strstr(answer.body, part)) ||
           be_surprised(client,
                        TEXT("got %ld [%.400s], expected %ld with [%.400s]", answer.status, answer.body, status, part));
}

static void note(struct load_client *client, const char *kind, const char *name, bool is_certain)
{
    *LIST_ADD(client->arena, client->ledger) = (struct ledger_entry){TEXT("%s %s", kind, name), is_certain};
}

static void note_panel(struct load_client *client, const char *serial, bool is_certain)
{
    note(client, "panel", serial, is_certain);
    note(client, "history", serial, is_certain);
    client->load->acknowledged += is_certain;
}

static const char *registration(struct load_client *client, const char *serial)
{
    return TEXT("{\"serial\":\"%s\",\"model\":\"%s\",\"control_code\":\"0A30G\"}", serial, client->load->model);
}

static bool register_panel(struct load_client *client, const char *serial)
{
    if (!expect(client, settle(client, "/v1/panels", registration(client, serial), serial), 201, serial))
        return false;
    note_panel(client, serial, true);
    return true;
}

/* A first try that went unanswered, or that libcurl repeated by itself, makes the next a duplicate. */
static bool register_without_key(struct load_client *client, const char *serial)
{
    struct answer answer = settle(client, "/v1/panels", registration(client, serial), NULL);
    long new_connections = 0;

    curl_easy_getinfo(client->curl, CURLINFO_NUM_CONNECTS, &new_connections);
    bool is_duplicate = answer.status == 409 && (answer.was_retried || new_connections);
    if (!is_duplicate && !expect(client, answer, 201, serial))
        return false;
    note_panel(client, serial, !is_duplicate);
    return true;
}

/* An incomplete attempt may be made any number of times. */
static bool record_step_and_repeat(struct load_client *client, const char *serial)
{
    const char *body =
        TEXT("{\"serial\":\"%s\",\"step\":\"look\",\"incomplete\":\"dark\",\"note\":\"%s\"}", serial, serial);
    const char *key = TEXT("step %s", serial);
    struct answer first = settle(client, "/v1/steps", body, key);

    if (!expect(client, first, 201, serial))
        return false;
    note(client, "step", serial, true);
    client->load->acknowledged++;
    return expect(client, settle(client, "/v1/steps", body, key), 201, first.body);
}

static bool deliver_batch(struct load_client *client, const char *serial)
{
    const char *lots[] = {TEXT("%sA", serial), TEXT("%sB", serial)};
    struct batch_record records[COUNT_OF(lots)];

    for (size_t i = 0; i < COUNT_OF(lots); i++)
        records[i] = (struct batch_record){
            .key = lots[i],
            .path = "/v1/components",
            .body =
                TEXT("{\"serial\":\"%s\",\"components\":[{\"kind\":\"backlight\",\"lot\":\"%s\"}]}", serial, lots[i])};
    const char *body =
        shape_json(client->arena, &batch_request_shape, &(struct batch_request){NO_TIME, {records, COUNT_OF(records)}});
    struct answer answer = settle(client, "/v1/batches", body, NULL);
    for (size_t i = 0; i < COUNT_OF(lots); i++) {
        if (!expect(client, answer, 201, TEXT("\"%s\",\"status\":\"stored\"", lots[i])))
            return false;
        note(client, "component", lots[i], true);
    }
    client->load->acknowledged++;
    return true;
}

static bool issue_serial(struct load_client *client, const char *key)
{
    struct answer answer =
        settle(client, "/v1/serials", TEXT("{\"model\":\"%s\",\"control_code\":\"0A30G\"}", client->load->model), key);

    if (!expect(client, answer, 201, "\"serial\":\""))
        return false;
    const char *serial = strstr(answer.body, "\"serial\":\"") + strlen("\"serial\":\"");
    note_panel(client, TEXT("%.*s", (int)strcspn(serial, "\""), serial), true);
    return true;
}

static bool play_round(struct load_client *client, const char *serial)
{
    return register_panel(client, serial) && record_step_and_repeat(client, serial) && deliver_batch(client, serial) &&
           issue_serial(client, TEXT("issue %s", serial)) && register_without_key(client, TEXT("%sX", serial)) &&
           expect(client, settle(client, "/v1/panels", registration(client, serial), TEXT("again %s", serial)), 409,
                  serial) &&
           expect(client, settle(client, TEXT("/v1/panels/%s", serial), NULL, NULL), 200, serial);
}

static void *play(void *context)
{
    struct load_client *client = context;
    const struct load *load = client->load;

    for (int round = 0; round < MAX_ROUNDS && !load->is_finishing && monotonic_seconds() < load->deadline_seconds;
         round++)
        if (!play_round(client, TEXT("M%sC%03zuR%04d", load->model + strlen("TEST-"), client->number, round)))
            break;
    return NULL;
}

static void join(struct load_client *client)
{
    if (client->is_running)
        pthread_join(client->thread, NULL);
    client->is_running = false;
}

static void dismiss(void *object)
{
    struct load_client *client = object;

    client->load->is_finishing = client->load->is_abandoned = true;
    join(client);
    curl_easy_cleanup(client->curl);
    arena_free(client->arena);
}

static void add_client(struct load *load)
{
    struct load_client *client = arena_alloc(arena, sizeof *client);

    *client = (struct load_client){load, load->clients.count, .curl = curl_easy_init(), .arena = arena_new()};
    *LIST_ADD(arena, load->clients) = client;
    arena_adopt(arena, client, dismiss);
    curl_easy_setopt(client->curl, CURLOPT_PROXY, "");
    curl_easy_setopt(client->curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(client->curl, CURLOPT_TIMEOUT, (long)HANG_SECONDS);
    curl_easy_setopt(client->curl, CURLOPT_WRITEFUNCTION, collect);
    client->is_running = pthread_create(&client->thread, NULL, play, client) == 0;
    REQUIRE(client->is_running);
}

static struct load *start(size_t client_count, const struct server *second, double rest_seconds)
{
    const struct server *first = shared_server();
    struct load *load = arena_alloc(arena, sizeof *load);

    *load =
        (struct load){new_model_with_route("[{'step':'look'}]"), .urls = {first->url, (second ? second : first)->url},
                      .tokens = {first->token, new_station("'look'", "").token},
                      .deadline_seconds = monotonic_seconds() + MAX_SECONDS, .rest_seconds = rest_seconds};
    EXPECT(200, PUT(FORMAT("/v1/models/%s/shipping", load->model),
                    "{'serials':{'pattern':'N%sX{counter}','counter_length':7}}", load->model + strlen("TEST-")));
    while (load->clients.count < client_count)
        add_client(load);
    load_await_progress(load);
    return load;
}

struct load *load_start(size_t client_count, const struct server *second)
{
    return start(client_count, second, 0);
}

struct load *load_start_light(const struct server *second)
{
    return start(2, second, LIGHT_REST_SECONDS);
}

static void await_more(struct load *load, const atomic_long *count, long for_each_client)
{
    long wanted = *count + for_each_client * (long)load->clients.count;

    AWAIT(*count >= wanted || load->has_surprise);
    if (load->has_surprise)
        load_finish(load);
}

void load_await_progress(struct load *load)
{
    await_more(load, &load->acknowledged, WRITES_PER_ROUND);
}

void load_await_refusals(struct load *load)
{
    await_more(load, &load->unavailable, 4);
}

ledger load_finish(struct load *load)
{
    ledger all = {0};

    load->is_finishing = true;
    for (size_t i = 0; i < load->clients.count; i++) {
        struct load_client *client = load->clients.items[i];
        join(client);
        CHECK_THAT(!client->surprise, "client %zu: %s", i, client->surprise);
        LIST_EACH (entry, client->ledger)
            *LIST_ADD(arena, all) = *entry;
    }
    if (load->has_surprise)
        test_abandon();
    return all;
}
