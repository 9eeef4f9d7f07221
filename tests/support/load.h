/* Stations that write as fast as they are answered, each on a thread, and repeat a request until it is settled.
 *
 * A round is: a registration; a step, a batch of components and a new serial, which only their idempotency keys keep
 * from being stored twice; a registration without a key; one that must be refused; a repeat; and a read. */
#pragma once

#include "support/ledger.h"
#include "support/line.h"

#include <stdatomic.h>

struct load {
    const char *model;
    atomic_long acknowledged; /* writes */
    atomic_long unavailable;  /* answers of 503 */
    atomic_long unanswered;   /* requests whose connection was refused or broke */

    const char *urls[2], *tokens[2];
    LIST_OF(struct load_client *) clients;
    atomic_bool is_finishing, is_abandoned, has_surprise;
    double deadline_seconds, rest_seconds;
};

/* On a new model of the shared server or its stand-in. With a `second` server, each request and each retry goes to the
 * other than the last. Yields once writes are being acknowledged. */
struct load *load_start(size_t client_count, const struct server *second);

/* Two clients that rest between requests, for a test whose time goes on other things. */
struct load *load_start_light(const struct server *second);

/* Until each client, on average, has had a further round acknowledged. */
void load_await_progress(struct load *load);

/* Until each client, on average, has been answered 503 a few more times. */
void load_await_refusals(struct load *load);

/* Lets each client settle its round. None may have met a wrong answer, a 503 without Retry-After, or a hang. */
ledger load_finish(struct load *load);

/* Finishes it, and every acknowledged write must be in that database exactly once. */
#define CHECK_AUDIT(load, conninfo) CHECK_TEXT(ledger_audit(load_finish(load), (conninfo), (load)->model), "")
