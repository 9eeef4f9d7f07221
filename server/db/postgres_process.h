/* For the db folder only: finding and running PostgreSQL's programs on a cluster's folder.
 *
 * The folder is handed over as an open descriptor and named /proc/self/fd/N. That path is short enough for a socket
 * however long the real one is, and works for a user who may not enter the folders above it. */
#pragma once

#include "common/arena.h"
#include "common/problem.h"

#include <sys/types.h>

struct postgres_home {
    const char *bin_folder;
    const char *path; /* /proc/self/fd/N */
    int folder;       /* N */
    int log;          /* takes the programs' output */
    uid_t uid;        /* who runs them: never root */
    gid_t gid;
};

/* The programs of that major version, or the newest for NULL. PANELPROOF_POSTGRES_BIN overrides the search. */
const char *postgres_find_programs(struct arena *arena, const char *version, struct problem *problem);

/* Decides who runs the cluster, and when we are root gives that user the folder. */
bool postgres_choose_user(struct postgres_home *home, struct problem *problem);

/* Starts arguments[0] from the bin folder; -1 if no process can be made. It gets SIGINT when we die. */
pid_t postgres_spawn(const struct postgres_home *home, const char *const *arguments);

/* Ends a postmaster that a killed server left in the folder, and removes the lock files of a dead one. */
bool postgres_clear_leftovers(struct arena *arena, const struct postgres_home *home, struct problem *problem);
