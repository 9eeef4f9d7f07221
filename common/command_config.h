/* A program's config file: lines of `option = value`, those of one command under its `[name]`. */
#pragma once

#include "common/command.h"

struct config_entry {
    const struct command *command; /* NULL for an option that all share */
    const struct field *field;
    const char *text;
};
typedef LIST_OF(struct config_entry) config_entry_list;

/* The whole file is checked, whichever command runs. The entries are in the arena. */
bool config_read(struct arena *arena, const struct program *program, const char *path, config_entry_list *entries,
                 struct problem *problem);
