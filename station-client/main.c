#include "station/commands.h"
#include "station/station.h"

int main(int argc, char **argv)
{
    static const struct command *const commands[] = {
        &register_command,   &issue_command,
        &step_command,       &repair_command,
        &scrap_command,      &print_command,
        &verify_command,     &resolve_command,
        &pack_command,       &unpack_command,
        &ship_command,       &show_command,
        &run_create_command, &run_load_command,
        &run_event_command,  &run_show_command,
        &chamber_command,    &chamber_map_command,
        &edid_command,       &edid_adapters_command,
        &sync_command,       NULL,
    };
    static const struct program program = {
        .name = "panelproof-station",
        .summary = "The client for a station on the line or in the lab.",
        .shared_options = &station_options_shape,
        .commands = commands,
        .default_config = "/etc/panelproof/station.conf",
    };

    return program_run(&program, argc, argv);
}
