/* The private PostgreSQL cluster in a data folder, reached only through a Unix socket inside it. Call these from the
 * main thread: the cluster stops when the thread that started it ends. */
#pragma once

#include "common/arena.h"
#include "common/problem.h"

struct cluster;

enum cluster_use {
    CLUSTER_SERVE, /* creates it if need be; refuses a folder that another server uses */
    CLUSTER_VISIT, /* it must exist; joins a running server's cluster, or runs it for the time being */
};

/* Yields once the cluster takes connections; NULL on a problem. The arena owns it, and stops it when it is freed. */
struct cluster *cluster_open(struct arena *arena, const char *data_folder, enum cluster_use use,
                             struct problem *problem);

/* For libpq, in this process only. */
const char *cluster_conninfo(const struct cluster *cluster);

/* Starts PostgreSQL again if it has ended. Does not wait. */
void cluster_supervise(struct cluster *cluster);
