#include "station/commands.h"

#include "common/file.h"
#include "common/scan.h"
#include "common/serial.h"
#include "common/shape_write.h"
#include "station/fixture.h"
#include "station/measured.h"
#include "station/parts.h"

#include <stdio.h>
#include <string.h>

struct step_options {
    struct loop_options loop;
    const char *step, *defect, *note, *values, *measure;
    double measure_seconds;
    struct part_options parts;
    struct table_options table_options;
};

static const struct field step_options_fields[] = {
    {AS_FLATTENED(struct step_options, loop, loop_options)},
    {AS_TEXT(struct step_options, step), .optional = true, .doc = "The station's own by default, if it has only one."},
    {AS_TEXT(struct step_options, defect), .optional = true, .doc = "Fail every panel with this code."},
    {AS_TEXT(struct step_options, note), .optional = true, .max = 2000, .doc = "Kept with each attempt."},
    {AS_TEXT(struct step_options, values), .optional = true, .max = 4000, .is_path = true,
     .doc = "One panel's measurements: a file of JSON, CSV or OpenHTF, or - for standard input."},
    {AS_TEXT(struct step_options, measure), .optional = true, .max = 4000,
     .doc = "A shell command that prints the same for each scan. It finds the serial in $PANELPROOF_SERIAL."},
    {AS_NUMBER(struct step_options, measure_seconds), .fallback = "300", .min = 0.1, .max = 86400,
     .doc = "How long that may take."},
    {AS_FLATTENED(struct step_options, parts, part_options)},
    {AS_FLATTENED(struct step_options, table_options, table_options)},
    {0},
};
static const struct shape step_options_shape = {SHAPE_OF(step_options)};

struct stepping {
    const struct step_options *options;
    struct measured *from_file;
    char defect[200];                          /* scanned, and waiting for its panel */
    char queued_scan[200], queued_defect[200]; /* the failure just before, if the server has not seen it */
};

/* Offline nobody can refuse a misread code, and the panel after it would pass. So whatever has no digit is one. */
static const char *defect_in(const struct station *station, const char *scan)
{
    if (text_starts_with(scan, DEFECT_PREFIX))
        return scan[strlen(DEFECT_PREFIX)] ? scan + strlen(DEFECT_PREFIX) : scan;
    return briefing_defect(&station->briefing, scan) || (station_is_offline(station) && !strpbrk(scan, DIGITS)) ? scan
                                                                                                                : NULL;
}

/* A fixture that gives nothing usable makes an attempt that cannot pass. */
static struct measured run_fixture(struct arena *arena, const struct step_options *options, const char *serial)
{
    struct buffer output = {.arena = arena};
    struct problem ending, reading;
    struct measured measured;
    bool has_finished = fixture_run(options->measure, serial, options->measure_seconds, &output, &ending);

    if (!measured_read(arena, (struct bytes){buffer_string(&output), output.size}, options->table_options, &measured,
                       &reading))
        measured = (struct measured){.incomplete = arena_format(arena, "the fixture's output: %s", reading.detail),
                                     .at = NO_TIME};
    if (!has_finished)
        measured.incomplete = arena_text(arena, ending.detail);
    return measured;
}

static struct receipt with_verdict(struct arena *arena, struct receipt receipt)
{
    const char *result = json_member_text(receipt.json, "result"), *summary = json_member_text(receipt.json, "summary");
    const char *stage = json_member_text(receipt.json, "stage"), *due = json_member_text(receipt.json, "due_step");
    const cJSON *retests = json_member(receipt.json, "retests_left");

    if (receipt.status != FATE_OK)
        return receipt;
    if (cJSON_IsTrue(json_member(receipt.json, "is_repeat")))
        return (struct receipt){FATE_REFUSED, receipt.subject,
                                arena_format(arena, "this record is stored already, as: %s", summary), receipt.reply};
    receipt.status = text_equal(result, "passed") ? FATE_PASS : text_equal(result, "failed") ? FATE_FAIL : FATE_REPEAT;
    const char *next = text_equal(stage, "scrapped")                        ? ". It is scrapped."
                       : cJSON_IsTrue(json_member(receipt.json, "is_held")) ? ". It is now on hold."
                       : cJSON_IsNumber(retests) ? (retests->valueint ? ". Next: repair" : ". No retest is left.")
                       : receipt.status == FATE_PASS && due ? arena_format(arena, ". Next: %s", due)
                                                            : "";
    receipt.detail = arena_format(arena, "%s%s", summary ? summary : "", next);
    return receipt;
}

static bool names_panel(struct arena *arena, const char *given, const char *serial)
{
    const char *named = scan_normalise(arena, given), *unit = serial_ppid_unit(arena, named);

    return text_equal(named, serial) || (unit && text_equal(unit, serial_ppid_unit(arena, serial)));
}

static struct receipt attempt(struct scan_loop *loop, struct arena *arena, const char *serial, const char *defect)
{
    const struct stepping *stepping = loop->context;
    const struct step_options *options = stepping->options;
    struct step_report report = {{serial}, options->step, .operator= scan_loop_operator(loop)};
    struct measured measured = {.at = NO_TIME};

    if (scan_loop_lacks_badge(loop))
        return (struct receipt){FATE_REFUSED, serial, BADGE_FIRST};
    if (!parts_gather(loop, arena, &options->parts, &report.build))
        return (struct receipt){FATE_REFUSED, serial, PARTS_CANCELLED};
    if (stepping->from_file)
        measured = *stepping->from_file;
    else if (options->measure && !defect)
        measured = run_fixture(arena, options, serial);
    if (measured.serial && !names_panel(arena, measured.serial, serial))
        return (struct receipt){
            FATE_REFUSED, serial,
            arena_format(arena, "the measurements are of %s; nothing is recorded", text_quote(measured.serial).text)};

    report.build.at = measured.at == NO_TIME ? station_now(loop->station) : measured.at;
    report.defect = defect ? defect : measured.defect;
    report.result = report.defect ? FAILED : measured.result;
    report.values = measured.values;
    report.source_id = measured.identity;
    report.incomplete = measured.incomplete;
    report.note = options->note && measured.note ? arena_format(arena, "%s; %s", options->note, measured.note)
                  : options->note                ? options->note
                                                 : measured.note;
    struct spool_record record = {serial, "/v1/steps", shape_json(arena, &step_report_shape, &report)};
    return with_verdict(arena, station_record(loop->station, arena, record));
}

/* Whether `misread` is `scan` with some characters, or none, dropped. */
static bool may_be_same(const char *misread, const char *scan)
{
    for (; *scan; scan++)
        misread += *misread == *scan;
    return !*misread;
}

/* After a misread, the next scan must not pass. So a defect waits until a panel has taken it, and offline it also goes
 * with a second scan of the same label. A word that the server refuses may be a misread code, and counts as one. */
__attribute__((nonnull)) static struct receipt take_scan(struct scan_loop *loop, struct arena *arena, const char *scan)
{
    struct stepping *stepping = loop->context;
    const char *code = stepping->from_file || text_equal(scan, CANCEL_SCAN) ? NULL : defect_in(loop->station, scan);

    if (code || text_equal(scan, CANCEL_SCAN)) {
        snprintf(stepping->defect, sizeof stepping->defect, "%s", code ? code : "");
        *stepping->queued_defect = '\0';
        return (struct receipt){FATE_NEXT, code ? code : scan,
                                code ? "scan the panel that has this defect, or " CANCEL_SCAN : "no defect is chosen"};
    }
    code = *stepping->defect                                                      ? stepping->defect
           : *stepping->queued_defect && may_be_same(stepping->queued_scan, scan) ? stepping->queued_defect
                                                                                  : NULL;
    code = code ? arena_text(arena, code) : NULL;
    struct receipt receipt = attempt(loop, arena, scan, code ? code : stepping->options->defect);
    bool is_taken = receipt.status != FATE_REFUSED && receipt.status != FATE_ERROR;

    snprintf(stepping->queued_scan, sizeof stepping->queued_scan, "%s", scan);
    snprintf(stepping->queued_defect, sizeof stepping->queued_defect, "%s",
             code && receipt.status == FATE_QUEUED ? code : "");
    snprintf(stepping->defect, sizeof stepping->defect, "%s",
             is_taken                ? ""
             : code                  ? code
             : strpbrk(scan, DIGITS) ? ""
                                     : scan);
    if (*stepping->defect)
        receipt.detail =
            arena_format(arena, "%s. The defect %s stays chosen, until " CANCEL_SCAN, receipt.detail, stepping->defect);
    else if (*stepping->queued_defect)
        receipt.detail = arena_format(arena, "with the defect %s, %s", code, receipt.detail);
    return receipt;
}

static bool read_values(const struct invocation *invocation, struct stepping *stepping, text_list *serials)
{
    const struct step_options *options = stepping->options;
    struct buffer content = {.arena = invocation->arena};
    struct problem *problem = invocation->problem;

    if (options->measure || serials->count > 1)
        return problem_set(problem, PROBLEM_USAGE, "--values is for one panel, and does not go with --measure");
    stepping->from_file = arena_alloc(invocation->arena, sizeof *stepping->from_file);
    if (!file_read(options->values, MEASURED_MAX_BYTES, &content, problem))
        return false;
    if (!measured_read(invocation->arena, (struct bytes){buffer_string(&content), content.size}, options->table_options,
                       stepping->from_file, problem)) {
        problem_prefix(problem, "%.300s", options->values);
        return false;
    }
    if (!serials->count && stepping->from_file->serial)
        *LIST_ADD(invocation->arena, *serials) = stepping->from_file->serial;
    return serials->count ||
           problem_set(problem, PROBLEM_USAGE, "%.300s names no panel; give its serial", options->values);
}

static bool step_scans(const struct invocation *invocation)
{
    struct stepping stepping = {invocation->options};
    struct loop_options loop_options = stepping.options->loop;
    struct scan_loop loop = {invocation,
                             "Scan each panel. To fail one, scan its defect code first.",
                             take_scan,
                             &stepping,
                             .ignores_operators = true,
                             .needs_verdicts = true};

    if (!parts_check(invocation->arena, &stepping.options->parts, invocation->problem) ||
        (stepping.options->values && !read_values(invocation, &stepping, &loop_options.serials)) ||
        !scan_loop_open(&loop, &loop_options))
        return false;
    return scan_loop_run(&loop) && (!*stepping.defect || problem_set(invocation->problem, PROBLEM_INVALID,
                                                                     "no panel was scanned for the defect %s",
                                                                     text_quote(stepping.defect).text));
}

const struct command step_command = {
    .name = "step",
    .summary = "Record a step of the route for each scanned panel, with its measurements.\n"
               "Each gets one line: PASS, FAIL or REPEAT (the server's verdict), QUEUED (none yet), REFUSED or ERROR.",
    .example = STATION_EXAMPLE "--spool spool \\\n    step --step optical-test --measure ./photometer",
    .options = &step_options_shape,
    .run = step_scans,
};
