#include "station/edid_step.h"

#include "common/shape_write.h"
#include "station/edid_chip.h"

#include <inttypes.h>
#include <signal.h>

static const struct field edid_settings_fields[] = {
    {AS_TEXT(struct edid_settings, adapter), .optional = true,
     .doc = "The I2C adapter's name, or the start of it; see edid-adapters."},
    {AS_TEXT(struct edid_settings, file), .optional = true, .is_path = true, .max = 4000,
     .doc = "An existing file that stands in for the chip, such as an eeprom in sysfs."},
    {AS_INTEGER(struct edid_settings, page_bytes), .fallback = "8", .min = 1, .max = 32,
     .doc = "Bytes written at once; no more than the chip's page."},
    {AS_BOOLEAN(struct edid_settings, verify), .optional = true, .doc = "Only read the chip, and record the result."},
    {AS_BOOLEAN(struct edid_settings, dry_run), .optional = true,
     .doc = "Say what would be written; write and record nothing."},
    {AS_TEXT(struct edid_settings, reason), .optional = true, .max = 2000,
     .doc = "Why panels that have passed are programmed again."},

    {0},
};
const struct shape edid_settings_shape = {SHAPE_OF(edid_settings)};

/* What the server wants in this panel. */
struct issue {
    int64_t id;
    const char *serial, *title, *reply;
    struct edid_image image;
};

static struct eeprom *open_chip(struct arena *arena, const struct edid_settings *settings, struct problem *problem)
{
    bool for_writing = !settings->verify && !settings->dry_run;

    return settings->file ? eeprom_open_file(arena, settings->file, for_writing, problem)
                          : eeprom_open_adapter(arena, settings->adapter, for_writing, problem);
}

bool edid_step_check(const struct edid_settings *settings, struct problem *problem)
{
    if (!settings->adapter == !settings->file)
        return problem_set(problem, PROBLEM_USAGE, "give either --adapter or --file");
    if (settings->page_bytes & (settings->page_bytes - 1))
        return problem_set(problem, PROBLEM_USAGE, "--page-bytes is %" PRId64 "; expected 1, 2, 4, 8, 16 or 32",
                           settings->page_bytes);
    struct arena *arena = arena_new();
    bool is_usable = open_chip(arena, settings, problem) != NULL;
    arena_free(arena);
    return is_usable;
}

static void restore_signals(void *mask)
{
    pthread_sigmask(SIG_SETMASK, mask, NULL);
}

static void hold_signals(struct arena *arena)
{
    sigset_t held, *former = arena_alloc(arena, sizeof *former);

    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    sigaddset(&held, SIGTERM);
    sigaddset(&held, SIGHUP);
    sigaddset(&held, SIGTSTP);
    pthread_sigmask(SIG_BLOCK, &held, former);
    arena_adopt(arena, former, restore_signals);
}

static bool read_issue(struct arena *arena, const struct receipt *receipt, struct issue *issue, struct problem *problem)
{
    const cJSON *id = json_member(receipt->json, "id");
    const char *hex = json_member_text(receipt->json, "hex"), *model = json_member_text(receipt->json, "model");

    *issue = (struct issue){.id = cJSON_IsNumber(id) ? (int64_t)id->valuedouble : NO_INTEGER,
                            .serial = receipt->subject,
                            .reply = receipt->reply};
    if (!hex || !model)
        return problem_set(problem, PROBLEM_MALFORMED, "the reply lacks hex or model");
    issue->title =
        arena_format(arena, "%s version %.0f", model, cJSON_GetNumberValue(json_member(receipt->json, "version")));
    return edid_from_hex(arena, "hex", hex, &issue->image, problem) && edid_check_base_block(issue->image, problem);
}

static struct receipt rehearse(struct arena *arena, const struct edid_settings *settings, const struct eeprom *chip,
                               const struct issue *issue)
{
    struct edid_image image = issue->image;
    struct chip_visit visit = (settings->verify ? edid_chip_verify : edid_chip_rehearse)(arena, chip, image);
    struct receipt outcome = {FATE_DRY_RUN, issue->serial, .reply = issue->reply};
    size_t offset = edid_first_difference(image, visit.before);

    if (visit.fault.kind) {
        outcome.status = FATE_REFUSED;
        outcome.detail = arena_format(arena, "would fail: %s", visit.fault.detail);
    } else if (offset == image.size) {
        outcome.detail = arena_format(arena, "the chip already holds %s", issue->title);
    } else {
        outcome.detail = arena_format(arena, "would %s %zu bytes of %s; the chip first differs at byte %zu",
                                      settings->verify ? "compare" : "write", image.size, issue->title, offset);
    }
    return outcome;
}

static const char *hex_if_read(struct arena *arena, struct edid_image image)
{
    return image.bytes ? edid_to_hex(arena, image) : NULL;
}

/* Only the server's reply makes a pass. */
static struct receipt outcome_of(struct arena *arena, const struct receipt *receipt, const struct eeprom_fault *fault)
{
    const char *summary = json_member_text(receipt->json, "summary");
    const char *seen = fault->kind ? arena_format(arena, "; the station saw a fault: %s", fault->detail) : "";

    if (receipt->status == FATE_QUEUED)
        return (struct receipt){FATE_QUEUED, receipt->subject, arena_format(arena, "%s%s", receipt->detail, seen)};
    if (receipt->status != FATE_OK)
        return (struct receipt){
            FATE_ERROR, receipt->subject,
            arena_format(arena, "the chip was reached for, but there is no verdict: %s%s", receipt->detail, seen)};
    bool has_passed = text_equal(json_member_text(receipt->json, "result"), "passed");
    return (struct receipt){has_passed ? FATE_PASS : FATE_FAIL, receipt->subject, summary ? summary : receipt->detail,
                            receipt->reply};
}

static struct receipt attempt(struct station *station, struct arena *arena, const struct edid_settings *settings,
                              const struct eeprom *chip, const struct issue *issue)
{
    hold_signals(arena);
    struct chip_visit visit = settings->verify
                                  ? edid_chip_verify(arena, chip, issue->image)
                                  : edid_chip_program(arena, chip, issue->image, (size_t)settings->page_bytes);
    const struct edid_report report = {
        .serial = issue->serial,
        .issue = issue->id,
        .mode = settings->verify ? EDID_VERIFY : EDID_PROGRAM,
        .before = hex_if_read(arena, visit.before),
        .after = hex_if_read(arena, visit.after),
        .fault = visit.fault.kind,
        .fault_detail = visit.fault.kind ? visit.fault.detail : NULL,
        .operator= settings->badge,
        .at = station->spool ? station_now(station) : NO_TIME,
    };
    struct receipt receipt = station_record(
        station, arena,
        (struct spool_record){issue->serial, "/v1/edid/attempts", shape_json(arena, &edid_report_shape, &report)});

    return outcome_of(arena, &receipt, &visit.fault);
}

struct receipt edid_step(struct station *station, struct arena *arena, const struct edid_settings *settings,
                         const char *serial)
{
    const struct edid_issue_request request = {serial, settings->verify ? EDID_VERIFY : EDID_PROGRAM, settings->reason,
                                               settings->dry_run, settings->badge};
    struct problem problem;
    struct issue issue;

    /* Anew for each scan: an adapter that was plugged in again has another number. */
    const struct eeprom *chip = open_chip(arena, settings, &problem);
    if (!chip)
        return (struct receipt){FATE_ERROR, serial, arena_text(arena, problem.detail)};

    struct receipt receipt = station_request(station, arena, serial, "/v1/edid/issues",
                                             shape_json(arena, &edid_issue_request_shape, &request));
    if (receipt.status == FATE_REFUSED)
        return (struct receipt){FATE_REFUSED, serial, receipt.detail};
    if (receipt.status != FATE_OK || !read_issue(arena, &receipt, &issue, &problem))
        return (struct receipt){FATE_ERROR, serial,
                                arena_format(arena, "no image, so the chip was not touched: %s",
                                             receipt.status == FATE_OK ? problem.detail : receipt.detail)};
    return settings->dry_run ? rehearse(arena, settings, chip, &issue)
                             : attempt(station, arena, settings, chip, &issue);
}
