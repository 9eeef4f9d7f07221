#include "station/printing.h"

#include "common/shape_write.h"
#include "printer/link.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

enum { WAIT_SECONDS = 20, WAIT_ON_OBSTACLE_SECONDS = 2 };

static const struct field print_options_fields[] = {
    {AS_TEXT(struct print_options, printer), .optional = true, .doc = "The id of the label printer."},
    {AS_TEXT(struct print_options, device), .optional = true, .max = 4000, .is_path = true,
     .doc = "Its device file, such as /dev/usb/lp0, if it is this station's own."},
    {0},
};

static bool check_options(const void *value, struct problem *problem)
{
    const struct print_options *options = value;

    return options->printer || !options->device ||
           problem_field(problem, "printer", "is missing; expected it beside --device");
}

const struct shape print_options_shape = {SHAPE_OF(print_options), .check = check_options};

static void close_device(void *link)
{
    close(((struct printer_link *)link)->file);
}

/* The arena closes it. A serial port would echo the printer's answers back to it, unless it is made raw. */
static bool open_device(struct arena *arena, const char *path, struct printer_link *link, struct problem *problem)
{
    struct termios port;
    struct stat kind;

    link->file = open(path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (link->file < 0)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "%.300s cannot be opened: %s", path, strerror(errno));
    arena_adopt(arena, link, close_device);
    if (fstat(link->file, &kind) != 0 || !S_ISCHR(kind.st_mode))
        return problem_set(problem, PROBLEM_UNAVAILABLE, "%.300s is no character device", path);
    if (flock(link->file, LOCK_EX | LOCK_NB) != 0)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "another client is using it");
    if (tcgetattr(link->file, &port) == 0) {
        cfmakeraw(&port);
        tcsetattr(link->file, TCSANOW, &port);
    }
    return true;
}

/* Yields whether a label came out, so that the next may follow. */
static bool feed_device(struct station *station, struct arena *arena, const struct print_options *options)
{
    const char *path = arena_format(arena, "/v1/printers/%s", path_segment(arena, options->printer));
    struct printer_link *link = arena_alloc(arena, sizeof *link);
    struct problem problem;
    struct answer printer;

    if (!station_get(station, arena, path, &printer, &problem))
        return false;
    link->must_cancel = cJSON_IsTrue(json_member(printer.json, "must_cancel"));
    if (!link->must_cancel && !(cJSON_GetNumberValue(json_member(printer.json, "queued")) > 0))
        return false;
    link->patience_seconds = cJSON_GetNumberValue(json_member(printer.json, "patience_seconds"));
    link->has_no_status = cJSON_IsTrue(json_member(printer.json, "has_no_status"));
    bool is_ready = open_device(arena, options->device, link, &problem) && printer_is_ready(link, &problem);
    struct receipt claim = station_request(
        station, arena, options->printer, arena_format(arena, "%s/claims", path),
        json_of_texts(arena, (const char *const[][2]){{"obstacle", is_ready ? NULL : problem.detail}, {0}}));
    const cJSON *job = json_member(claim.json, "job");
    const char *zpl = json_member_text(claim.json, "zpl");
    if (claim.status == FATE_REFUSED)
        station_warn("WARNING: %s", claim.detail);
    if (!cJSON_IsNumber(job))
        return false;

    struct print_outcome outcome =
        zpl ? printer_print(link, arena, zpl)
            : (struct print_outcome){JOB_FAILED, "the label was lost on its way to the station"};
    station_record(station, arena,
                   (struct spool_record){arena_format(arena, "print job %.0f", job->valuedouble),
                                         arena_format(arena, "/v1/print-jobs/%.0f/outcome", job->valuedouble),
                                         shape_json(arena, &print_outcome_shape, &outcome)});
    return outcome.state == JOB_CONFIRMED || outcome.state == JOB_SENT;
}

void printing_catch_up(struct station *station, const struct print_options *options)
{
    for (bool going = options->printer && options->device && !station_is_offline(station); going;) {
        struct arena *arena = arena_new();
        going = feed_device(station, arena, options);
        arena_free(arena);
    }
}

static enum job_state state_of(const cJSON *job)
{
    const char *state = json_member_text(job, "state");

    return state ? choice_find(job_state_names, state) : 0;
}

/* An obstacle may be from before this job, so it is believed only once the server has had time to look again. */
static bool is_worth_waiting_for(const cJSON *job, const struct print_options *options, double seconds)
{
    if (state_of(job) == JOB_QUEUED)
        return !options->device &&
               seconds < (json_member_text(job, "detail") ? WAIT_ON_OBSTACLE_SECONDS : WAIT_SECONDS);
    return cJSON_IsTrue(json_member(job, "is_in_progress")) && seconds < WAIT_SECONDS;
}

static struct receipt describe(struct arena *arena, struct receipt receipt)
{
    const cJSON *job = receipt.json;
    const char *detail = json_member_text(job, "detail");
    const char *label = arena_format(arena, "%s, job %.0f,", json_member_text(job, "template"),
                                     cJSON_GetNumberValue(json_member(job, "id")));
    enum job_state state = cJSON_IsTrue(json_member(job, "is_in_progress")) ? JOB_QUEUED : state_of(job);

    receipt.status = state == JOB_QUEUED                           ? FATE_QUEUED
                     : state == JOB_CONFIRMED || state == JOB_SENT ? FATE_OK
                                                                   : FATE_ERROR;
    receipt.detail = arena_format(arena, "%s %s%s%s%s", label,
                                  state == JOB_CONFIRMED ? "is printed"
                                  : state == JOB_SENT    ? "is sent"
                                  : state == JOB_QUEUED  ? "waits for the printer"
                                  : state == JOB_FAILED  ? "is not printed"
                                                         : "may or may not be printed",
                                  detail ? ": " : "", detail ? detail : "",
                                  state == JOB_UNKNOWN ? ". If it comes out, verify it; else resolve the job" : "");
    return receipt;
}

struct receipt printing_print(struct station *station, struct arena *arena, const struct print_options *options,
                              struct print_request request)
{
    request.printer = options->printer;
    struct receipt receipt = station_request(station, arena, request.scan, "/v1/print-jobs",
                                             shape_json(arena, &print_request_shape, &request));
    struct answer answer;

    if (receipt.status != FATE_OK)
        return receipt;
    const char *path =
        arena_format(arena, "/v1/print-jobs/%.0f", cJSON_GetNumberValue(json_member(receipt.json, "id")));
    printing_catch_up(station, options);
    for (double began = monotonic_seconds(); station_get(station, arena, path, &answer, &(struct problem){0});
         sleep_seconds(0.1)) {
        receipt.json = answer.json;
        receipt.reply = answer.text;
        if (!is_worth_waiting_for(answer.json, options, monotonic_seconds() - began))
            break;
    }
    return describe(arena, receipt);
}

struct receipt printing_append(struct arena *arena, struct receipt first, struct receipt label)
{
    first.status = label.status == FATE_REFUSED ? FATE_ERROR : label.status;
    first.detail =
        arena_format(arena, "%s. %s%s", first.detail, label.json ? "Its label " : "No label: ", label.detail);
    return first;
}
