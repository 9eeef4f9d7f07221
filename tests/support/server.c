#include "support/server.h"

#include "common/file.h"

#include <libpq-fe.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { START_SECONDS = 60 };

static struct server *shared, *pristine;

static void server_end(void *server)
{
    server_stop(server, SIGTERM);
}

struct server *server_new(struct arena *owner)
{
    struct server *server = arena_alloc(owner, sizeof *server);
    const char *folder = scratch_folder(owner); /* mode 0700: under root, PostgreSQL's user cannot enter it */

    *server = (struct server){owner, arena_format(owner, "%s/data", folder),
                              .log_path = arena_format(owner, "%s/log", folder)};
    arena_adopt(owner, server, server_end);
    return server;
}

void server_launch(struct server *server, const char *option)
{
    const char *ready_path = FORMAT("%s.ready", server->log_path);

    REQUIRE(file_write(ready_path, "", 0, 0600, &problem));
    server->pid = process_start(ARGUMENTS(PANELPROOF, "serve", "--json", server->database ? "--database" : "--data",
                                          server->database ? server->database : server->data, "--listen",
                                          server->url ? server->url + strlen("http://") : "127.0.0.1:0", option),
                                "/dev/null", ready_path, server->log_path);
}

void server_await(struct server *server)
{
    const char *ready = "";

    for (double deadline = monotonic_seconds() + START_SECONDS; !strchr(ready, '\n');) {
        if (waitpid(server->pid, NULL, WNOHANG) != 0)
            server->pid = 0;
        if (!server->pid || monotonic_seconds() > deadline) {
            CHECK_THAT(false, "the server did not start: %s", read_text(server->log_path));
            test_abandon();
        }
        sleep_seconds(0.01);
        ready = read_text(FORMAT("%s.ready", server->log_path));
    }
    server->url = arena_text(server->owner, dig_text(json_parse(arena, ready, strlen(ready), &problem), "url"));
    if (!server->database)
        server->token = text_trim(server->owner, read_text(FORMAT("%s/admin-token", server->data)));
}

struct server *server_start(struct server *server)
{
    server_launch(server, NULL);
    server_await(server);
    return server;
}

int server_stop(struct server *server, int signal_number)
{
    pid_t pid = server->pid;

    server->pid = 0;
    return pid > 0 && kill(pid, signal_number) == 0 ? process_wait(pid) : -1;
}

pid_t server_postmaster(const struct server *server)
{
    pid_t pid = (pid_t)strtol(read_text(FORMAT("%s/postgres/postmaster.pid", server->data)), NULL, 10);

    REQUIRE(pid > 1);
    return pid;
}

const char *new_database(const char *name)
{
    CHECK_TEXT(sql(server_conninfo(shared_server(), "postgres"), FORMAT("CREATE DATABASE %s", name)), "");
    return server_conninfo(shared_server(), name);
}

struct server *server_on(const char *database)
{
    struct server *server = server_new(arena);

    server->database = database;
    server->token = "";
    return server;
}

const char *server_conninfo(const struct server *server, const char *database)
{
    return FORMAT("host=%s/postgres port=5432 user=panelproof dbname=%s", server->data, database);
}

const char *sql(const char *conninfo, const char *statement)
{
    PGconn *pg = PQconnectdb(conninfo);
    PGresult *result = PQexec(pg, statement);
    bool done = PQresultStatus(result) == PGRES_TUPLES_OK || PQresultStatus(result) == PGRES_COMMAND_OK;
    const char *text = !done ? FORMAT("ERROR %s", PQerrorMessage(pg))
                             : arena_text(arena, PQntuples(result) ? PQgetvalue(result, 0, 0) : "");

    PQclear(result);
    PQfinish(pg);
    return text;
}

static struct server *own;

static void forget_own(void *unused)
{
    (void)unused;
    own = NULL;
}

struct server *use_server(struct server *server)
{
    if (server->database)
        server->token = text_trim(arena, SUCCEEDS(RUN(PANELPROOF, "token", "create", "--database", server->database,
                                                      "--name", "admin", "--role", "admin"))
                                             .output);
    own = server;
    arena_adopt(arena, own, forget_own);
    return own;
}

/* A copy of a folder that was started once is ready in a third of the time of a new one. */
struct server *use_own_server(void)
{
    struct server *server = server_new(arena);

    if (!pristine) {
        pristine = server_new(arena_new());
        server_stop_and_check(server_start(pristine));
    }
    SUCCEEDS(RUN("cp", "--archive", pristine->data, server->data));
    return use_server(server_start(server));
}

struct server *shared_server(void)
{
    if (own)
        return own;
    if (!shared) {
        shared = server_new(arena_new());
        server_start(shared);
    }
    return shared;
}

/* In a request's log line, the time that it took follows the status. */
static const char *find_internal_error(const char *log)
{
    const char *status = strstr(log, " 500 ");

    while (status && !strchr(DIGITS, status[5]))
        status = strstr(status + 1, " 500 ");
    return status;
}

void server_stop_and_check(struct server *server)
{
    int status = server_stop(server, SIGTERM);
    const char *log = read_text(server->log_path);
    const char *report = strstr(log, "==ERROR") ? strstr(log, "==ERROR") : strstr(log, "runtime error");
    const char *failure = find_internal_error(log);

    CHECK_THAT(status == 0, "the server exited with %d: %s", status, report ? report : "");
    CHECK_THAT(!failure, "a request ended in an internal error:%.300s", failure);
    CHECK_THAT(!strstr(log, "deadlock detected"), "two requests took their locks in opposite orders");
}

void shared_server_stop(void)
{
    server_stop_and_check(shared_server());
    arena_free(shared->owner);
    if (pristine)
        arena_free(pristine->owner);
    shared = pristine = NULL;
}

const char *shared_sql(const char *statement)
{
    return sql(server_conninfo(shared_server(), "postgres"), statement);
}
