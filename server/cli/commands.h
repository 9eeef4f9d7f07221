/* The subcommands of `panelproof`. */
#pragma once

#include "common/command.h"

extern const struct command serve_command;
extern const struct command token_create_command, token_list_command, token_revoke_command;
extern const struct command mtbf_command;
extern const struct command label_render_command;
