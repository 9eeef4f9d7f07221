#include "station/commands.h"

#include "common/shape_write.h"
#include "station/scan_loop.h"

/* The options, and with the last two fields the request's body. */
struct scanned_panel {
    const char *model, *control_code, *week, *note;
    const char *serial;
    timestamp at;
};

#define OPTION_FIELDS                                                                                                  \
    {AS_TEXT(struct scanned_panel, model), .doc = "The model of the panels to be scanned."},                           \
        {AS_TEXT(struct scanned_panel, control_code), .doc = "Their control code."},                                   \
        {AS_TEXT(struct scanned_panel, week), .optional = true, .doc = "Their week of manufacture, as yy/ww."},        \
    {                                                                                                                  \
        AS_TEXT(struct scanned_panel, note), .optional = true, .max = 2000, .doc = "Kept in each panel's history."     \
    }

static const struct field option_fields[] = {OPTION_FIELDS, {0}};
static const struct field scanned_panel_fields[] = {
    OPTION_FIELDS,
    {AS_TEXT(struct scanned_panel, serial)},
    {AS_TIME(struct scanned_panel, at), .optional = true},
    {0},
};
static const struct shape scanned_panel_shape = {SHAPE_OF(scanned_panel), .omits_absent = true};

static struct receipt register_one(struct scan_loop *loop, struct arena *arena, const char *serial)
{
    struct scanned_panel panel = *(const struct scanned_panel *)loop->invocation->options;

    panel.serial = serial;
    panel.at = loop->station->spool ? station_now(loop->station) : NO_TIME;
    struct receipt receipt =
        station_record(loop->station, arena,
                       (struct spool_record){serial, "/v1/panels", shape_json(arena, &scanned_panel_shape, &panel)});
    if (receipt.status == FATE_OK) {
        const char *hw_revision = json_member_text(receipt.json, "hw_revision");
        receipt.detail =
            arena_format(arena, "registered as %s, control code %s%s%s", json_member_text(receipt.json, "model"),
                         json_member_text(receipt.json, "control_code"), hw_revision ? ", H/W " : "",
                         hw_revision ? hw_revision : "");
    }
    return receipt;
}

static bool register_scans(const struct invocation *invocation)
{
    struct scan_loop loop = {invocation, "Scan the panels.", register_one, .ignores_operators = true};

    return scan_loop_open(&loop, &(struct loop_options){0}) && scan_loop_run(&loop);
}

const struct command register_command = {
    .name = "register",
    .summary = "Register each panel that is scanned on standard input.\n"
               "Each scan gets one line: OK, REFUSED, QUEUED (in the spool) or ERROR (scan it again).",
    .example = STATION_EXAMPLE "--spool spool \\\n    register --model B154SW01-V1 --control-code 0A30G",
    .options = &(const struct shape){.size = sizeof(struct scanned_panel), .fields = option_fields},
    .run = register_scans,
};
