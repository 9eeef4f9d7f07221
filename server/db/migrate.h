/* Brings a database's schema up to this program's, from the compiled-in files of migrations/. */
#pragma once

#include "common/shape.h"
#include "db/direct.h"

/* Applies what is missing in one transaction, under a lock that other servers wait for. Refuses a database that is
 * newer than the program, or whose applied migrations are not this program's. */
bool migrate(const char *conninfo, struct problem *problem);

struct migration {
    const char *name, *checksum;
};
typedef LIST_OF(struct migration) migration_list;

extern const struct shape migration_shape;

/* The key of that advisory lock. */
#define MIGRATION_LOCK "hashtextextended('migration', 0)"

/* Those that the database has, in order. */
bool migrations_applied(struct arena *arena, struct direct *db, migration_list *applied, struct problem *problem);

/* They must be the first of this program's. `holder` is what has them, such as "the database". */
bool migrations_check(migration_list applied, const char *holder, struct problem *problem);

/* The two steps of `migrate`, for a caller that does more in its transaction and then commits. The second stops when
 * the database has `count` migrations, or all. */
bool migrate_begin(struct direct *db);
bool migrate_up_to(struct arena *arena, struct direct *db, size_t count, struct problem *problem);
