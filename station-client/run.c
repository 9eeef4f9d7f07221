/* The commands that create a run and record its events. */
#include "station/commands.h"

#include "common/event_request.h"
#include "common/shape_write.h"
#include "station/scanner.h"
#include "station/station.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#define PANELS_FIELD(type)                                                                                             \
    AS_TEXTS(type, panels), .positional = true, .optional = true, .max_items = 100000,                                 \
                            .doc = "Their serials; without any, scans are read from standard input."

struct new_run {
    const char *model, *test, *note;
    text_list panels;
};

static const struct field new_run_fields[] = {
    {AS_TEXT(struct new_run, model), .doc = "The panels' model."},
    {AS_TEXT(struct new_run, test), .doc = "A test of its plan, such as thb or room-temp-life."},
    {AS_TEXT(struct new_run, note), .optional = true, .max = 2000, .doc = "Kept with the run."},
    {PANELS_FIELD(struct new_run)},
    {0},
};
static const struct shape new_run_shape = {SHAPE_OF(new_run)};

struct loading {
    text_list panels;
    int64_t run;
};

static const struct field loading_fields[] = {
    {AS_INTEGER(struct loading, run), .positional = true, .doc = "The run's id."},
    {PANELS_FIELD(struct loading)},
    {0},
};

struct event_options {
    int64_t run;
    struct event_statement event;
};

static const struct field event_options_fields[] = {
    {AS_INTEGER(struct event_options, run), .positional = true, .doc = "The run's id."},
    {AS_FLATTENED(struct event_options, event, event_statement)},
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

/* A trigger pulled twice must not cost the operator the whole tray. */
static bool was_scanned(text_list scans, const char *scan)
{
    LIST_EACH (earlier, scans)
        if (text_equal(*earlier, scan))
            return true;
    return false;
}

static text_list given_or_scanned(struct arena *arena, text_list panels)
{
    struct scanner *scanner = scanner_new(arena, (struct idling){0});

    if (panels.count)
        return panels;
    if (isatty(STDIN_FILENO))
        fprintf(stderr, "Scan the panels. Ctrl-D ends.\n");
    for (const char *scan; (scan = scanner_next(scanner, arena));)
        if (!was_scanned(panels, scan))
            *LIST_ADD(arena, panels) = scan;
    return panels;
}

static bool create_run(const struct invocation *invocation)
{
    struct new_run run = *(const struct new_run *)invocation->options;
    struct arena *arena = invocation->arena;
    struct station *station = station_open(invocation);

    if (!station)
        return false;
    run.panels = given_or_scanned(arena, run.panels);
    struct receipt receipt =
        station_request(station, arena, "run", "/v1/runs", shape_json(arena, &new_run_shape, &run));
    receipt.subject = arena_format(arena, "run %.0f", cJSON_GetNumberValue(json_member(receipt.json, "id")));
    if (receipt.status == FATE_OK)
        receipt.detail = arena_format(arena, "%s with %zu panel%s, waiting for its start", run.test, run.panels.count,
                                      text_plural((int64_t)run.panels.count));
    return conclude(invocation, &receipt);
}

static bool load_run(const struct invocation *invocation)
{
    static const struct shape body_shape = {.size = sizeof(struct loading), .fields = loading_fields + 1};
    struct loading loading = *(const struct loading *)invocation->options;
    struct arena *arena = invocation->arena;
    struct station *station = station_open(invocation);

    if (!station)
        return false;
    loading.panels = given_or_scanned(arena, loading.panels);
    if (!loading.panels.count)
        return problem_set(invocation->problem, PROBLEM_INVALID, "no panel was scanned");
    struct receipt receipt =
        station_call(station, arena, arena_format(arena, "run %" PRId64, loading.run),
                     (struct call){"PUT", arena_format(arena, "/v1/runs/%" PRId64 "/panels", loading.run),
                                   shape_json(arena, &body_shape, &loading)});
    if (receipt.status == FATE_OK)
        receipt.detail =
            arena_format(arena, "%s with %zu panel%s, of %.0f that it needs", json_member_text(receipt.json, "test"),
                         loading.panels.count, text_plural((int64_t)loading.panels.count),
                         cJSON_GetNumberValue(json_member(json_member(receipt.json, "conditions"), "sample_size")));
    return conclude(invocation, &receipt);
}

static bool record_event(const struct invocation *invocation)
{
    const struct event_options *options = invocation->options;
    struct arena *arena = invocation->arena;
    struct event_request request = {options->event, NO_TIME};
    struct station *station = station_open(invocation);

    if (!station)
        return false;
    briefing_renew(station);
    if (station->spool && !request.said.reason)
        request.queued_at = station_now(station);
    struct spool_record record = {
        arena_format(arena, "run %" PRId64 " %s", options->run, choice_name(event_type_names, request.said.type)),
        arena_format(arena, "/v1/runs/%" PRId64 "/events", options->run),
        shape_json(arena, &event_request_shape, &request)};
    /* What comes with a reason needs an engineer, which only the server can tell. */
    struct receipt receipt = request.said.reason
                                 ? station_request(station, arena, record.subject, record.path, record.body)
                                 : station_record(station, arena, record);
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

const struct command run_load_command = {
    .name = "run load",
    .summary = "Give a planned run its panels, instead of any that it had.",
    .example = STATION_EXAMPLE "run load 7 < serials.txt",
    .options = &(const struct shape){.size = sizeof(struct loading), .fields = loading_fields},
    .run = load_run,
};

const struct command run_event_command = {
    .name = "run event",
    .summary = "Record what happened in a run, or as an engineer correct it.",
    .example = STATION_EXAMPLE "\\\n    run event 1 failure --panel 11S42T0332Z1ZC7A000001 --cause inverter",
    .options = &event_options_shape,
    .run = record_event,
};
