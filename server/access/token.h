/* Bearer tokens. Only a hash of the secret is stored; results are in the transaction's arena. */
#pragma once

#include "db/db.h"
#include "http/page.h"

struct token_request {
    const char *name;
    enum role role;
};

struct token {
    int64_t id; /* which is also its actor's */
    const char *name;
    enum role role;
    timestamp created_at, revoked_at;
    const char *created_by, *revoked_by;
};
typedef LIST_OF(struct token) token_list;

struct issued_token {
    struct token record;
    const char *token;
};

extern const struct shape token_request_shape, token_shape, issued_token_shape;
extern const struct route_group token_routes;

bool token_create(struct transaction *tx, struct token_request wanted, struct issued_token *issued);

/* Up to `page.limit + 1` tokens, revoked ones too. */
bool token_list_page(struct transaction *tx, struct page page, token_list *tokens);

/* Revoking twice changes nothing. */
bool token_revoke(struct transaction *tx, int64_t id, struct token *token);

/* Every live token of that name and role. */
bool token_revoke_named(struct transaction *tx, const char *name, enum role role);

/* Finds the live token in an Authorization header (which may be NULL) and makes it the transaction's actor. */
bool token_authenticate(struct transaction *tx, const char *authorization, struct token *token);
