#include "access/user.h"

#include "access/audit.h"
#include "access/guesses.h"
#include "access/session.h"

#define SELECT_USERS                                                                                                   \
    "SELECT id, name, role, disabled, created_at, password_hash FROM user_account JOIN actor USING (id)"

static const struct alphabet name_characters = {CAPITALS SMALL_LETTERS DIGITS ".-_@", "letters, digits and . - _ @"};

static bool check_identity(const void *value, struct problem *problem)
{
    const struct user_identity *identity = value;

    return !text_has_only(identity->name, ".") ||
           problem_field(problem, "name", "is only dots, which no path can hold; expected a letter or digit");
}

static const struct field user_identity_fields[] = {
    {AS_TEXT(struct user_identity, name), .max = 100, .alphabet = &name_characters, .positional = true,
     .doc = "The user signs in by it, and writes are recorded under it."},
    {AS_CHOICE(struct user_identity, role, role_names), .doc = "What the user may do."},
    {0},
};
const struct shape user_identity_shape = {SHAPE_OF(user_identity), .check = check_identity};

static const struct field user_fields[] = {
    {AS_INTEGER(struct user, id), .doc = "The `recorded_by_id` of this user's writes."},
    {AS_TEXT(struct user, name)},
    {AS_CHOICE(struct user, role, role_names)},
    {AS_BOOLEAN(struct user, disabled)},
    {AS_TIME(struct user, created_at)},
    {AS_TEXT(struct user, password_hash), .hidden = true},
    {0},
};
const struct shape user_shape = {SHAPE_OF(user)};

void user_lock(struct transaction *tx)
{
    db_lock(tx, "users");
}

bool user_find(struct transaction *tx, const char *name, struct user *user, bool *found)
{
    static const struct statement select = {
        "user_find", SELECT_USERS " WHERE kind = 'user' AND lower(name COLLATE \"C\") = lower($1 COLLATE \"C\")"};

    return db_row(tx, &select, PARAMS(param_text(name)), &user_shape, user, found);
}

bool user_list_page(struct transaction *tx, struct page page, user_list *users)
{
    static const struct statement select = {"user_list", SELECT_USERS " WHERE" PAGE_SQL("id", "$1", "$2")};

    return db_rows(tx, &select, PARAMS(PAGE_PARAMS(page)), &user_shape, users);
}

bool user_create(struct transaction *tx, struct user *user)
{
    static const struct statement insert = {
        .name = "user_insert",
        .sql = "WITH self AS (INSERT INTO actor (kind, name) VALUES ('user', $1) RETURNING id)"
               " INSERT INTO user_account (id, role, password_hash, disabled) SELECT id, $2, $3, false FROM self",
    };
    struct user other;
    bool found;

    user_lock(tx);
    if (!user_find(tx, user->name, &other, &found))
        return false;
    if (found)
        return problem_set(tx->problem, PROBLEM_DUPLICATE, "the user %s exists", other.name);
    db_defer(tx, &insert,
             PARAMS(param_text(user->name), param_choice(role_names, user->role), param_text(user->password_hash)));
    guesses_forget(tx, user->name);
    audit_record(tx, "user_created", user->name,
                 arena_format(tx->arena, "Created the user %s as %s", user->name, choice_name(role_names, user->role)));
    return user_find(tx, user->name, user, NULL);
}

static bool is_working_admin(const struct user *user)
{
    return user->role == ROLE_ADMIN && !user->disabled;
}

static bool check_other_admin(struct transaction *tx, const struct user *user)
{
    static const struct statement select = {
        "user_other_admins", "SELECT count(*) FROM user_account WHERE role = 'admin' AND NOT disabled AND id <> $1"};
    int64_t count;

    return db_integer(tx, &select, PARAMS(param_integer(user->id)), &count) &&
           (count ||
            problem_set(tx->problem, PROBLEM_CONFLICT, "%s is the last admin; make another admin first", user->name));
}

bool user_change(struct transaction *tx, const struct user *old, const struct user *changed, int64_t kept_session)
{
    static const struct statement update = {
        "user_update", "UPDATE user_account SET role = $2, disabled = $3, password_hash = $4 WHERE id = $1"};
    struct buffer changes = {.arena = tx->arena};

    if (is_working_admin(old) && !is_working_admin(changed) && !check_other_admin(tx, old))
        return false;
    if (changed->role != old->role)
        buffer_format(&changes, "role from %s to %s", choice_name(role_names, old->role),
                      choice_name(role_names, changed->role));
    if (changed->disabled != old->disabled)
        buffer_join(&changes, ", ", changed->disabled ? "disabled" : "enabled");
    if (!text_equal(changed->password_hash, old->password_hash)) {
        buffer_join(&changes, ", ", "new password");
        guesses_forget(tx, old->name);
    }
    if (!changes.size)
        return true;
    db_defer(tx, &update,
             PARAMS(param_integer(old->id), param_choice(role_names, changed->role), param_boolean(changed->disabled),
                    param_text(changed->password_hash)));
    session_end_others(tx, old->id, changed->disabled ? NO_INTEGER : kept_session);
    audit_record(tx, "user_changed", old->name,
                 arena_format(tx->arena, "Changed the user %s: %s", old->name, changes.bytes));
    return true;
}
