#include "cli/commands.h"

int main(int argc, char **argv)
{
    static const struct command *const commands[] = {
        &serve_command,        &token_create_command,  &token_list_command,
        &token_revoke_command, &user_set_command,      &backup_command,
        &restore_command,      &verify_backup_command, &mtbf_command,
        &life_command,         &lamp_life_command,     &acceleration_command,
        &design_mtbf_command,  &design_b_life_command, &design_success_run_command,
        &plan_solve_command,   &plan_check_command,    &edid_decode_command,
        &edid_convert_command, &edid_diff_command,     &edid_check_command,
        &label_render_command, &openapi_command,       NULL,
    };
    static const struct program program = {
        .name = "panelproof",
        .summary = "Reliability and line management for LCD panel factories.",
        .commands = commands,
    };

    return program_run(&program, argc, argv);
}
