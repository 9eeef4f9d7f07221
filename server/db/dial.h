/* For the db folder only: opening a libpq connection with our session settings, within a bounded time. */
#pragma once

#include "common/problem.h"
#include "common/text.h"

#include <libpq-fe.h>

/* Names a backend among those of every PostgreSQL host. */
#define BACKEND_NAME_SQL(pid) pid " || ' ' || pg_postmaster_start_time()"

struct dialled {
    PGconn *pg; /* NULL on a problem; else the caller finishes it */
    struct short_text backend;
    bool met_silence; /* it failed by waiting in vain, and not by a refusal */
};

/* Of the hosts in `conninfo`, takes the first that can be written to. */
struct dialled dial_database(const char *conninfo, struct problem *problem);

/* As PQexec, but NULL if no answer comes in a few seconds. The connection is then of no more use. */
PGresult *dial_ask(PGconn *pg, const char *sql);
