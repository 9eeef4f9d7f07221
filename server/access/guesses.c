#include "access/guesses.h"

#include "access/secret.h"

#include <inttypes.h>

enum { FREE_TRIES = 5, FIRST_WAIT_SECONDS = 5, LONGEST_WAIT_SECONDS = 900 };

static struct param key_of(const struct transaction *tx, const char *name)
{
    return secret_hash(tx->arena, text_upper(tx->arena, name));
}

bool guesses_count(struct transaction *tx, const char *name)
{
    static const struct statement upsert = {
        .name = "guess_count",
        .sql = "INSERT INTO password_guess AS g VALUES ($1, 1, now()) ON CONFLICT (name_hash) DO UPDATE"
               " SET count = g.count + 1, next_at = now() + make_interval(secs => CASE WHEN g.count + 1 < $2 THEN 0"
               "  ELSE least($3::float8 * 2 ^ least(g.count + 1 - $2, 20), $4) END)"
               " WHERE g.next_at <= clock_timestamp() RETURNING count",
    };
    static const struct statement select = {
        .name = "guess_wait",
        .sql = "SELECT greatest(1, ceil(extract(epoch FROM max(next_at) - clock_timestamp())))::int"
               " FROM password_guess WHERE name_hash = $1",
    };
    int64_t count, seconds;

    if (!db_integer(tx, &upsert,
                    PARAMS(key_of(tx, name), param_integer(FREE_TRIES), param_integer(FIRST_WAIT_SECONDS),
                           param_integer(LONGEST_WAIT_SECONDS)),
                    &count))
        return false;
    if (count != NO_INTEGER)
        return true;
    if (!db_integer(tx, &select, PARAMS(key_of(tx, name)), &seconds))
        return false;
    problem_record(tx->problem, PROBLEM_TOO_OFTEN, NULL,
                   "too many wrong passwords for this name; try again in %" PRId64 " s", seconds);
    tx->problem->wait_seconds = (int)seconds;
    return false;
}

void guesses_forget(struct transaction *tx, const char *name)
{
    static const struct statement delete = {"guess_forget", "DELETE FROM password_guess WHERE name_hash = $1"};

    db_defer(tx, &delete, PARAMS(key_of(tx, name)));
}

static bool expire(struct transaction *tx, void *has_more)
{
    static const struct statement delete = {"guess_expire",
                                            "DELETE FROM password_guess WHERE next_at < now() - interval '1 day'"};

    (void)has_more;
    return db_execute(tx, &delete, NO_PARAMS);
}

const struct chore guess_expiry = {"forgetting old wrong passwords", 600, expire};
