/* The listening socket. It is opened before anything slow, so that a taken port is reported at once. */
#pragma once

#include "common/arena.h"
#include "common/problem.h"

struct listener {
    int socket;
    const char *url; /* with the port that the kernel chose, where 0 was asked for */
    bool is_loopback;
};

/* Binds HOST:PORT, [IPV6]:PORT, or a PORT alone on loopback. The arena owns the socket. Clients are refused until
 * http_server_start. Reports on the field "listen". */
bool listener_open(struct arena *arena, const char *address, struct listener *listener, struct problem *problem);
