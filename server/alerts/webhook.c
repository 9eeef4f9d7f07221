#include "alerts/webhook.h"

#include "access/actor.h"
#include "access/audit.h"
#include "alerts/alert.h"
#include "common/shape_write.h"
#include "http/page.h"

#include <curl/curl.h>
#include <inttypes.h>
#include <netinet/in.h>
#include <sodium.h>
#include <string.h>

#define SECRET_PREFIX "whsec_"
enum { SECRET_BYTES = 32, MAX_WEBHOOKS = 20 };

static const char *base64_after(struct arena *arena, const char *prefix, const unsigned char *bytes, size_t size)
{
    size_t text_size = sodium_base64_encoded_len(size, sodium_base64_VARIANT_ORIGINAL);
    char *text = arena_alloc(arena, text_size);

    return arena_format(arena, "%s%s", prefix,
                        sodium_bin2base64(text, text_size, bytes, size, sodium_base64_VARIANT_ORIGINAL));
}

const char *webhook_signature(struct arena *arena, const char *secret, const char *message_id, int64_t unix_seconds,
                              const char *body)
{
    const char *signed_text = arena_format(arena, "%s.%" PRId64 ".%s", message_id, unix_seconds, body);
    unsigned char digest[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256_state state;
    unsigned char key[SECRET_BYTES];
    size_t key_size;

    if (!text_starts_with(secret, SECRET_PREFIX))
        return NULL;
    secret += strlen(SECRET_PREFIX);
    if (sodium_base642bin(key, sizeof key, secret, strlen(secret), NULL, &key_size, NULL,
                          sodium_base64_VARIANT_ORIGINAL) != 0)
        return NULL;
    crypto_auth_hmacsha256_init(&state, key, key_size);
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)signed_text, strlen(signed_text));
    crypto_auth_hmacsha256_final(&state, digest);
    return base64_after(arena, "v1,", digest, sizeof digest);
}

bool webhook_may_reach(const struct sockaddr *address)
{
    const unsigned char *ipv4 = (const unsigned char *)&((const struct sockaddr_in *)address)->sin_addr;

    if (address->sa_family == AF_INET6) {
        const struct in6_addr *ipv6 = &((const struct sockaddr_in6 *)address)->sin6_addr;
        if (!IN6_IS_ADDR_V4MAPPED(ipv6))
            return !IN6_IS_ADDR_LINKLOCAL(ipv6);
        ipv4 = ipv6->s6_addr + 12;
    }
    return ipv4[0] != 169 || ipv4[1] != 254;
}

struct webhook {
    int64_t id;
    const char *url;
    LIST_OF(enum alert_kind) kinds;
    const char *secret;
    int64_t waiting, failed;
    timestamp removed_at;
    struct authorship authorship;
};

static bool check_webhook(const void *value, struct problem *problem)
{
    const char *url = ((const struct webhook *)value)->url;
    CURLU *parsed = curl_url();
    bool is_sound = (text_starts_with(url, "http://") || text_starts_with(url, "https://")) &&
                    curl_url_set(parsed, CURLUPART_URL, url, CURLU_DISALLOW_USER) == CURLUE_OK;

    curl_url_cleanup(parsed);
    return is_sound || problem_field(problem, "url", "is no http:// or https:// address without a user and password");
}

static const struct field webhook_fields[] = {
    {AS_INTEGER(struct webhook, id), .read_only = true},
    {AS_TEXT(struct webhook, url), .max = 2000, .doc = "Each alert is posted here as JSON."},
    {AS_CHOICES(struct webhook, kinds, alert_kind_names), .optional = true, .doc = "Without any, all."},
    {AS_TEXT(struct webhook, secret), .optional = true, .read_only = true,
     .doc = "Verifies the signatures. It is shown once, on creation."},
    {AS_INTEGER(struct webhook, waiting), .read_only = true, .doc = "Alerts that are still to be delivered."},
    {AS_INTEGER(struct webhook, failed), .read_only = true, .doc = "Alerts that were given up."},
    {AS_TIME(struct webhook, removed_at), .optional = true, .read_only = true},
    {AS_FLATTENED(struct webhook, authorship, authorship)},
    {0},
};
static const struct shape webhook_shape = {SHAPE_OF(webhook), .check = check_webhook};

#define SELECT_WEBHOOKS                                                                                                \
    "SELECT id, url, to_json(kinds) AS kinds, removed_at, waiting, failed," AUTHORSHIP_COLUMNS(                        \
        "webhook") "FROM webhook, LATERAL (SELECT count(*) FILTER (WHERE state = 'waiting') AS waiting,"               \
                   " count(*) FILTER (WHERE state = 'failed') AS failed FROM delivery WHERE webhook_id = webhook.id) " \
                   "counts "

static bool load(struct transaction *tx, int64_t id, struct webhook *webhook)
{
    static const struct statement select = {"webhook_load", SELECT_WEBHOOKS "WHERE id = $1"};
    bool found;

    return db_row(tx, &select, PARAMS(param_integer(id)), &webhook_shape, webhook, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no webhook %" PRId64, id));
}

static bool load_from_path(struct request *request, struct webhook *webhook)
{
    int64_t id;

    return request_path_id(request, "id", &id) && load(request->tx, id, webhook);
}

/* A URL's path is often a secret, so the audit trail gets the id alone. */
static void audit(struct transaction *tx, const char *action, const char *verb, int64_t id)
{
    audit_record(tx, action, arena_format(tx->arena, "%" PRId64, id),
                 arena_format(tx->arena, "%s webhook %" PRId64, verb, id));
}

static bool add_webhook(struct request *request)
{
    static const struct statement insert = {
        .name = "webhook_insert",
        .sql = "INSERT INTO webhook (url, kinds, secret, actor_id) SELECT $1, $2, $3, $4"
               " WHERE (SELECT count(*) FROM webhook WHERE removed_at IS NULL) < $5 RETURNING id",
    };
    const struct webhook *given = request->body;
    struct transaction *tx = request->tx;
    struct buffer kinds = {.arena = tx->arena};
    unsigned char key[SECRET_BYTES];
    struct webhook webhook;
    int64_t id;

    randombytes_buf(key, sizeof key);
    const char *secret = base64_after(tx->arena, SECRET_PREFIX, key, sizeof key);
    LIST_EACH (kind, given->kinds)
        array_add(&kinds, param_choice(alert_kind_names, *kind));
    if (!db_integer(tx, &insert,
                    PARAMS(param_text(given->url), param_array(&kinds), param_text(secret), param_integer(tx->actor_id),
                           param_integer(MAX_WEBHOOKS)),
                    &id))
        return false;
    if (id == NO_INTEGER)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "there are %d webhooks already; remove one", MAX_WEBHOOKS);
    audit(tx, "webhook_added", "Added", id);
    if (!load(tx, id, &webhook))
        return false;
    request->body_for_repeats = shape_json(tx->arena, &webhook_shape, &webhook);
    webhook.secret = secret;
    return reply_with(request, &webhook);
}

static bool list_webhooks(struct request *request)
{
    static const struct statement select = {"webhook_list", SELECT_WEBHOOKS "WHERE" PAGE_SQL("id", "$1", "$2")};
    const struct page *page = request->query;
    LIST_OF(struct webhook) webhooks = {0};

    return db_rows(request->tx, &select, PARAMS(PAGE_PARAMS(*page)), &webhook_shape, &webhooks) &&
           reply_page(request, &webhooks, page->limit);
}

static bool change_webhook(struct request *request, const struct statement *change, const char *action,
                           const char *verb)
{
    struct webhook webhook;

    if (!load_from_path(request, &webhook))
        return false;
    if (webhook.removed_at == NO_TIME) {
        db_defer(request->tx, change, PARAMS(param_integer(webhook.id)));
        audit(request->tx, action, verb, webhook.id);
    }
    return load_from_path(request, &webhook) && reply_with(request, &webhook);
}

static bool remove_webhook(struct request *request)
{
    static const struct statement update = {
        .name = "webhook_remove",
        .sql = "WITH removed AS (UPDATE webhook SET removed_at = now(), secret = '' WHERE id = $1)"
               " UPDATE delivery SET state = 'failed', last_error = 'the webhook was removed'"
               " WHERE webhook_id = $1 AND state = 'waiting'",
    };

    return change_webhook(request, &update, "webhook_removed", "Removed");
}

static bool retry_webhook(struct request *request)
{
    static const struct statement update = {
        .name = "webhook_retry",
        .sql = "UPDATE delivery SET state = 'waiting', attempts = 0, next_attempt_at = now()"
               " WHERE webhook_id = $1 AND state <> 'delivered'",
    };

    return change_webhook(request, &update, "webhook_retried", "Retried the deliveries of");
}

enum delivery_state { DELIVERY_WAITING = 1, DELIVERY_DELIVERED, DELIVERY_FAILED };
static const char *const delivery_state_names[] = {"waiting", "delivered", "failed", NULL};

struct delivery {
    int64_t id, alert;
    const char *message_id;
    enum delivery_state state;
    int64_t attempts;
    timestamp last_attempt_at, next_attempt_at;
    const char *last_error;
};

static const struct field delivery_fields[] = {
    {AS_INTEGER(struct delivery, id)},
    {AS_INTEGER(struct delivery, alert)},
    {AS_TEXT(struct delivery, message_id), .doc = "The webhook-id header, the same in every attempt."},
    {AS_CHOICE(struct delivery, state, delivery_state_names)},
    {AS_INTEGER(struct delivery, attempts)},
    {AS_TIME(struct delivery, last_attempt_at), .optional = true},
    {AS_TIME(struct delivery, next_attempt_at), .optional = true},
    {AS_TEXT(struct delivery, last_error), .optional = true},
    {0},
};
static const struct shape delivery_shape = {SHAPE_OF(delivery)};

static bool list_deliveries(struct request *request)
{
    static const struct statement select = {
        .name = "delivery_list",
        .sql = "SELECT id, alert_id AS alert, message_id, state, attempts, last_attempt_at, last_error,"
               " CASE state WHEN 'waiting' THEN next_attempt_at END AS next_attempt_at"
               " FROM delivery WHERE webhook_id = $1 AND" PAGE_SQL("id", "$2", "$3"),
    };
    const struct page *page = request->query;
    LIST_OF(struct delivery) deliveries = {0};
    struct webhook webhook;

    return load_from_path(request, &webhook) &&
           db_rows(request->tx, &select, PARAMS(param_integer(webhook.id), PAGE_PARAMS(*page)), &delivery_shape,
                   &deliveries) &&
           reply_page(request, &deliveries, page->limit);
}

static const struct route routes[] = {
    {"POST", "/v1/webhooks", ROLE_ADMIN, add_webhook, "addWebhook", "Have alerts posted to an address",
     .body = &webhook_shape, .reply = &webhook_shape, .creates = true},
    {"GET", "/v1/webhooks", ROLE_ADMIN, list_webhooks, "listWebhooks", "List webhooks", .query = &page_shape,
     .reply = &webhook_shape, .paged_by = "id"},
    {"DELETE", "/v1/webhooks/{id}", ROLE_ADMIN, remove_webhook, "removeWebhook", "Stop posting to one",
     .reply = &webhook_shape},
    {"GET", "/v1/webhooks/{id}/deliveries", ROLE_ADMIN, list_deliveries, "listDeliveries", "List its deliveries",
     .query = &page_shape, .reply = &delivery_shape, .paged_by = "id"},
    {"POST", "/v1/webhooks/{id}/retry", ROLE_ADMIN, retry_webhook, "retryWebhook",
     "Try again now all that it has not taken", .reply = &webhook_shape},
    {0},
};
const struct route_group webhook_routes = {"Alerts", routes};
