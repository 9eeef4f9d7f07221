/* People who sign in. A name matches in any letter case. Results are in the transaction's arena. */
#pragma once

#include "db/db.h"
#include "http/page.h"

struct user {
    int64_t id; /* which is also its actor's */
    const char *name;
    enum role role;
    bool disabled;
    timestamp created_at;
    const char *password_hash;
};
typedef LIST_OF(struct user) user_list;

struct user_identity {
    const char *name;
    enum role role;
};

extern const struct shape user_shape, user_identity_shape;
extern const struct route_group user_routes;

/* Holds all users against other writers until the transaction ends. Take it before reading one that is to change. */
void user_lock(struct transaction *tx);

bool user_find(struct transaction *tx, const char *name, struct user *user, bool *found);

/* Up to `page.limit + 1` users, disabled ones too. */
bool user_list_page(struct transaction *tx, struct page page, user_list *users);

/* From its name, role and hash; fills in the rest. A name that is taken is a duplicate. */
bool user_create(struct transaction *tx, struct user *user);

/* Any change ends the user's sessions, but for `kept_session`. The last admin must stay one. */
bool user_change(struct transaction *tx, const struct user *old, const struct user *changed, int64_t kept_session);
