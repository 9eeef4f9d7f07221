/* The body of POST /v1/print-jobs, which the station writes and the server reads. */
#pragma once

#include "common/shape.h"

struct print_request {
    const char *scan, *printer, *template, *values, *reason;
};

extern const struct shape print_request_shape;
