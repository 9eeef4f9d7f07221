/* For the db folder only: ends the waits that no answer will end.
 *
 * A timeout cannot tell a frozen database from a long statement. So when a connection has waited for a second, the
 * watchdog asks PostgreSQL, on a connection of its own, what that backend is doing. It cuts the connection unless the
 * backend is at work. While nothing waits that long, it costs a transaction no system call. */
#pragma once

#include "db/dial.h"

#include <stdatomic.h>

struct watchdog;

/* One connection under watch. */
struct watched {
    atomic_uint waits;   /* its user adds one before and one after whatever may block, so it is odd meanwhile */
    atomic_bool writes;  /* its user's transaction does */
    atomic_uint answers; /* its user adds one for each that came */
    atomic_bool is_cut;
    struct watchdog *watchdog;

    /* The rest is the watchdog's. */
    int socket; /* a duplicate, since libpq closes its own at any error; -1 for none */
    struct short_text backend;
    unsigned seen_waits;
    double opened_seconds, waiting_since_seconds, vouched_seconds;
};

/* The arena owns it. */
struct watchdog *watchdog_new(struct arena *arena, const char *conninfo, size_t connection_count);
bool watchdog_start(struct arena *arena, struct watchdog *watchdog, struct problem *problem);
struct watched *watchdog_place(struct watchdog *watchdog, size_t index);

/* Opens a connection under watch; NULL on a problem. Call `watched_release` before finishing it. */
PGconn *watched_dial(struct watched *watched, struct problem *problem);
void watched_release(struct watched *watched);

/* False during an outage in which such a transaction would only wait in vain. The watchdog notices its end. */
bool watchdog_admits(const struct watchdog *watchdog, bool writes, struct problem *problem);
