/* A webhook's receiver on loopback, which takes a connection only when the test asks. It ends with the test. */
#pragma once

#include "support/test.h"

struct receiver {
    int socket;
    const char *url;
};

struct receiver *receiver_new(void);

/* Answers the next request with this status, and yields it whole. */
const char *receive(const struct receiver *receiver, int status);

const char *header_of(const char *request, const char *name);
