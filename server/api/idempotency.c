#include "api/idempotency.h"

#include <sodium.h>
#include <string.h>

enum { MAX_KEY_CHARACTERS = 255 };

struct stored_reply {
    bool is_same_request;
    int64_t status;
    const char *location, *body;
};

static const struct field stored_reply_fields[] = {
    {AS_BOOLEAN(struct stored_reply, is_same_request)},
    {AS_INTEGER(struct stored_reply, status)},
    {AS_TEXT(struct stored_reply, location)},
    {AS_TEXT(struct stored_reply, body)},
    {0},
};
static const struct shape stored_reply_shape = {SHAPE_OF(stored_reply)};

static bool check_key(const char *key, struct problem *problem)
{
    bool is_printable = true;

    for (const char *c = key; *c; c++)
        is_printable &= *c >= ' ' && *c <= '~';
    return (*key && is_printable && strlen(key) <= MAX_KEY_CHARACTERS) ||
           problem_set(problem, PROBLEM_MALFORMED,
                       "the Idempotency-Key is %s; expected 1 to %d printable ASCII characters", text_quote(key).text,
                       MAX_KEY_CHARACTERS);
}

static void hash_text(crypto_generichash_state *state, const char *text)
{
    crypto_generichash_update(state, (const unsigned char *)text, strlen(text) + 1);
}

static void take_fingerprint(const struct http_request *http, struct idempotency *claim)
{
    crypto_generichash_state state;

    crypto_generichash_init(&state, NULL, 0, sizeof claim->fingerprint);
    hash_text(&state, http->method);
    hash_text(&state, http->raw_path);
    LIST_EACH (parameter, http->raw_query) {
        hash_text(&state, parameter->name);
        hash_text(&state, parameter->text);
    }
    crypto_generichash_update(&state, (const unsigned char *)http->body.start, http->body.size);
    crypto_generichash_final(&state, claim->fingerprint, sizeof claim->fingerprint);
}

bool idempotency_claim(struct request *request, struct idempotency *claim, bool *is_repeat)
{
    /* The first commit may be visible here and not yet on the standby. A row's lock is logged, so the repeat's own
     * commit waits for the standby, which then has both. */
    static const struct statement select = {
        .name = "idempotency_find",
        .sql = "SELECT fingerprint = $3 AS is_same_request, status, location, body FROM idempotency_key"
               " WHERE actor_name = $1 AND key = $2 FOR SHARE",
    };
    struct stored_reply stored;

    if (!check_key(claim->key, request->problem))
        return false;
    take_fingerprint(request->http, claim);
    db_lock(request->tx, arena_format(request->arena, "key %s %s", claim->actor_name, claim->key));
    *is_repeat = false;
    if (request->tx->is_hasty) /* a repeat fails, at the latest when its key is stored */
        return true;
    if (!db_row(request->tx, &select,
                PARAMS(param_text(claim->actor_name), param_text(claim->key),
                       param_bytes(claim->fingerprint, sizeof claim->fingerprint)),
                &stored_reply_shape, &stored, is_repeat))
        return false;
    if (!*is_repeat)
        return true;
    if (!stored.is_same_request)
        return problem_set(request->problem, PROBLEM_KEY_REUSED,
                           "the Idempotency-Key %s was used for another request; expected a new key for each write",
                           text_quote(claim->key).text);

    reply_bytes(request, (struct bytes){stored.body, strlen(stored.body)});
    request->reply.status = (int)stored.status;
    request->location = stored.location;
    http_reply_header(request->arena, &request->reply, "Idempotent-Replayed", "true");
    return true;
}

void idempotency_store(struct request *request, const struct idempotency *claim)
{
    static const struct statement insert = {
        .name = "idempotency_insert",
        .sql = "INSERT INTO idempotency_key (actor_name, key, fingerprint, status, location, body)"
               " VALUES ($1, $2, $3, $4, $5, $6)",
    };

    db_defer(request->tx, &insert,
             PARAMS(param_text(claim->actor_name), param_text(claim->key),
                    param_bytes(claim->fingerprint, sizeof claim->fingerprint), param_integer(request->reply.status),
                    param_text(request->location),
                    param_text(request->body_for_repeats ? request->body_for_repeats : request->reply.body.start)));
}

static bool expire(struct transaction *tx, void *has_more)
{
    static const struct statement delete = {
        .name = "idempotency_expire",
        .sql = "WITH gone AS (DELETE FROM idempotency_key WHERE ctid = ANY (ARRAY (SELECT ctid FROM idempotency_key"
               "  WHERE recorded_at < now() - make_interval(days => $1) LIMIT 10000)) RETURNING 1)"
               " SELECT count(*) FROM gone",
    };
    int64_t count;

    if (!db_integer(tx, &delete, PARAMS(param_integer(IDEMPOTENCY_KEPT_DAYS)), &count))
        return false;
    *(bool *)has_more = count > 0;
    return true;
}

const struct chore idempotency_expiry = {"forgetting old idempotency keys", 600, expire};
