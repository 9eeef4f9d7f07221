#include "cli/commands.h"

#include "access/installation.h"
#include "access/password.h"
#include "access/secret.h"
#include "access/token.h"
#include "access/user.h"
#include "alerts/courier.h"
#include "api/api.h"
#include "calendar/calendar_store.h"
#include "catalog/golden.h"
#include "cli/readiness.h"
#include "cli/storage.h"
#include "common/file.h"
#include "common/log.h"
#include "shipping/spooler.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

struct serve_options {
    struct storage_options storage;
    const char *listen, *tls_certificate, *tls_key;
    int64_t connections;
    bool demo;
};

static const struct field serve_options_fields[] = {
    {AS_FLATTENED(struct serve_options, storage, storage_options)},
    {AS_TEXT(struct serve_options, listen), .has_variable = true, .fallback = "127.0.0.1:8470",
     .doc = "HOST:PORT; port 0 takes a free one."},
    {AS_TEXT(struct serve_options, tls_certificate), .optional = true, .has_variable = true, .max = 4000,
     .doc = "A PEM file with the server's certificate, followed by its chain. With it the server speaks HTTPS only."},
    {AS_TEXT(struct serve_options, tls_key), .optional = true, .has_variable = true, .max = 4000,
     .doc = "A PEM file with that certificate's key."},
    {AS_INTEGER(struct serve_options, connections), .optional = true, .has_variable = true, .min = 1, .max = 80,
     .doc = "The most connections to the database; by default two and two more for each core, from 6 to 16."},
    {AS_BOOLEAN(struct serve_options, demo), .optional = true, .doc = "Marks a new database for good as made-up data."},
    {0},
};

static bool check_options(const void *value, struct problem *problem)
{
    const struct serve_options *options = value;

    return !options->tls_certificate == !options->tls_key ||
           problem_set(problem, PROBLEM_USAGE, "--tls-certificate and --tls-key need each other");
}

static const struct shape serve_options_shape = {SHAPE_OF(serve_options), .check = check_options};

struct ready {
    const char *url;
};

/* More transactions at once than the cores can run only make each slower. */
static size_t connection_count(const struct serve_options *options)
{
    long count = 2 * sysconf(_SC_NPROCESSORS_ONLN) + 2;

    return (size_t)(options->connections != NO_INTEGER ? options->connections
                    : count < 6                        ? 6
                    : count > 16                       ? 16
                                                       : count);
}

static const struct field ready_fields[] = {{AS_TEXT(struct ready, url)}, {0}};
static const struct shape ready_shape = {SHAPE_OF(ready)};

struct first_steps {
    const struct serve_options *options;
    const char *data_folder;
};

/* The file is written before the commit. A crash between the two leaves a new database, which gets another. */
static bool write_secret(struct transaction *tx, const char *data_folder, const char *kind, const char *secret)
{
    const char *path = arena_format(tx->arena, "%s/admin-%s", data_folder, kind);
    const char *line = arena_format(tx->arena, "%s\n", secret);

    if (!file_write(path, line, strlen(line), 0600, tx->problem))
        return false;
    log_line("wrote the first admin %s to %s", kind, path);
    return true;
}

static bool issue_first_token(struct transaction *tx, const char *data_folder)
{
    struct issued_token issued;

    return token_create(tx, (struct token_request){"admin", ROLE_ADMIN}, &issued) &&
           write_secret(tx, data_folder, "token", issued.token);
}

/* Nothing is served yet, so hashing within the transaction holds nobody up. */
static bool create_first_user(struct transaction *tx, const char *data_folder)
{
    struct user admin = {.name = "admin", .role = ROLE_ADMIN};
    user_list users = {0};

    if (!user_list_page(tx, (struct page){0}, &users))
        return false;
    if (users.count)
        return true;
    if (!data_folder) {
        log_line("there is no user yet; make one with: panelproof user set admin --role admin --database URL");
        return true;
    }
    const char *password = arena_format(tx->arena, "%.20s", secret_new(tx->arena, ""));
    if (!password_hash(tx->arena, password, &admin.password_hash, tx->problem) || !user_create(tx, &admin) ||
        !write_secret(tx, data_folder, "password", password))
        return false;
    log_line("sign in as admin with that password");
    return true;
}

static bool take_first_steps(struct transaction *tx, void *context)
{
    const struct first_steps *steps = context;
    bool is_new;

    if (!catalog_load_built_in(tx) || !golden_load_built_in(tx) || !calendar_create_default(tx) ||
        (steps->options->demo && !installation_mark_demo(tx)) || !installation_is_new(tx, &is_new))
        return false;
    if (is_new && !steps->data_folder)
        log_line(
            "there is no token yet; make one with: panelproof token create --database URL --name admin --role admin");
    return (!is_new || !steps->data_folder || issue_first_token(tx, steps->data_folder)) &&
           create_first_user(tx, steps->data_folder);
}

static void supervise_until_stopped(const struct storage *storage, const sigset_t *stop_signals)
{
    while (sigtimedwait(stop_signals, NULL, &(struct timespec){.tv_nsec = 250000000}) < 0)
        if (storage->cluster)
            cluster_supervise(storage->cluster);
}

static void announce(const struct invocation *invocation, const struct listener *listener)
{
    if (!listener->is_loopback && !listener->certificate)
        log_line("warning: other machines can reach this server, and plain HTTP shows its tokens and passwords to the "
                 "network; see --tls-certificate");
    if (invocation->wants_json)
        invocation_print_json(invocation, &ready_shape, &(struct ready){listener->url});
    else
        printf("Panelproof %s is listening on %s\n", PANELPROOF_VERSION, listener->url);
    fflush(stdout);
    readiness_notify();
}

static bool serve(const struct invocation *invocation)
{
    const struct serve_options *options = invocation->options;
    struct arena *arena = invocation->arena;
    struct problem *problem = invocation->problem;
    struct listener listener = {0};
    struct storage storage;
    sigset_t stop_signals;

    /* Blocked before any thread exists, so that only this one takes them. */
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGTERM);
    sigaddset(&stop_signals, SIGINT);
    sigprocmask(SIG_BLOCK, &stop_signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);

    if (!listener_open(arena, options->listen, &listener, problem) ||
        (options->tls_key &&
         !listener_use_tls(arena, &listener, options->tls_certificate, options->tls_key, problem)) ||
        !storage_open(arena, options->storage, CLUSTER_SERVE, connection_count(options), &storage, problem) ||
        !pool_run(storage.pool, TRANSACTION_WRITE, arena, problem, take_first_steps,
                  &(struct first_steps){options, storage.data_folder}) ||
        !chores_start(arena, storage.pool, api_chores, problem) || !courier_start(arena, storage.pool, problem) ||
        !spooler_start(arena, storage.pool, problem))
        return false;
    struct http_server *server = http_server_start(arena, &listener, api_application(storage.pool), problem);
    if (!server)
        return false;

    announce(invocation, &listener);
    supervise_until_stopped(&storage, &stop_signals);
    log_line("stopping");
    http_server_stop(server);
    return true;
}

const struct command serve_command = {
    .name = "serve",
    .summary = "Run the server until SIGTERM or Ctrl-C.\n"
               "The first start on a --data folder writes the files admin-token and admin-password there.",
    .example = "panelproof serve --data ./factory --listen 127.0.0.1:8470",
    .options = &serve_options_shape,
    .run = serve,
};
