#include "cli/storage.h"

#include "db/migrate.h"

#include <sodium.h>
#include <stdlib.h>

static bool check_options(const void *value, struct problem *problem)
{
    const struct storage_options *options = value;

    return !(options->data && options->database) ||
           problem_set(problem, PROBLEM_USAGE, "--data and --database exclude each other, as do their variables");
}

static const struct field storage_options_fields[] = {
    {AS_TEXT(struct storage_options, data), .optional = true, .has_variable = true, .max = 4000,
     .doc = "The folder of a private PostgreSQL cluster. Default: ~/.local/share/panelproof."},
    {AS_TEXT(struct storage_options, database), .optional = true, .has_variable = true, .is_secret = true, .max = 4000,
     .doc = "The URL of your own PostgreSQL database instead. Keep its password in ~/.pgpass or the variable."},
    {0},
};
const struct shape storage_options_shape = {SHAPE_OF(storage_options), .check = check_options};

static const char *default_data_folder(struct arena *arena)
{
    const char *data_home = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");

    if (data_home && *data_home)
        return arena_format(arena, "%s/panelproof", data_home);
    return home && *home ? arena_format(arena, "%s/.local/share/panelproof", home) : NULL;
}

bool storage_reach(struct arena *arena, struct storage_options options, enum cluster_use use, size_t connection_count,
                   struct storage *storage, struct problem *problem)
{
    const char *conninfo = options.database;

    *storage = (struct storage){0};
    if (sodium_init() < 0)
        return problem_set(problem, PROBLEM_INTERNAL, "libsodium cannot start");
    if (!conninfo) {
        storage->data_folder = options.data ? options.data : default_data_folder(arena);
        if (!storage->data_folder)
            return problem_set(problem, PROBLEM_USAGE, "there is no home folder; give --data or --database");
        storage->cluster = cluster_open(arena, storage->data_folder, use, problem);
        if (!storage->cluster)
            return false;
        conninfo = cluster_conninfo(storage->cluster);
    }
    storage->pool = pool_new(arena, conninfo, connection_count, problem);
    storage->conninfo = conninfo;
    return storage->pool != NULL;
}

bool storage_open(struct arena *arena, struct storage_options options, enum cluster_use use, size_t connection_count,
                  struct storage *storage, struct problem *problem)
{
    return storage_reach(arena, options, use, connection_count, storage, problem) &&
           migrate(storage->conninfo, problem);
}
