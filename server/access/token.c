#include "access/token.h"

#include "access/audit.h"
#include "access/secret.h"
#include "common/shape_read.h"
#include "common/shape_write.h"
#include "db/memo.h"

#include <inttypes.h>
#include <sodium.h>
#include <string.h>

#define SELECT_TOKENS                                                                                                  \
    "SELECT token.id, self.name, role, created_at, revoked_at, creator.name AS created_by, revoker.name AS revoked_by" \
    " FROM token JOIN actor self USING (id) JOIN actor creator ON creator.id = created_by"                             \
    " LEFT JOIN actor revoker ON revoker.id = revoked_by"

static bool check_request(const void *value, struct problem *problem)
{
    const struct token_request *request = value;

    return request->name[0] != '(' ||
           problem_field(problem, "name",
                         "is %s; expected no bracket at its start, which marks the program's own writes",
                         text_quote(request->name).text);
}

static const struct field token_request_fields[] = {
    {AS_TEXT(struct token_request, name), .max = 100,
     .doc = "Who or what uses it; its writes are recorded under this name."},
    {AS_CHOICE(struct token_request, role, role_names), .doc = "What it may do."},
    {0},
};
const struct shape token_request_shape = {SHAPE_OF(token_request), .check = check_request};

static const struct field token_fields[] = {
    {AS_INTEGER(struct token, id)},
    {AS_TEXT(struct token, name)},
    {AS_CHOICE(struct token, role, role_names)},
    {AS_TIME(struct token, created_at)},
    {AS_TEXT(struct token, created_by)},
    {AS_TIME(struct token, revoked_at), .optional = true},
    {AS_TEXT(struct token, revoked_by), .optional = true},
    {0},
};
const struct shape token_shape = {SHAPE_OF(token)};

static const struct field issued_token_fields[] = {
    {AS_FLATTENED(struct issued_token, record, token)},
    {AS_TEXT(struct issued_token, token), .optional = true,
     .doc = "The secret. It is shown once and never stored, so a repeat by Idempotency-Key has null here."},
    {0},
};
const struct shape issued_token_shape = {SHAPE_OF(issued_token)};

static bool find(struct transaction *tx, int64_t id, struct token *token)
{
    static const struct statement select = {.name = "token_find", .sql = SELECT_TOKENS " WHERE token.id = $1"};
    bool found;

    return db_row(tx, &select, PARAMS(param_integer(id)), &token_shape, token, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no token %" PRId64, id));
}

static void audit_token(struct transaction *tx, const char *action, const char *verb, const struct token *token)
{
    audit_record(
        tx, action, arena_format(tx->arena, "%" PRId64, token->id),
        arena_format(tx->arena, "%s the %s token %s", verb, choice_name(role_names, token->role), token->name));
}

bool token_create(struct transaction *tx, struct token_request wanted, struct issued_token *issued)
{
    static const struct statement insert = {
        .name = "token_insert",
        .sql = "WITH self AS (INSERT INTO actor (kind, name) VALUES ('token', $1) RETURNING id)"
               " INSERT INTO token (id, role, hash, created_by) SELECT id, $2, $3, $4 FROM self RETURNING id",
    };
    int64_t id;

    issued->token = secret_new(tx->arena, "ppt_");
    if (!db_integer(tx, &insert,
                    PARAMS(param_text(wanted.name), param_choice(role_names, wanted.role),
                           secret_hash(tx->arena, issued->token), param_integer(tx->actor_id)),
                    &id) ||
        !find(tx, id, &issued->record))
        return false;
    audit_token(tx, "token_created", "Created", &issued->record);
    return true;
}

bool token_list_page(struct transaction *tx, struct page page, token_list *tokens)
{
    static const struct statement select = {.name = "token_list",
                                            .sql = SELECT_TOKENS " WHERE" PAGE_SQL("token.id", "$1", "$2")};

    return db_rows(tx, &select, PARAMS(PAGE_PARAMS(page)), &token_shape, tokens);
}

bool token_revoke(struct transaction *tx, int64_t id, struct token *token)
{
    static const struct statement update = {
        .name = "token_revoke",
        .sql = "UPDATE token SET revoked_at = now(), revoked_by = $2 WHERE id = $1 AND revoked_at IS NULL RETURNING id",
    };
    int64_t changed_id;

    if (!db_integer(tx, &update, PARAMS(param_integer(id), param_integer(tx->actor_id)), &changed_id) ||
        !find(tx, id, token))
        return false;
    if (changed_id == id)
        audit_token(tx, "token_revoked", "Revoked", token);
    return true;
}

bool token_revoke_named(struct transaction *tx, const char *name, enum role role)
{
    static const struct statement select = {"tokens_named",
                                            SELECT_TOKENS " WHERE self.name = $1 AND role = $2 AND revoked_at IS NULL"};
    token_list tokens = {0};

    if (!db_rows(tx, &select, PARAMS(param_text(name), param_choice(role_names, role)), &token_shape, &tokens))
        return false;
    LIST_EACH (token, tokens)
        if (!token_revoke(tx, token->id, token))
            return false;
    return true;
}

struct sighting {
    struct token token;
    const char *setup_version;
};

static const struct field sighting_fields[] = {
    {AS_FLATTENED(struct sighting, token, token)}, {AS_TEXT(struct sighting, setup_version)}, {0}};
static const struct shape sighting_shape = {SHAPE_OF(sighting)};

static bool find_by_hash(struct transaction *tx, struct param hash, struct token *token, bool *found)
{
    static const struct statement select = {
        .name = "token_authenticate",
        .sql = "SELECT id, name, role, revoked_at, (SELECT setup_version FROM installation)"
               " FROM token JOIN actor USING (id) WHERE hash = $1",
    };
    char question[2 * crypto_generichash_BYTES_MAX + 1];
    const char *known = memo_recall(
        tx, sodium_bin2hex(question, sizeof question, (const unsigned char *)hash.text, (size_t)hash.integer));
    struct sighting sighting;

    *found = known != NULL;
    if (known)
        return shape_parse_stored(tx->arena, &token_shape, known, token, tx->problem);
    if (!db_row(tx, &select, PARAMS(hash), &sighting_shape, &sighting, found))
        return false;
    *token = sighting.token;
    if (*found) {
        memo_adopt(tx, sighting.setup_version);
        memo_note(tx, question, shape_json(tx->arena, &token_shape, token));
    }

    return true;
}

bool token_authenticate(struct transaction *tx, const char *authorization, struct token *token)
{
    static const char scheme[] = "Bearer ";
    bool found;

    if (!authorization || strncasecmp(authorization, scheme, strlen(scheme)) != 0)
        return problem_set(tx->problem, PROBLEM_UNAUTHENTICATED,
                           "no token was sent; expected the header Authorization: Bearer TOKEN");
    const char *secret = text_trim(tx->arena, authorization + strlen(scheme));
    if (!find_by_hash(tx, secret_hash(tx->arena, secret), token, &found))
        return false;
    if (!found)
        return problem_set(tx->problem, PROBLEM_UNAUTHENTICATED, "this server does not know the token");
    if (token->revoked_at != NO_TIME)
        return problem_set(tx->problem, PROBLEM_UNAUTHENTICATED, "the token was revoked at %s",
                           timestamp_text(token->revoked_at).text);
    tx->actor_id = token->id;
    return true;
}
