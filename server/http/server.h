/* The glue to libmicrohttpd: collects each request whole, has it answered, and logs one line for it.
 * Every connection has its own thread, so an answer may block on the database without stalling another client. */
#pragma once

#include "http/listener.h"
#include "http/message.h"

struct http_application {
    void (*answer)(void *context, const struct http_request *request, struct http_reply *reply);
    /* Asked before the body is read, when only method and path are known. */
    size_t (*max_body_bytes)(const struct http_request *request);
    void *context;
};

struct http_server;

/* NULL on a problem. */
struct http_server *http_server_start(struct arena *arena, const struct listener *listener,
                                      struct http_application application, struct problem *problem);

/* Refuses new requests, lets those in progress have their replies, and ends every thread. */
void http_server_stop(struct http_server *server);
