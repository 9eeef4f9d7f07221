/* For the db folder only: one libpq connection in pipeline mode, with the statements it has prepared. */
#pragma once

#include "db/db.h"
#include "db/watchdog.h"

enum { CONNECTION_MAX_PREPARED = 512 };

/* A command that was sent and whose result has not been read. */
struct awaited {
    const struct statement *statement;
    bool is_prepare;
};

struct connection {
    PGconn *pg; /* NULL while closed */
    struct watched *watched;
    const struct statement *prepared[CONNECTION_MAX_PREPARED];
    LIST_OF(struct awaited) awaited; /* in the arena of the transaction in progress */
    bool lost;                       /* its answers are missing or not to be trusted; it must be closed */
    bool has_failed;                 /* a statement of this transaction has */
    bool worth_retrying;             /* the transaction lost a race with another */
};

/* A plain connection with our session settings, which the caller finishes; NULL on a problem. */
PGconn *connection_dial(const char *conninfo, struct problem *problem);

bool connection_open(struct connection *connection, struct problem *problem);
void connection_close(struct connection *connection);

/* Whether the database has hung up on an idle one. A write sent there in one piece would have an unknown outcome. */
bool connection_was_dropped(const struct connection *connection);

/* Sends what is queued and reads every result. Yields the last, which the caller clears, or NULL if any failed. */
PGresult *connection_flush(struct transaction *tx);
