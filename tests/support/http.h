/* Requests to a server, through libcurl. Every reply is also checked against the server's OpenAPI description. */
#pragma once

#include "support/server.h"

struct message {
    const struct server *server; /* the shared one unless given */
    const char *method, *path;
    const char *body;
    size_t body_size;  /* where the body holds a NUL */
    const char *token; /* the admin's unless given; "" for none */
    const char *key;
    const char *header; /* one more */
};

struct reply {
    long status; /* 0 where none came */
    const char *headers, *body;
    size_t body_size;
    const cJSON *json;
};

struct reply http_send(struct message message);

/* All at once, each on a connection of its own. */
struct reply *http_send_together(const struct message *messages, size_t count);

#define SEND(...) http_send((struct message){__VA_ARGS__})
#define JSON(...) double_quoted(FORMAT(__VA_ARGS__))
#define GET(...) SEND(.method = "GET", .path = FORMAT(__VA_ARGS__))
#define POST(route, ...) SEND(.method = "POST", .path = (route), .body = JSON(__VA_ARGS__))

#define PUT(route, ...) SEND(.method = "PUT", .path = (route), .body = JSON(__VA_ARGS__))
#define DELETE(...) SEND(.method = "DELETE", .path = FORMAT(__VA_ARGS__))

/* The reply must have this status; yields its JSON. */
#define EXPECT(status, reply) check_status((reply), (status), "", __FILE__, __LINE__)

/* The reply must be a problem of this status, with this in its detail. */
#define EXPECT_PROBLEM(status, reply, part) check_status((reply), (status), (part), __FILE__, __LINE__)

const cJSON *check_status(struct reply reply, long status, const char *part, const char *file, int line);
