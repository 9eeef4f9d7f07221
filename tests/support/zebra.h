/* A simulated label printer, on a loopback port or a pseudo-terminal. It knows ~HS, ~JA, ~JX and where a label starts
 * and ends. It stops with the test. */
#pragma once

#include "support/test.h"

#include <pthread.h>
#include <stdatomic.h>

enum mishap { WORKS, OUT_OF_PAPER, SILENT, DROPS_IN_MID_JOB, RUNS_OUT_AT_NEXT_LABEL, FALLS_SILENT_AT_NEXT_LABEL };

struct zebra {
    int port;
    const char *device;
    _Atomic enum mishap mishap;
    atomic_int received, printed, cancelled; /* a label that is received without paper comes out once it works again */

    int listener, terminal, held_open;
    pthread_t thread;
    atomic_bool is_stopping;
    bool is_within_label;
    char recent[4];
};

struct zebra *zebra_on_network(void);
struct zebra *zebra_on_device(void);
