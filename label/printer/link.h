/* Talking to a label printer over a socket or a device file. Nothing waits longer than the link's patience. */
#pragma once

#include "common/shape.h"

enum job_state { JOB_QUEUED = 1, JOB_SENT, JOB_CONFIRMED, JOB_FAILED, JOB_UNKNOWN };
extern const char *const job_state_names[];

/* What became of a label that was handed to a printer. The body of POST /v1/print-jobs/{id}/outcome. */
struct print_outcome {
    enum job_state state;
    const char *detail;
};

extern const struct shape print_outcome_shape;

struct printer_link {
    int file; /* open and not blocking; the caller's */
    double patience_seconds;
    bool has_no_status;
    bool must_cancel; /* it may still hold a label that was given up, which would come out beside its reprint */
};

/* Whether it is idle and able to print. The problem says why not. */
bool printer_is_ready(const struct printer_link *link, struct problem *problem);

/* Sends one label, once, and watches the printer until it is out. The detail is in the arena. */
struct print_outcome printer_print(const struct printer_link *link, struct arena *arena, const char *zpl);

/* Waits until the file is ready for these events of poll(2), or the monotonic deadline has passed. */
bool printer_await(int file, short events, double deadline);
