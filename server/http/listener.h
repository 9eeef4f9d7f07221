/* The listening socket. It is opened before anything slow, so that a taken port is reported at once. */
#pragma once

#include "common/arena.h"
#include "common/problem.h"

struct listener {
    int socket;
    const char *url; /* with the port that the kernel chose, where 0 was asked for */
    bool is_loopback;
    const char *certificate, *key; /* as PEM; NULL without TLS */
};

/* Binds HOST:PORT, [IPV6]:PORT, or a PORT alone on loopback. The arena owns the socket. Clients are refused until
 * http_server_start. Reports on the field "listen". */
bool listener_open(struct arena *arena, const char *address, struct listener *listener, struct problem *problem);

/* Reads the two files, and refuses a pair that does not belong together. */
bool listener_use_tls(struct arena *arena, struct listener *listener, const char *certificate_path,
                      const char *key_path, struct problem *problem);
