#include "alerts/courier.h"

#include "alerts/alert.h"
#include "alerts/webhook.h"
#include "common/log.h"
#include "common/shape_write.h"
#include "common/worker.h"

#include <curl/curl.h>
#include <inttypes.h>

/* The waits between attempts double from 2 s to an hour, so the last is three days after the first. */
enum { MAX_ATTEMPTS = 84, TIMEOUT_SECONDS = 10, CLAIM_SECONDS = 30, MAX_IN_FLIGHT = 32 };
#define LOOK_EVERY_SECONDS 0.5

/* One attempt, which lives in its own arena. */
struct errand {
    int64_t id, webhook, alert;
    const char *url, *secret, *message_id;
    const char *body;
    struct arena *arena;
    CURL *curl;
    const char *error;
    bool is_forbidden;
};

static const struct field errand_fields[] = {
    {AS_INTEGER(struct errand, id)},
    {AS_INTEGER(struct errand, webhook)},
    {AS_INTEGER(struct errand, alert)},
    {AS_TEXT(struct errand, url)},
    {AS_TEXT(struct errand, secret)},
    {AS_TEXT(struct errand, message_id)},
    {0},
};
static const struct shape errand_shape = {SHAPE_OF(errand)};

struct courier {
    struct pool *pool;
    CURLM *multi;
    struct errand errands[MAX_IN_FLIGHT]; /* one without an arena is free */
    double next_look_seconds;
};

struct claim {
    const struct courier *courier;
    struct errand errand;
    bool found;
};

static bool claim_next(struct transaction *tx, void *context)
{
    static const struct statement update = {
        .name = "delivery_claim",
        .sql = "UPDATE delivery SET attempts = attempts + 1, last_attempt_at = now(),"
               " next_attempt_at = now() + make_interval(secs => $2) FROM webhook"
               " WHERE webhook.id = webhook_id AND delivery.id = (SELECT id FROM delivery WHERE state = 'waiting'"
               "  AND next_attempt_at <= now() AND webhook_id <> ALL ($1::bigint[])"
               "  ORDER BY next_attempt_at, id LIMIT 1 FOR UPDATE SKIP LOCKED)"
               " RETURNING delivery.id, webhook_id AS webhook, alert_id AS alert, url, secret, message_id",
    };
    struct claim *claim = context;
    struct buffer busy = {.arena = tx->arena};
    struct alert alert;

    for (size_t i = 0; i < MAX_IN_FLIGHT; i++)
        if (claim->courier->errands[i].arena)
            array_add(&busy, param_integer(claim->courier->errands[i].webhook));
    if (!db_row(tx, &update, PARAMS(param_array(&busy), param_integer(CLAIM_SECONDS)), &errand_shape, &claim->errand,
                &claim->found))
        return false;
    if (!claim->found)
        return true;
    if (!alert_load(tx, claim->errand.alert, &alert))
        return false;
    claim->errand.body = shape_json(tx->arena, &alert_shape, &alert);
    return true;
}

static bool record_outcome(struct transaction *tx, void *context)
{
    static const struct statement update = {
        .name = "delivery_outcome",
        .sql = "UPDATE delivery SET last_error = $2,"
               " state = CASE WHEN $2::text IS NULL THEN 'delivered' WHEN attempts >= $3 THEN 'failed' ELSE state END,"
               " next_attempt_at = now() + make_interval(secs => least(2 ^ attempts, 3600))"
               " WHERE id = $1 AND state = 'waiting'",
    };
    const struct errand *errand = context;

    db_defer(tx, &update, PARAMS(param_integer(errand->id), param_text(errand->error), param_integer(MAX_ATTEMPTS)));
    return true;
}

static curl_socket_t open_socket(void *context, curlsocktype purpose, struct curl_sockaddr *address)
{
    struct errand *errand = context;

    (void)purpose;
    errand->is_forbidden = !webhook_may_reach(&address->addr);
    return errand->is_forbidden ? CURL_SOCKET_BAD
                                : socket(address->family, address->socktype | SOCK_CLOEXEC, address->protocol);
}

// NOLINTNEXTLINE(readability-non-const-parameter): libcurl's signature
static size_t discard(char *bytes, size_t size, size_t count, void *unused)
{
    (void)bytes, (void)unused;
    return size * count;
}

static void free_headers(void *headers)
{
    curl_slist_free_all(headers);
}

static void send_off(const struct courier *courier, struct errand *errand)
{
    struct arena *arena = errand->arena;
    int64_t now_seconds = timestamp_now() / MICROSECONDS_PER_SECOND;
    const char *signature = webhook_signature(arena, errand->secret, errand->message_id, now_seconds, errand->body);
    struct curl_slist *headers = curl_slist_append(NULL, "Content-Type: application/json");
    CURL *curl = curl_easy_init();

    headers = curl_slist_append(headers, "Expect:");
    headers = curl_slist_append(headers, arena_format(arena, "webhook-id: %s", errand->message_id));
    headers = curl_slist_append(headers, arena_format(arena, "webhook-timestamp: %" PRId64, now_seconds));
    headers = curl_slist_append(headers, arena_format(arena, "webhook-signature: %s", signature ? signature : ""));
    arena_adopt(arena, headers, free_headers);
    curl_easy_setopt(curl, CURLOPT_URL, errand->url);
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, errand->body);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "Panelproof/" PANELPROOF_VERSION);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)TIMEOUT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, discard);
    curl_easy_setopt(curl, CURLOPT_OPENSOCKETFUNCTION, open_socket);
    curl_easy_setopt(curl, CURLOPT_OPENSOCKETDATA, errand);
    curl_easy_setopt(curl, CURLOPT_PRIVATE, errand);
    errand->curl = curl;
    curl_multi_add_handle(courier->multi, curl);
}

static void put_away(const struct courier *courier, struct errand *errand)
{
    curl_multi_remove_handle(courier->multi, errand->curl);
    curl_easy_cleanup(errand->curl);
    arena_free(errand->arena);
    *errand = (struct errand){0};
}

/* A database that is away is not logged here: every request and chore says so. */
static void start_errands(struct courier *courier)
{
    for (size_t i = 0; i < MAX_IN_FLIGHT; i++) {
        if (courier->errands[i].arena)
            continue;
        struct claim claim = {courier};
        struct arena *arena = arena_new();
        if (!pool_run(courier->pool, TRANSACTION_WRITE, arena, &(struct problem){0}, claim_next, &claim) ||
            !claim.found) {
            arena_free(arena);
            return;
        }
        courier->errands[i] = claim.errand;
        courier->errands[i].arena = arena;
        send_off(courier, &courier->errands[i]);
    }
}

static void finish_errand(struct courier *courier, CURL *curl, CURLcode result)
{
    struct errand *errand;
    struct problem problem;
    long status;

    curl_easy_getinfo(curl, CURLINFO_PRIVATE, (char **)&errand);
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    if (result != CURLE_OK)
        errand->error = errand->is_forbidden ? "the address is link-local" : curl_easy_strerror(result);
    else if (status / 100 != 2)
        errand->error = arena_format(errand->arena, "the answer was %ld", status);
    if (errand->error)
        log_line("webhook %" PRId64 " did not take alert %" PRId64 ": %s", errand->webhook, errand->alert,
                 errand->error);
    if (!pool_run(courier->pool, TRANSACTION_WRITE, errand->arena, &problem, record_outcome, errand))
        log_line("delivery %" PRId64 " will be repeated: %s", errand->id, problem.detail);
    put_away(courier, errand);
    courier->next_look_seconds = 0;
}

static double go_round(void *context)
{
    struct courier *courier = context;
    int in_flight;
    int queued;

    if (monotonic_seconds() >= courier->next_look_seconds) {
        courier->next_look_seconds = monotonic_seconds() + LOOK_EVERY_SECONDS;
        start_errands(courier);
    }
    curl_multi_perform(courier->multi, &in_flight);
    for (const CURLMsg *message; (message = curl_multi_info_read(courier->multi, &queued));)
        finish_errand(courier, message->easy_handle, message->data.result);
    if (courier->next_look_seconds == 0)
        return 0;
    if (in_flight)
        curl_multi_poll(courier->multi, NULL, 0, 100, NULL);
    return in_flight ? 0 : LOOK_EVERY_SECONDS;
}

/* What is in flight stays claimed, and is sent again when the claim runs out. */
static void dismiss(void *object)
{
    struct courier *courier = object;

    for (size_t i = 0; i < MAX_IN_FLIGHT; i++)
        if (courier->errands[i].arena)
            put_away(courier, &courier->errands[i]);
    curl_multi_cleanup(courier->multi);
}

bool courier_start(struct arena *arena, struct pool *pool, struct problem *problem)
{
    struct courier *courier = arena_alloc(arena, sizeof *courier);

    courier->pool = pool;
    courier->multi = curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK ? curl_multi_init() : NULL;
    if (!courier->multi)
        return problem_set(problem, PROBLEM_INTERNAL, "libcurl cannot start");
    arena_adopt(arena, courier, dismiss);
    return worker_start(arena, go_round, courier, problem);
}
