#include "access/session.h"

#include "access/secret.h"
#include "db/memo.h"

enum { USUAL_LIFETIME_HOURS = 12, REMEMBERED_LIFETIME_HOURS = 720 };

static const struct field session_fields[] = {
    {AS_INTEGER(struct session, id)},
    {AS_INTEGER(struct session, user_id)},
    {AS_TEXT(struct session, name)},
    {AS_CHOICE(struct session, role, role_names)},
    {AS_BOOLEAN(struct session, needs_renewal)},
    {AS_TEXT(struct session, setup_version)},
    {0},
};
static const struct shape session_shape = {SHAPE_OF(session)};

bool session_begin(struct transaction *tx, int64_t user_id, bool is_remembered, const char **secret,
                   timestamp *expires_at)
{
    static const struct statement insert = {
        "session_insert",
        "INSERT INTO session (user_id, hash, lifetime, expires_at)"
        " VALUES ($1, $2, make_interval(hours => $3), now() + make_interval(hours => $3)) RETURNING expires_at"};

    *secret = secret_new(tx->arena, "pps_");
    return db_time(tx, &insert,
                   PARAMS(param_integer(user_id), secret_hash(tx->arena, *secret),
                          param_integer(is_remembered ? REMEMBERED_LIFETIME_HOURS : USUAL_LIFETIME_HOURS)),
                   expires_at);
}

bool session_authenticate(struct transaction *tx, const char *secret, struct session *session)
{
    static const struct statement select = {
        .name = "session_authenticate",
        .sql = "SELECT session.id, user_id, name, role, (SELECT setup_version FROM installation),"
               " expires_at < now() + lifetime - interval '1 hour' AS needs_renewal"
               " FROM session JOIN user_account ON user_account.id = user_id JOIN actor ON actor.id = user_id"
               " WHERE hash = $1 AND expires_at > now() AND NOT disabled",
    };
    bool found;

    if (!db_row(tx, &select, PARAMS(secret_hash(tx->arena, secret)), &session_shape, session, &found))
        return false;
    if (!found)
        return problem_set(tx->problem, PROBLEM_UNAUTHENTICATED, "the session has ended; sign in again");
    memo_adopt(tx, session->setup_version);
    tx->actor_id = session->user_id;
    return true;
}

bool session_renew(struct transaction *tx, int64_t id)
{
    static const struct statement update = {"session_renew",
                                            "UPDATE session SET expires_at = now() + lifetime WHERE id = $1"};

    return db_execute(tx, &update, PARAMS(param_integer(id)));
}

void session_end(struct transaction *tx, int64_t id)
{
    static const struct statement delete = {"session_end", "DELETE FROM session WHERE id = $1"};

    db_defer(tx, &delete, PARAMS(param_integer(id)));
}

void session_end_others(struct transaction *tx, int64_t user_id, int64_t kept_id)
{
    static const struct statement delete = {"session_end_others",
                                            "DELETE FROM session WHERE user_id = $1 AND id IS DISTINCT FROM $2"};

    db_defer(tx, &delete, PARAMS(param_integer(user_id), param_integer(kept_id)));
}

static bool expire(struct transaction *tx, void *has_more)
{
    static const struct statement delete = {"session_expire", "DELETE FROM session WHERE expires_at < now()"};

    (void)has_more;
    return db_execute(tx, &delete, NO_PARAMS);
}

const struct chore session_expiry = {"forgetting ended sessions", 600, expire};
