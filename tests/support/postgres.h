/* A primary and its synchronous standby: real clusters on loopback ports, which end with the test. */
#pragma once

#include "db/postgres_process.h"
#include "support/server.h"

struct postgres {
    struct postgres_home home;
    const char *admin; /* the superuser's conninfo for the database `factory` */
    const char *password, *replication_conninfo;
    int port;
    pid_t postmaster;
};

/* It has the database `factory`, owned by a role of that name which is no superuser. */
struct postgres *postgres_new_primary(void);

/* Yields once the primary's commits wait for it. */
struct postgres *postgres_new_standby(const struct postgres *primary);

/* That role's URL, with both hosts in this order. */
const char *postgres_url(const struct postgres *first, const struct postgres *second);

/* Changes a setting of the running cluster. */
void postgres_configure(const struct postgres *postgres, const char *name, const char *value);

/* The standby stops receiving the primary's log, and goes on. */
void postgres_detach(const struct postgres *standby, const struct postgres *primary);
void postgres_attach(const struct postgres *standby, const struct postgres *primary);

/* Ends it with no checkpoint and no farewell to its standby. */
void postgres_crash(struct postgres *postgres);

void postgres_promote(const struct postgres *standby);
