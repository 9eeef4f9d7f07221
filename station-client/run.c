/* The commands that create a run and record its events. The server judges the values, so a station need not be
 * updated when it learns a new type or cause. */
#include "station/commands.h"

#include "common/shape_write.h"
#include "station/scanner.h"
#include "station/station.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

struct new_run {
    const char *model, *test, *note;
    text_list panels;
};

static const struct field new_run_fields[] = {
    {AS_TEXT(struct new_run, model), .doc = "The panels' model."},
    {AS_TEXT(struct new_run, test), .doc = "A test of its plan, such as thb or room-temp-life."},
    {AS_TEXT(struct new_run, note), .optional = true, .max = 2000, .doc = "Kept with the run."},
    {AS_TEXTS(struct new_run, panels), .positional = true, .optional = true, .max_items = 100000,
     .doc = "Their serials; without any, scans are read from standard input."},
    {0},
};
static const struct shape new_run_shape = {SHAPE_OF(new_run)};

struct new_event {
    const char *type, *panel, *cause, *reason, *note;
    timestamp at, until, new_at;
    int64_t event;
    bool moment_unknown;
};

static const struct field new_event_fields[] = {
    {AS_TEXT(struct new_event, type), .positional = true,
     .doc = "start, pause, resume, inspection, failure, remove, finish or abort; or void, retime or reclassify."},
    {AS_TIME(struct new_event, at), .optional = true,
     .doc = "When it happened, as 2025-01-06T08:00:00+08:00. Default: now."},
    {AS_TEXT(struct new_event, panel), .optional = true,
     .doc = "The serial, for failure, remove or one panel's inspection."},
    {AS_TEXT(struct new_event, cause), .optional = true,
     .doc = "backlight, inverter, electronics, cell, polarizer, mechanical or unknown."},
    {AS_BOOLEAN(struct new_event, moment_unknown), .optional = true,
     .doc = "The failure happened some time before it was found."},
    {AS_TIME(struct new_event, until), .optional = true, .doc = "The end of a pause that is already over."},
    {AS_INTEGER(struct new_event, event), .optional = true, .doc = "The event to correct, as `run show` lists it."},
    {AS_TIME(struct new_event, new_at), .optional = true, .doc = "For retime: when that event really happened."},
    {AS_TEXT(struct new_event, reason), .optional = true, .max = 2000, .doc = "Why an engineer corrects the record."},
    {AS_TEXT(struct new_event, note), .optional = true, .max = 2000, .doc = "Kept with the event."},
    {0},
};
static const struct shape new_event_shape = {SHAPE_OF(new_event), .omits_absent = true};

struct event_options {
    int64_t run;
    struct new_event event;
};

static const struct field event_options_fields[] = {
    {AS_INTEGER(struct event_options, run), .positional = true, .doc = "The run's id."},
    {AS_FLATTENED(struct event_options, event, new_event)},
    {0},
};
static const struct shape event_options_shape = {SHAPE_OF(event_options)};

static bool conclude(const struct invocation *invocation, const struct receipt *receipt)
{
    if (receipt->status == FATE_REFUSED || receipt->status == FATE_ERROR)
        return problem_set(invocation->problem, PROBLEM_INVALID, "%s", receipt->detail);
    if (invocation->wants_json && receipt->reply)
        puts(receipt->reply);
    else
        receipt_print(invocation->arena, receipt, invocation->wants_json);
    return true;
}

static bool create_run(const struct invocation *invocation)
{
    struct new_run run = *(const struct new_run *)invocation->options;
    struct arena *arena = invocation->arena;
    struct scanner scanner = {.arena = arena};
    struct station station;

    if (!station_open(invocation, &station))
        return false;
    if (!run.panels.count) {
        if (isatty(STDIN_FILENO))
            fprintf(stderr, "Scan the panels. Ctrl-D ends.\n");
        for (const char *scan; (scan = scanner_next(&scanner, arena));)
            *LIST_ADD(arena, run.panels) = scan;
    }
    struct receipt receipt =
        station_request(&station, arena, "run", "/v1/runs", shape_json(arena, &new_run_shape, &run));
    receipt.subject = arena_format(arena, "run %.0f", cJSON_GetNumberValue(json_member(receipt.json, "id")));
    if (receipt.status == FATE_OK)
        receipt.detail = arena_format(arena, "%s with %zu panel%s, waiting for its start", run.test, run.panels.count,
                                      text_plural((int64_t)run.panels.count));
    return conclude(invocation, &receipt);
}

static bool record_event(const struct invocation *invocation)
{
    const struct event_options *options = invocation->options;
    struct arena *arena = invocation->arena;
    struct new_event event = options->event;
    struct station station;

    if (!station_open(invocation, &station))
        return false;
    if (event.at == NO_TIME && station.spool)
        event.at = timestamp_now();
    /* What comes with a reason needs an engineer, which only the server can tell. */
    struct receipt receipt = (event.reason ? station_request : station_record)(
        &station, arena, arena_format(arena, "run %" PRId64 " %s", options->run, event.type),
        arena_format(arena, "/v1/runs/%" PRId64 "/events", options->run), shape_json(arena, &new_event_shape, &event));
    if (receipt.status == FATE_OK)
        receipt.detail =
            arena_format(arena, "recorded as event %.0f at %s", cJSON_GetNumberValue(json_member(receipt.json, "id")),
                         json_member_text(receipt.json, "at"));
    return conclude(invocation, &receipt);
}

const struct command run_create_command = {
    .name = "run create",
    .summary = "Put panels on a test of their model's plan.",
    .example = STATION_EXAMPLE "\\\n    run create --model B154SW01-V1 --test thb < serials.txt",
    .options = &new_run_shape,
    .run = create_run,
};

const struct command run_event_command = {
    .name = "run event",
    .summary = "Record what happened in a run, or as an engineer correct it.",
    .example = STATION_EXAMPLE "\\\n    run event 1 failure --panel 11S42T0332Z1ZC7A000001 --cause inverter",
    .options = &event_options_shape,
    .run = record_event,
};
