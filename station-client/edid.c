#include "station/commands.h"

#include "station/edid_step.h"
#include "station/scanner.h"

#include <stdio.h>
#include <unistd.h>

static bool program_scans(const struct invocation *invocation)
{
    const struct edid_settings *settings = invocation->options;
    struct scanner scanner = {.arena = invocation->arena};
    struct station station;
    const char *serial;
    bool all_passed = true;

    if (!edid_step_check(settings, invocation->problem) || !station_open(invocation, &station))
        return false;
    if (isatty(STDIN_FILENO))
        fprintf(stderr, "Connect a panel, then scan it. Ctrl-D ends.\n");
    do {
        struct arena *arena = arena_new();
        serial = scanner_next(&scanner, arena);
        if (serial) {
            struct edid_outcome outcome = edid_step(&station, arena, settings, serial);
            all_passed &= edid_outcome_print(arena, &outcome, invocation->wants_json);
        }
        arena_free(arena);
    } while (serial);
    return all_passed;
}

const struct command edid_command = {
    .name = "edid",
    .summary = "Program and verify the EDID of each panel that is scanned on standard input.\n"
               "Each scan gets one line: PASS or FAIL (the server's verdict), QUEUED (none yet), REFUSED or ERROR.",
    .example = STATION_EXAMPLE "--spool spool \\\n    edid --adapter i2c-tiny-usb --operator Mei",
    .options = &edid_settings_shape,
    .run = program_scans,
};
