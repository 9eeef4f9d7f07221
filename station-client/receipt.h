/* What became of one scan or record, and how the operator is told. */
#pragma once

#include "common/shape.h"

/* Only the server's reply makes a pass, a failure or a repeat. */
enum fate {
    FATE_OK = 1,
    FATE_QUEUED,
    FATE_REFUSED,
    FATE_ERROR,
    FATE_PASS,
    FATE_FAIL,
    FATE_REPEAT,
    FATE_DRY_RUN,
    FATE_NEXT,
    FATE_CLOSED
};

struct receipt {
    enum fate status;
    const char *subject;
    const char *detail;
    const char *reply; /* the server's JSON, if it took the record */
    const cJSON *json;
};

/* One line on standard output, flushed. Yields whether all is well so far, as it is with a queued record. */
bool receipt_print(struct arena *arena, const struct receipt *receipt, bool as_json);

/* The same, after a banner and a beep if the output is a terminal. */
bool receipt_announce(struct arena *arena, const struct receipt *receipt, bool as_json);

/* One line on standard error. */
void station_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
