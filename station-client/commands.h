/* The subcommands of `panelproof-station`. */
#pragma once

#include "common/command.h"

extern const struct command register_command, step_command, repair_command, scrap_command, show_command;
extern const struct command run_create_command, run_load_command, run_event_command, run_show_command;
extern const struct command chamber_command, chamber_map_command;
extern const struct command edid_command, edid_adapters_command;
extern const struct command issue_command, print_command, verify_command, resolve_command;
extern const struct command pack_command, unpack_command, ship_command;
extern const struct command sync_command;

#define STATION_EXAMPLE "panelproof-station --server http://127.0.0.1:8470 --token-file line-1.token "
