#include "station/commands.h"

#include "common/scan.h"
#include "station/printing.h"
#include "station/scan_loop.h"

#include <inttypes.h>

static struct receipt verify(struct scan_loop *loop, struct arena *arena, const char *scan, const cJSON *job,
                             const char *template)
{
    const char *number = job ? json_print(arena, json_member(job, "id")) : "null";
    const char *members = json_of_texts(
        arena,
        (const char *const[][2]){{"scan", scan}, {"template", template}, {"operator", scan_loop_operator(loop)}, {0}});
    struct receipt receipt = station_request(loop->station, arena, scan, "/v1/label-verifications",
                                             arena_format(arena, "{\"job\":%s,%s", number, members + 1));
    const char *step = json_member_text(receipt.json, "passed_step");

    if (receipt.status == FATE_OK) {
        receipt.status = step ? FATE_PASS : FATE_OK;
        receipt.detail = arena_format(arena, "its label %s is verified%s%s", json_member_text(receipt.json, "template"),
                                      step ? ", which passes " : "", step ? step : "");
    }
    return receipt;
}

struct print_command_options {
    struct loop_options loop;
    struct print_options print;
    const char *template, *reason;
    text_list set;
    bool verify;
};

static const struct field print_command_options_fields[] = {
    {AS_FLATTENED(struct print_command_options, loop, loop_options)},
    {AS_FLATTENED(struct print_command_options, print, print_options)},
    {AS_TEXT(struct print_command_options, template), .optional = true,
     .doc = "By default a panel's shipping label, or a carton's or pallet's own."},
    {AS_TEXTS(struct print_command_options, set), .optional = true, .max = 2000, .max_items = 50,
     .doc = "KEY=VALUE, for a field that no record gives."},
    {AS_TEXT(struct print_command_options, reason), .optional = true, .max = 2000,
     .doc = "Why these are printed again."},
    {AS_BOOLEAN(struct print_command_options, verify), .optional = true,
     .doc = "Ask for a scan of each label as it comes out."},
    {0},
};
static const struct shape print_command_options_shape = {SHAPE_OF(print_command_options)};

static struct receipt print_one(struct scan_loop *loop, struct arena *arena, const char *scan)
{
    const struct print_command_options *options = loop->invocation->options;
    struct receipt receipt =
        printing_print(loop->station, arena, &options->print,
                       (struct print_request){scan, .template = options->template, loop->context, options->reason});

    if (!options->verify || receipt.status != FATE_OK)
        return receipt;
    const char *typed = scan_loop_ask(loop, arena, scan, "new label");
    return typed ? verify(loop, arena, scan_normalise(arena, typed), receipt.json, NULL)
                 : (struct receipt){FATE_ERROR, scan, arena_format(arena, "%s, but was not verified", receipt.detail),
                                    receipt.reply};
}

static bool print_scans(const struct invocation *invocation)
{
    const struct print_command_options *options = invocation->options;
    const char *(*values)[2] = arena_array(invocation->arena, options->set.count + 1, sizeof *values);
    named_text_list settings = {0};
    struct scan_loop loop = {invocation,
                             "Scan each panel, carton or pallet that needs its label.",
                             print_one,
                             .needs_server = true,
                             .needs_verdicts = true,
                             .print = &options->print};

    if (!options->print.printer)
        return problem_set(invocation->problem, PROBLEM_USAGE, "--printer is missing");
    if (!command_split_settings(invocation->arena, options->set, &settings, invocation->problem))
        return false;
    for (size_t i = 0; i < settings.count; i++) {
        values[i][0] = settings.items[i].name;
        values[i][1] = settings.items[i].text;
    }
    loop.context = (void *)json_of_texts(invocation->arena, (const char *const(*)[2])values);
    return scan_loop_open(&loop, &options->loop) && scan_loop_run(&loop);
}

const struct command print_command = {
    .name = "print",
    .summary = "Print the label of each scanned panel, carton or pallet.",
    .example = STATION_EXAMPLE "print --printer ZEBRA-1 --verify",
    .options = &print_command_options_shape,
    .run = print_scans,
};

struct verify_options {
    struct loop_options loop;
    const char *template;
};

static const struct field verify_options_fields[] = {
    {AS_FLATTENED(struct verify_options, loop, loop_options)},
    {AS_TEXT(struct verify_options, template), .optional = true,
     .doc = "Of the labels; by default that of each one's latest job."},
    {0},
};
static const struct shape verify_options_shape = {SHAPE_OF(verify_options)};

static struct receipt verify_one(struct scan_loop *loop, struct arena *arena, const char *scan)
{
    return verify(loop, arena, scan, NULL, ((const struct verify_options *)loop->invocation->options)->template);
}

static bool verify_scans(const struct invocation *invocation)
{
    const struct verify_options *options = invocation->options;
    struct scan_loop loop = {invocation, "Scan each printed label.", verify_one, .needs_server = true};

    return scan_loop_open(&loop, &options->loop) && scan_loop_run(&loop);
}

const struct command verify_command = {
    .name = "verify",
    .summary = "Confirm each printed label by its scan. A shipping label's passes the route's label step.",
    .example = STATION_EXAMPLE "verify",
    .options = &verify_options_shape,
    .run = verify_scans,
};

struct resolve_options {
    int64_t job;
    const char *finding, *reason;
};

static const struct field resolve_options_fields[] = {
    {AS_INTEGER(struct resolve_options, job), .positional = true, .min = 1, .max = 9e15,
     .doc = "The print job's number."},
    {AS_TEXT(struct resolve_options, finding), .positional = true,
     .doc = "printed, or not_printed, after which the label can be asked for anew."},
    {AS_TEXT(struct resolve_options, reason), .max = 2000, .doc = "What was seen at the printer."},
    {0},
};
static const struct shape resolve_options_shape = {SHAPE_OF(resolve_options)};

static bool resolve(const struct invocation *invocation)
{
    const struct resolve_options *options = invocation->options;
    struct station *station = station_open(invocation);
    struct arena *arena = invocation->arena;

    if (!station)
        return false;
    struct receipt receipt = station_request(
        station, arena, arena_format(arena, "job %" PRId64, options->job),
        arena_format(arena, "/v1/print-jobs/%" PRId64 "/resolution", options->job),
        json_of_texts(arena,
                      (const char *const[][2]){{"finding", options->finding}, {"reason", options->reason}, {0}}));
    return receipt_print(arena, &receipt, invocation->wants_json);
}

const struct command resolve_command = {
    .name = "resolve",
    .summary = "Say whether the label of an unknown print job came out, or cancel a queued one.",
    .example = STATION_EXAMPLE "resolve 17 not_printed --reason 'It jammed; destroyed'",
    .options = &resolve_options_shape,
    .run = resolve,
};
