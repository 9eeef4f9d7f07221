#include "shipping/spooler.h"

#include "alerts/webhook.h"
#include "common/log.h"
#include "common/worker.h"
#include "shipping/print_job.h"

#include <errno.h>
#include <inttypes.h>
#include <netdb.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#define LOOK_EVERY_SECONDS 0.2
enum { REST_AFTER_OBSTACLE_SECONDS = 1, REPORT_TRIES = 10 };

struct spooler {
    struct pool *pool;
    atomic_int threads;
    atomic_bool is_stopping;
};

/* One printer's turn, which its thread owns. */
struct turn {
    struct arena *arena;
    struct spooler *spooler;
    struct printer printer;
    struct printer_link link;
    struct print_claim claim;
    struct print_outcome outcome;
    const char *obstacle;
};

static bool take_printer(struct transaction *tx, void *context)
{
    static const struct statement update = {
        .name = "printer_take",
        .sql = "UPDATE printer SET taken_until =" PRINTER_DEADLINE "WHERE id = (SELECT id FROM printer p"
               " WHERE host IS NOT NULL AND taken_until < now() AND (must_cancel AND NOT retired"
               "  OR EXISTS (SELECT FROM print_job WHERE printer = p.id AND state = 'queued'))"
               " AND NOT EXISTS (SELECT FROM print_job WHERE printer = p.id AND report_due_at IS NOT NULL)"
               " LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED) RETURNING id",
    };
    struct turn *turn = context;

    return db_text(tx, &update, NO_PARAMS, &turn->printer.id) &&
           (!turn->printer.id || printer_find(tx, turn->printer.id, &turn->printer));
}

static bool claim_job(struct transaction *tx, void *context)
{
    static const struct statement keep = {"printer_keep",
                                          "UPDATE printer SET taken_until =" PRINTER_DEADLINE "WHERE id = $1"};
    struct turn *turn = context;

    db_defer(tx, &keep, PARAMS(param_text(turn->printer.id)));
    return actor_become_program(tx) && print_job_claim(tx, &turn->printer, &turn->claim);
}

static bool report(struct transaction *tx, void *context)
{
    const struct turn *turn = context;
    struct print_job job;

    return actor_become_program(tx) && print_job_load(tx, turn->claim.job, true, &job) &&
           print_job_report(tx, &job, turn->outcome);
}

static bool release_printer(struct transaction *tx, void *context)
{
    static const struct statement update = {
        "printer_release", "UPDATE printer SET taken_until = now() + make_interval(secs => $2) WHERE id = $1"};
    const struct turn *turn = context;

    if (turn->obstacle)
        printer_note_obstacle(tx, turn->printer.id, turn->obstacle);
    db_defer(tx, &update,
             PARAMS(param_text(turn->printer.id), param_integer(turn->obstacle ? REST_AFTER_OBSTACLE_SECONDS : 0)));
    return true;
}

/* Sets errno where it yields -1. */
static int connect_to(const struct addrinfo *address, double deadline)
{
    int error = EACCES;
    int file = webhook_may_reach(address->ai_addr)
                   ? socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)
                   : -1;

    if (file >= 0) {
        error = connect(file, address->ai_addr, address->ai_addrlen) == 0 ? 0 : errno;
        if (error == EINPROGRESS && (!printer_await(file, POLLOUT, deadline) ||
                                     getsockopt(file, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error}) != 0))
            error = ETIMEDOUT;
        if (!error)
            return file;
        close(file);
    }
    errno = error;
    return -1;
}

static bool dial(struct turn *turn)
{
    const struct printer *printer = &turn->printer;
    double deadline = monotonic_seconds() + printer->patience_seconds;
    struct addrinfo *addresses;
    int failure = getaddrinfo(printer->host, arena_format(turn->arena, "%" PRId64, printer->port),
                              &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &addresses);
    const char *cause = failure ? gai_strerror(failure) : "";

    turn->link = (struct printer_link){-1, printer->patience_seconds, printer->has_no_status, printer->must_cancel};
    for (const struct addrinfo *address = failure ? NULL : addresses; address && turn->link.file < 0;
         address = address->ai_next) {
        turn->link.file = connect_to(address, deadline);
        cause = strerror(errno);
    }
    if (!failure)
        freeaddrinfo(addresses);
    if (turn->link.file < 0)
        turn->obstacle = arena_format(turn->arena, "it cannot be reached: %s", cause);
    return turn->link.file >= 0;
}

/* Yields whether to go on with the next. */
static bool print_next(struct turn *turn, struct arena *arena)
{
    struct pool *pool = turn->spooler->pool;
    struct problem problem;

    if (!printer_is_ready(&turn->link, &problem)) {
        turn->obstacle = arena_text(turn->arena, problem.detail);
        return false;
    }
    if (!pool_run(pool, TRANSACTION_WRITE, arena, &problem, claim_job, turn) || turn->claim.job == NO_INTEGER)
        return false;
    turn->link.must_cancel = false;
    turn->outcome = printer_print(&turn->link, arena, turn->claim.zpl);
    if (turn->outcome.state == JOB_UNKNOWN)
        log_line("print job %" PRId64 " on %s is unknown: %s", turn->claim.job, turn->printer.id, turn->outcome.detail);
    for (int tries = 1; !pool_run(pool, TRANSACTION_WRITE, arena, &problem, report, turn); tries++) {
        if (tries == REPORT_TRIES || turn->spooler->is_stopping) {
            log_line("print job %" PRId64 " is %s, but that cannot be stored: %s", turn->claim.job,
                     choice_name(job_state_names, turn->outcome.state), problem.detail);
            return false;
        }
        sleep_seconds(1);
    }
    return turn->outcome.state == JOB_CONFIRMED;
}

static void *feed(void *context)
{
    struct turn *turn = context;
    struct spooler *spooler = turn->spooler;

    for (bool going = dial(turn); going && !spooler->is_stopping;) {
        struct arena *arena = arena_new();
        going = print_next(turn, arena);
        arena_free(arena);
    }
    if (turn->link.file >= 0)
        close(turn->link.file);
    pool_run(spooler->pool, TRANSACTION_WRITE, turn->arena, &(struct problem){0}, release_printer, turn);
    arena_free(turn->arena);
    spooler->threads--;
    return NULL;
}

/* A database that is away is not logged here: every request and chore says so. */
static double look(void *context)
{
    struct spooler *spooler = context;
    struct arena *arena = arena_new();
    struct turn *turn = arena_alloc(arena, sizeof *turn);
    pthread_t thread;

    *turn = (struct turn){arena, spooler};
    spooler->threads++;
    if (pool_run(spooler->pool, TRANSACTION_WRITE, arena, &(struct problem){0}, take_printer, turn) &&
        turn->printer.id && pthread_create(&thread, NULL, feed, turn) == 0) {
        pthread_detach(thread);
        return 0;
    }
    spooler->threads--;
    arena_free(arena);
    return LOOK_EVERY_SECONDS;
}

static void stop(void *object)
{
    struct spooler *spooler = object;

    spooler->is_stopping = true;
    while (spooler->threads)
        sleep_seconds(0.02);
}

bool spooler_start(struct arena *arena, struct pool *pool, struct problem *problem)
{
    struct spooler *spooler = arena_alloc(arena, sizeof *spooler);

    spooler->pool = pool;
    arena_adopt(arena, spooler, stop);
    return worker_start(arena, look, spooler, problem);
}
