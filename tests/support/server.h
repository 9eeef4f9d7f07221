/* The real server on a real PostgreSQL, on a free loopback port. */
#pragma once

#include "support/process.h"

struct server {
    struct arena *owner;
    const char *data;     /* its --data folder */
    const char *database; /* if set, used instead */
    const char *url, *token, *log_path;
    pid_t pid;
};

/* Not yet started. It is stopped, and its folder removed, with `owner`. */
struct server *server_new(struct arena *owner);

/* A restart takes the same port. `server_launch` does not wait for it to be ready, and `server_await` does. */
void server_launch(struct server *server, const char *option);
void server_await(struct server *server);
struct server *server_start(struct server *server);

/* Yields the exit status. */
int server_stop(struct server *server, int signal_number);

/* Stops it. It must exit cleanly, and have logged no internal error or deadlock. */
void server_stop_and_check(struct server *server);

/* Of its private cluster. */
pid_t server_postmaster(const struct server *server);

/* Makes a database in the shared server's cluster; yields its conninfo. */
const char *new_database(const char *name);

/* Not yet started, and without a token. It ends with the test. */
struct server *server_on(const char *database);

/* For libpq: a database in the server's private cluster. */
const char *server_conninfo(const struct server *server, const char *database);

/* Runs SQL behind the server's back. Yields the first value, "" for none, or the error after "ERROR". */
const char *sql(const char *conninfo, const char *statement);

/* One server for all tests that need none of their own. They keep apart by each using a model of its own. */
struct server *shared_server(void);
void shared_server_stop(void);

/* `sql` in that server's database. */
const char *shared_sql(const char *statement);

/* Starts a new server that stands in for the shared one until the test ends, for a test of what is factory-wide. */
struct server *use_own_server(void);

/* The same with one that is running already. One on a --database is given an admin's token. */
struct server *use_server(struct server *server);
