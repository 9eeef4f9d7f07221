/* Where the records are: the options --data and --database, and opening either. */
#pragma once

#include "db/cluster.h"
#include "db/pool.h"

struct storage_options {
    const char *data, *database;
};

extern const struct shape storage_options_shape;

struct storage {
    struct pool *pool;
    const char *conninfo;
    struct cluster *cluster; /* these two are NULL with --database */
    const char *data_folder;
};

/* Opens and migrates the database. The arena owns the result, and closes it when it is freed. */
bool storage_open(struct arena *arena, struct storage_options options, enum cluster_use use, size_t connection_count,
                  struct storage *storage, struct problem *problem);

/* The same, but leaves the schema as it is. */
bool storage_reach(struct arena *arena, struct storage_options options, enum cluster_use use, size_t connection_count,
                   struct storage *storage, struct problem *problem);
