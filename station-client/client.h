/* Calls to the server's API, over one connection that is kept open. */
#pragma once

#include "common/json.h"

struct client;

struct call {
    const char *method, *path;
    const char *body, *key; /* JSON, and its Idempotency-Key if it needs one; NULL for a GET */
    int patience_seconds;   /* 0 for the usual */
};

enum call_outcome {
    CALL_DONE = 1,
    CALL_REFUSED,   /* the server judged the request itself, and would do so again */
    CALL_NO_ACCESS, /* the token is unknown, revoked or of too low a role */
    CALL_NO_ANSWER, /* unreachable, unavailable or not Panelproof; a write may have been stored all the same */
};

struct answer {
    enum call_outcome outcome;
    const cJSON *json; /* the reply, if done */
    const char *text;  /* the reply as it was sent, if done; else the cause in words */
};

/* The arena owns the client. Without a `ca_file`, https trusts what the system does. NULL on a problem. */
struct client *client_open(struct arena *arena, const char *server_url, const char *token_file, const char *ca_file,
                           struct problem *problem);

/* The answer is in `arena`. */
struct answer client_call(struct client *client, struct arena *arena, struct call call);

/* From then on every call ends unanswered, one in progress within a second. Any thread may set or ask this. */
void client_give_up_after(struct client *client, double seconds);
bool client_has_given_up(const struct client *client);

/* Any text as one segment of a path. */
const char *path_segment(struct arena *arena, const char *text);
