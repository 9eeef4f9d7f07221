/* The text of --help, made from a command's declaration. */
#pragma once

#include "common/command.h"

#include <stdio.h>

/* How a field is written on the command line: "--unit-hours", or "FILE" for a positional one. */
const char *option_spelling(struct arena *arena, const struct field *field);
const char *option_variable(struct arena *arena, const struct field *field);

#define CONFIG_VARIABLE "PANELPROOF_CONFIG"

/* Lists the commands whose name starts with `prefix`. */
void help_for_program(FILE *output, struct arena *arena, const struct program *program, const char *prefix);
void help_for_command(FILE *output, struct arena *arena, const struct program *program, const struct command *command);
