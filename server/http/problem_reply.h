/* A problem as an RFC 9457 reply. */
#pragma once

#include "http/message.h"

struct problem_document {
    const char *type, *title;
    int64_t status;
    const char *detail, *pointer;
};

extern const struct shape problem_document_shape;

/* Replaces the status and body of `reply`. An internal problem's detail goes to the log only. */
void problem_reply(struct arena *arena, const struct problem *problem, struct http_reply *reply);
