/* The loop of a command that an operator feeds with scans: badges, verdicts, and delivery between two scans. */
#pragma once

#include "station/printing.h"
#include "station/scanner.h"
#include "station/station.h"

/* To be flattened into the command's options. */
struct loop_options {
    text_list serials;
    const char *operator;
};

extern const struct shape loop_options_shape;

struct scan_loop {
    const struct invocation *invocation;
    const char *prompt;
    /* Deals with a scan that is no badge. Its arena lasts until the receipt is shown. */
    struct receipt (*take)(struct scan_loop *loop, struct arena *arena, const char *scan);
    void *context;
    const struct print_options *print; /* if it has a printer */
    bool ignores_operators, needs_server;
    bool needs_verdicts; /* a queued record is then no success, lest a script take it for a pass */

    /* Set by scan_loop_open. */
    struct station *station;
    struct scanner *scanner;
    text_list serials;
    char badge[64]; /* empty while nobody is signed on */
    double next_check_in;
    bool has_trouble;
};

bool scan_loop_open(struct scan_loop *loop, const struct loop_options *options);

/* Until the input ends, or over the serials among the options. Yields whether every scan went well. */
bool scan_loop_run(struct scan_loop *loop);

/* Tells the operator, and counts towards scan_loop_run's result. */
void scan_loop_tell(struct scan_loop *loop, struct arena *arena, struct receipt receipt);

/* Asks for a further scan that belongs to `subject`, and yields it as it was typed; NULL at the end, and for CANCEL, a
 * badge or a defect code. */
const char *scan_loop_ask(struct scan_loop *loop, struct arena *arena, const char *subject, const char *what);

/* NULL while nobody is signed on. */
const char *scan_loop_operator(const struct scan_loop *loop);

/* The loop asks this itself, unless it ignores operators. */
bool scan_loop_lacks_badge(const struct scan_loop *loop);

#define BADGE_FIRST "scan your badge first"
#define CANCEL_SCAN "CANCEL"
#define DEFECT_PREFIX "DEFECT:"
