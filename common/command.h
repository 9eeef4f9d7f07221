/* The command line of both programs: subcommands, options declared by a shape, --help, --json and the exit status
 * (0 done, 1 refused, 2 wrong usage). The field `unit_hours` is the option --unit-hours. */
#pragma once

#include "common/shape_read.h"

struct invocation {
    struct arena *arena; /* freed when the command returns */
    struct problem *problem;
    const void *options; /* a struct of the command's shape */
    const void *shared_options;
    bool wants_json;
};

struct command {
    const char *name; /* one word or two */
    const char *summary;
    const char *example;
    const struct shape *options;
    /* False gives exit status 1, and the problem, if one is set, on standard error. */
    bool (*run)(const struct invocation *invocation);
};

struct program {
    const char *name;
    const char *summary;
    const struct shape *shared_options;    /* taken by every command, before or after its name; may be NULL */
    const struct command *const *commands; /* ends with NULL */
    const char *default_config;            /* read if it exists; with one, the program takes --config */
};

int program_run(const struct program *program, int argc, char **argv);

/* Prints a result as one line of JSON. */
void invocation_print_json(const struct invocation *invocation, const struct shape *shape, const void *value);

/* Appends each KEY=VALUE of the option --set. */
bool command_split_settings(struct arena *arena, text_list settings, named_text_list *values, struct problem *problem);
