#include "station/commands.h"

#include "station/edid_step.h"
#include "station/scan_loop.h"

struct edid_options {
    struct loop_options loop;
    struct edid_settings settings;
};

static const struct field edid_options_fields[] = {
    {AS_FLATTENED(struct edid_options, loop, loop_options)},
    {AS_FLATTENED(struct edid_options, settings, edid_settings)},
    {0},
};
static const struct shape edid_options_shape = {SHAPE_OF(edid_options)};

static struct receipt program(struct scan_loop *loop, struct arena *arena, const char *serial)
{
    struct edid_settings settings = ((const struct edid_options *)loop->invocation->options)->settings;

    settings.badge = scan_loop_operator(loop);
    return edid_step(loop->station, arena, &settings, serial);
}

static bool program_scans(const struct invocation *invocation)
{
    const struct edid_options *options = invocation->options;
    struct scan_loop loop = {invocation, "Connect a panel, then scan it.", program, .needs_verdicts = true};

    return edid_step_check(&options->settings, invocation->problem) && scan_loop_open(&loop, &options->loop) &&
           scan_loop_run(&loop);
}

const struct command edid_command = {
    .name = "edid",
    .summary = "Program and verify the EDID of each panel that is scanned on standard input.\n"
               "Each scan gets one line: PASS or FAIL (the server's verdict), QUEUED (none yet), REFUSED or ERROR.",
    .example = STATION_EXAMPLE "--spool spool \\\n    edid --adapter i2c-tiny-usb",
    .options = &edid_options_shape,
    .run = program_scans,
};
