#include "access/session.h"

#include "access/caller.h"
#include "access/cookie.h"
#include "access/guesses.h"
#include "access/password.h"
#include "access/user.h"

struct credentials {
    const char *name, *password;
    bool remember;
};

static const struct field credentials_fields[] = {
    {AS_TEXT(struct credentials, name)},
    {AS_TEXT(struct credentials, password)},
    {AS_BOOLEAN(struct credentials, remember), .optional = true,
     .doc = "Keeps the session when the browser is closed."},
    {0},
};
static const struct shape credentials_shape = {SHAPE_OF(credentials)};

struct password_change {
    const char *password, *new_password;
};

static bool check_change(const void *value, struct problem *problem)
{
    return password_check(((const struct password_change *)value)->new_password, "new_password", problem);
}

static const struct field password_change_fields[] = {
    {AS_TEXT(struct password_change, password), .doc = "The present one."},
    {AS_TEXT(struct password_change, new_password), .doc = "At least 10 characters."},
    {0},
};
static const struct shape password_change_shape = {SHAPE_OF(password_change), .check = check_change};

struct signed_in {
    const char *name;
    enum role role;
};

static const struct field signed_in_fields[] = {
    {AS_TEXT(struct signed_in, name), .optional = true, .doc = "Of the user or token; null for nobody."},
    {AS_CHOICE(struct signed_in, role, role_names), .optional = true},
    {0},
};
static const struct shape signed_in_shape = {SHAPE_OF(signed_in)};

struct new_session {
    struct signed_in who;
    timestamp expires_at;
};

static const struct field new_session_fields[] = {
    {AS_FLATTENED(struct new_session, who, signed_in)},
    {AS_TIME(struct new_session, expires_at), .doc = "If it is not used; each use puts this off."},
    {0},
};
static const struct shape new_session_shape = {SHAPE_OF(new_session)};

/* One try at a password, on its way from `prepare` to `handle`. */
struct guess {
    const char *name, *password, *new_password;
    const char *hash, *new_hash;
    bool matches;
};

static bool prepare_guess(struct request *request, struct guess guess)
{
    struct user user;
    bool found;

    if (!guesses_count(request->tx, guess.name) || !user_find(request->tx, guess.name, &user, &found))
        return false;
    guess.hash = found && !user.disabled ? user.password_hash : NULL;
    request->prepared = arena_copy(request->arena, &guess, sizeof guess);
    return true;
}

static bool compute_guess(struct request *request)
{
    struct guess *guess = request->prepared;

    return password_verify(guess->password, guess->hash, &guess->matches, request->problem) &&
           (!guess->matches || !guess->new_password ||
            password_hash(request->arena, guess->new_password, &guess->new_hash, request->problem));
}

/* The user may have been changed while the password was being checked. */
static bool settle_guess(struct request *request, struct user *user, bool *is_right)
{
    const struct guess *guess = request->prepared;

    *is_right = false;
    if (!guess->matches)
        return true;
    user_lock(request->tx);
    if (!user_find(request->tx, guess->name, user, NULL))
        return false;
    *is_right = !user->disabled && text_equal(user->password_hash, guess->hash);
    if (*is_right)
        guesses_forget(request->tx, guess->name);
    return true;
}

static bool prepare_sign_in(struct request *request)
{
    const struct credentials *given = request->body;

    return cookie_check_origin(request->http, request->problem) &&
           prepare_guess(request, (struct guess){text_trim(request->arena, given->name), given->password});
}

static bool sign_in(struct request *request)
{
    bool is_remembered = ((const struct credentials *)request->body)->remember;
    struct user user;
    bool is_right;
    const char *secret;

    if (!settle_guess(request, &user, &is_right))
        return false;
    if (!is_right)
        return problem_set(request->problem, PROBLEM_UNAUTHENTICATED, "the name or the password is wrong");
    struct new_session reply = {{user.name, user.role}};
    if (!session_begin(request->tx, user.id, is_remembered, &secret, &reply.expires_at))
        return false;
    request->actor_name = arena_format(request->arena, USER_ACTOR_NAME, user.name);
    cookie_write(request, secret, is_remembered);
    return reply_with(request, &reply);
}

static bool show_current(struct request *request)
{
    struct caller caller;

    if (caller_identify(request, &caller))
        return reply_with(request, &(struct signed_in){caller.name, request->role});
    return request->problem->kind == PROBLEM_UNAUTHENTICATED && reply_with(request, &(struct signed_in){0});
}

static bool check_has_session(const struct request *request)
{
    return request->user_name || problem_set(request->problem, PROBLEM_CONFLICT,
                                             "a token has no session or password; expected a user's cookie");
}

static bool sign_out(struct request *request)
{
    if (!check_has_session(request))
        return false;
    session_end(request->tx, request->session_id);
    cookie_write(request, NULL, false);
    return reply_with(request, &(struct signed_in){0});
}

static bool prepare_change(struct request *request)
{
    const struct password_change *given = request->body;

    return check_has_session(request) &&
           prepare_guess(request, (struct guess){request->user_name, given->password, given->new_password});
}

static bool change_password(struct request *request)
{
    struct user old;
    bool is_right;

    if (!settle_guess(request, &old, &is_right))
        return false;
    if (!is_right)
        return problem_field(request->problem, "password", "is wrong; expected your present one");
    struct user user = old;
    user.password_hash = ((const struct guess *)request->prepared)->new_hash;
    return user_change(request->tx, &old, &user, request->session_id) &&
           reply_with(request, &(struct signed_in){user.name, user.role});
}

static const struct route routes[] = {
    {"POST", "/v1/sessions", .handle = sign_in, "signIn", "Sign in, for a session's cookie", .body = &credentials_shape,
     .reply = &new_session_shape, .creates = true, .is_public = true, .has_password = true, .prepare_writes = true,
     .prepare = prepare_sign_in, .compute = compute_guess},
    {"GET", "/v1/sessions/current", .handle = show_current, "showSession", "Say whose cookie or token this is",
     .reply = &signed_in_shape, .is_public = true},
    {"DELETE", "/v1/sessions/current", ROLE_VIEWER, sign_out, "signOut", "Sign out", .reply = &signed_in_shape},
    {"POST", "/v1/sessions/current/password", ROLE_VIEWER, change_password, "changePassword",
     "Change one's own password", .body = &password_change_shape, .reply = &signed_in_shape, .has_password = true,
     .prepare_writes = true, .prepare = prepare_change, .compute = compute_guess},
    {0},
};
const struct route_group session_routes = {"Sessions", routes};
