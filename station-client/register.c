#include "station/commands.h"

#include "common/shape_write.h"
#include "station/printing.h"
#include "station/scan_loop.h"

/* What the panels of one call have in common. */
struct panel_terms {
    const char *model, *control_code, *note;
};

static const struct field panel_terms_fields[] = {
    {AS_TEXT(struct panel_terms, model), .doc = "The panels' model."},
    {AS_TEXT(struct panel_terms, control_code), .doc = "Their control code."},
    {AS_TEXT(struct panel_terms, note), .optional = true, .max = 2000, .doc = "Kept in each panel's history."},
    {0},
};
static const struct shape panel_terms_shape = {SHAPE_OF(panel_terms)};

/* The body of POST /v1/panels or, with a count in place of the rest, of /v1/serials. */
struct panel_request {
    struct panel_terms terms;
    const char *serial, *week;
    timestamp at;
    int64_t count;
};

static const struct field panel_request_fields[] = {
    {AS_FLATTENED(struct panel_request, terms, panel_terms)},
    {AS_TEXT(struct panel_request, serial), .optional = true},
    {AS_TEXT(struct panel_request, week), .optional = true},
    {AS_TIME(struct panel_request, at), .optional = true},
    {AS_INTEGER(struct panel_request, count), .optional = true},
    {0},
};
static const struct shape panel_request_shape = {SHAPE_OF(panel_request), .omits_absent = true};

static bool route_wants_strip(struct station *station, struct arena *arena, const char *model)
{
    struct answer route;

    return !station_get(station, arena, arena_format(arena, "/v1/models/%s/route", path_segment(arena, model)), &route,
                        &(struct problem){0}) ||
           cJSON_IsTrue(json_member(route.json, "strip_at_registration"));
}

/* `receipt` has the panel as its JSON. */
static struct receipt conclude(struct station *station, struct arena *arena, const struct print_options *print,
                               struct receipt receipt)
{
    const char *hw_revision = json_member_text(receipt.json, "hw_revision"),
               *model = json_member_text(receipt.json, "model");

    if (receipt.status == FATE_QUEUED && print->printer)
        receipt.detail = arena_format(arena, "%s. No strip is printed offline", receipt.detail);
    if (receipt.status != FATE_OK || !model)
        return receipt;
    receipt.detail = arena_format(arena, "registered as %s, control code %s%s%s", model,
                                  json_member_text(receipt.json, "control_code"), hw_revision ? ", H/W " : "",
                                  hw_revision ? hw_revision : "");
    if (!print->printer || !route_wants_strip(station, arena, model))
        return receipt;
    return printing_append(
        arena, receipt,
        printing_print(station, arena, print, (struct print_request){receipt.subject, .template = "panel-strip"}));
}

struct register_options {
    struct panel_terms terms;
    const char *week;
    struct print_options print;
};

static const struct field register_options_fields[] = {
    {AS_FLATTENED(struct register_options, terms, panel_terms)},
    {AS_TEXT(struct register_options, week), .optional = true, .doc = "Their week of manufacture, as yy/ww."},
    {AS_FLATTENED(struct register_options, print, print_options)},
    {0},
};
static const struct shape register_options_shape = {SHAPE_OF(register_options)};

static struct receipt register_one(struct scan_loop *loop, struct arena *arena, const char *serial)
{
    const struct register_options *options = loop->invocation->options;
    struct station *station = loop->station;
    const struct panel_request request = {options->terms, serial, options->week,
                                          station->spool ? station_now(station) : NO_TIME, NO_INTEGER};

    return conclude(
        station, arena, &options->print,
        station_record(station, arena,
                       (struct spool_record){serial, "/v1/panels", shape_json(arena, &panel_request_shape, &request)}));
}

static bool register_scans(const struct invocation *invocation)
{
    const struct register_options *options = invocation->options;
    struct scan_loop loop = {invocation, "Scan the panels.", register_one, .ignores_operators = true,
                             .print = &options->print};

    return scan_loop_open(&loop, &(struct loop_options){0}) && scan_loop_run(&loop);
}

const struct command register_command = {
    .name = "register",
    .summary = "Register each panel that is scanned on standard input, and with a printer give it its strip.\n"
               "Each scan gets one line: OK, REFUSED, QUEUED (in the spool) or ERROR.",
    .example = STATION_EXAMPLE "--spool spool \\\n    register --model B154SW01-V1 --control-code 0A30G",
    .options = &register_options_shape,
    .run = register_scans,
};

struct issue_options {
    struct panel_terms terms;
    int64_t count;
    struct print_options print;
};

static const struct field issue_options_fields[] = {
    {AS_FLATTENED(struct issue_options, terms, panel_terms)},
    {AS_INTEGER(struct issue_options, count), .fallback = "1", .min = 1, .max = 500, .doc = "How many."},
    {AS_FLATTENED(struct issue_options, print, print_options)},
    {0},
};
static const struct shape issue_options_shape = {SHAPE_OF(issue_options)};

static bool issue_serials(const struct invocation *invocation)
{
    const struct issue_options *options = invocation->options;
    const struct panel_request request = {options->terms, .at = NO_TIME, .count = options->count};
    struct station *station = station_open(invocation);
    struct arena *arena = invocation->arena;
    bool is_well = true;
    const cJSON *panel;

    if (!station || (options->print.printer &&
                     !station_get(station, arena,
                                  arena_format(arena, "/v1/printers/%s", path_segment(arena, options->print.printer)),
                                  &(struct answer){0}, invocation->problem)))
        return false;
    struct receipt issued =
        station_request(station, arena, "serials", "/v1/serials", shape_json(arena, &panel_request_shape, &request));
    if (issued.status != FATE_OK)
        return problem_set(invocation->problem, PROBLEM_INVALID, "%s", issued.detail);
    cJSON_ArrayForEach (panel, json_member(issued.json, "panels")) {
        struct arena *scratch = arena_new();
        struct receipt receipt = conclude(station, scratch, &options->print,
                                          (struct receipt){FATE_OK, json_member_text(panel, "serial"), "registered",
                                                           json_print(scratch, panel), panel});
        is_well &= receipt_print(scratch, &receipt, invocation->wants_json);
        arena_free(scratch);
    }
    return is_well;
}

const struct command issue_command = {
    .name = "issue",
    .summary = "Register panels under new serials from their model's pattern, and with a printer give each its strip.",
    .example = STATION_EXAMPLE "\\\n    issue --model B154EW02-V3 --control-code 3A01G --count 20 --printer ZEBRA-1",
    .options = &issue_options_shape,
    .run = issue_serials,
};
