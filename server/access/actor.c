#include "access/actor.h"

#include <pwd.h>
#include <unistd.h>

static const struct field authorship_fields[] = {
    {AS_TIME(struct authorship, recorded_at), .read_only = true, .doc = "When the server stored it."},
    {AS_TEXT(struct authorship, recorded_by), .read_only = true, .doc = "The name of the token or user who wrote it."},
    {AS_INTEGER(struct authorship, recorded_by_id), .read_only = true, .doc = "Tells apart tokens of one name."},
    {0},
};
const struct shape authorship_shape = {SHAPE_OF(authorship)};

static bool become(struct transaction *tx, const char *kind, const char *name)
{
    static const struct statement insert = {
        .name = "actor_insert",
        .sql = "INSERT INTO actor (kind, name) SELECT $1, $2"
               " WHERE NOT EXISTS (SELECT FROM actor WHERE kind = $1 AND name = $2)",
    };
    static const struct statement find = {.name = "actor_find",
                                          .sql = "SELECT id FROM actor WHERE kind = $1 AND name = $2"};

    db_defer(tx, &insert, PARAMS(param_text(kind), param_text(name)));
    return db_integer(tx, &find, PARAMS(param_text(kind), param_text(name)), &tx->actor_id);
}

bool actor_become_program(struct transaction *tx)
{
    return become(tx, "program", "(panelproof)");
}

bool actor_become_command_user(struct transaction *tx)
{
    const struct passwd *user = getpwuid(getuid());

    return become(tx, "command",
                  user ? arena_format(tx->arena, "(command line: %s)", user->pw_name)
                       : arena_format(tx->arena, "(command line: user %u)", getuid()));
}
