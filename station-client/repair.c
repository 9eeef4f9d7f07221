#include "station/commands.h"

#include "common/shape_write.h"
#include "station/parts.h"

static struct receipt record(struct scan_loop *loop, struct arena *arena, struct spool_record report)
{
    struct receipt receipt = station_record(loop->station, arena, report);
    const char *summary = json_member_text(receipt.json, "summary");

    receipt.detail = summary ? summary : receipt.detail;
    return receipt;
}

struct repair_options {
    struct loop_options loop;
    const char *action, *return_to, *reason;
    struct part_options parts;
};

static const struct field repair_options_fields[] = {
    {AS_FLATTENED(struct repair_options, loop, loop_options)},
    {AS_TEXT(struct repair_options, action), .optional = true, .max = 2000,
     .doc = "What was done. Without it, that is scanned or typed after each panel."},
    {AS_TEXT(struct repair_options, return_to), .optional = true, .doc = "An earlier step than the one that failed."},
    {AS_TEXT(struct repair_options, reason), .optional = true, .max = 2000,
     .doc = "An engineer's, for a retest beyond the limit."},
    {AS_FLATTENED(struct repair_options, parts, part_options)},
    {0},
};
static const struct shape repair_options_shape = {SHAPE_OF(repair_options)};

static struct receipt repair(struct scan_loop *loop, struct arena *arena, const char *serial)
{
    const struct repair_options *options = loop->invocation->options;
    struct repair_report report = {
        {serial}, options->action, options->return_to, options->reason, scan_loop_operator(loop)};

    if (!report.action && !(report.action = scan_loop_ask(loop, arena, serial, "repair, or type it")))
        return (struct receipt){FATE_REFUSED, serial, "cancelled without an action; nothing is recorded"};
    if (!parts_gather(loop, arena, &options->parts, &report.build))
        return (struct receipt){FATE_REFUSED, serial, PARTS_CANCELLED};
    report.build.at = station_now(loop->station);
    return record(loop, arena,
                  (struct spool_record){serial, "/v1/repairs", shape_json(arena, &repair_report_shape, &report)});
}

static bool repair_scans(const struct invocation *invocation)
{
    const struct repair_options *options = invocation->options;
    struct scan_loop loop = {invocation, "Scan each repaired panel.", repair};

    return parts_check(invocation->arena, &options->parts, invocation->problem) &&
           scan_loop_open(&loop, &options->loop) && scan_loop_run(&loop);
}

const struct command repair_command = {
    .name = "repair",
    .summary = "Send each scanned panel, which has failed and was repaired, to its retest.",
    .example = STATION_EXAMPLE "--spool spool \\\n    repair --action 'Replaced the inverter' --then-scan inverter",
    .options = &repair_options_shape,
    .run = repair_scans,
};

struct scrap_options {
    struct loop_options loop;
    const char *reason;
};

static const struct field scrap_options_fields[] = {
    {AS_FLATTENED(struct scrap_options, loop, loop_options)},
    {AS_TEXT(struct scrap_options, reason), .max = 2000, .doc = "Why it is beyond repair."},
    {0},
};
static const struct shape scrap_options_shape = {SHAPE_OF(scrap_options)};

static struct receipt scrap(struct scan_loop *loop, struct arena *arena, const char *serial)
{
    const struct scrap_options *options = loop->invocation->options;
    struct scrap_report report = {serial, options->reason, scan_loop_operator(loop), station_now(loop->station)};

    return record(loop, arena,
                  (struct spool_record){serial, "/v1/scraps", shape_json(arena, &scrap_report_shape, &report)});
}

static bool scrap_scans(const struct invocation *invocation)
{
    const struct scrap_options *options = invocation->options;
    struct scan_loop loop = {invocation, "Scan each panel that is scrapped.", scrap};

    return scan_loop_open(&loop, &options->loop) && scan_loop_run(&loop);
}

const struct command scrap_command = {
    .name = "scrap",
    .summary = "Scrap each scanned panel that has failed, for good.",
    .example = STATION_EXAMPLE "--spool spool \\\n    scrap 11S42T0332Z1ZC7A000001 --reason 'Dead line in the cell'",
    .options = &scrap_options_shape,
    .run = scrap_scans,
};
