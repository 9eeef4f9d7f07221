/* The subcommands of `panelproof`. */
#pragma once

#include "common/command.h"

extern const struct command serve_command, openapi_command;
extern const struct command backup_command, restore_command, verify_backup_command;
extern const struct command token_create_command, token_list_command, token_revoke_command, user_set_command;
extern const struct command mtbf_command, life_command, lamp_life_command, acceleration_command;
extern const struct command design_mtbf_command, design_b_life_command, design_success_run_command;
extern const struct command plan_solve_command, plan_check_command;
extern const struct command edid_decode_command, edid_convert_command, edid_diff_command, edid_check_command;
extern const struct command label_render_command;
