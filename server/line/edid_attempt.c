#include "line/edid_attempt.h"

#include "line/edid_issue.h"
#include "line/history.h"

#include <inttypes.h>

#define SELECT_ATTEMPTS                                                                                                \
    "SELECT a.id, serial, a.model, p.control_code, version, issue_id AS issue, mode, result, cause,"                   \
    " first_difference, summary, encode(i.bytes, 'hex') AS issued, encode(before, 'hex') AS before,"                   \
    " encode(after, 'hex') AS after, station, operator, a.reason, at," AUTHORSHIP_COLUMNS("a") "FROM "
#define ATTEMPT_JOINS                                                                                                  \
    " a JOIN panel p ON p.id = a.panel_id LEFT JOIN edid_image g ON g.id = a.image_id"                                 \
    " LEFT JOIN edid_issue i ON i.id = issue_id "

static const struct field edid_attempt_fields[] = {
    {AS_INTEGER(struct edid_attempt, id)},
    {AS_TEXT(struct edid_attempt, serial)},
    {AS_TEXT(struct edid_attempt, model)},
    {AS_TEXT(struct edid_attempt, control_code)},
    {AS_INTEGER(struct edid_attempt, version), .optional = true,
     .doc = "Of the golden image; null where there was none."},
    {AS_INTEGER(struct edid_attempt, issue), .optional = true},
    {AS_CHOICE(struct edid_attempt, mode, edid_mode_names)},
    {AS_CHOICE(struct edid_attempt, result, pass_or_fail_names)},
    {AS_CHOICE(struct edid_attempt, cause, edid_cause_names), .optional = true, .doc = "The likely one."},
    {AS_INTEGER(struct edid_attempt, first_difference), .optional = true, .doc = "The offset of the first wrong byte."},
    {AS_TEXT(struct edid_attempt, summary)},
    {AS_TEXT(struct edid_attempt, issued), .optional = true, .doc = "In hex, as are the next two."},
    {AS_TEXT(struct edid_attempt, before), .optional = true},
    {AS_TEXT(struct edid_attempt, after), .optional = true},
    {AS_TEXT(struct edid_attempt, station)},
    {AS_TEXT(struct edid_attempt, operator), .optional = true},
    {AS_TEXT(struct edid_attempt, reason), .optional = true},
    {AS_TIME(struct edid_attempt, at)},
    {AS_FLATTENED(struct edid_attempt, authorship, authorship)},
    {0},
};
const struct shape edid_attempt_shape = {SHAPE_OF(edid_attempt)};

bool edid_last_pass(struct transaction *tx, const struct panel *panel, timestamp *at)
{
    static const struct statement select = {
        "edid_last_pass", "SELECT max(at) FROM edid_attempt WHERE panel_id = $1 AND result = 'passed'"};

    return db_time(tx, &select, PARAMS(param_integer(panel->id)), at);
}

/* An issue's reason covers the tries up to the next pass, and no more. */
static bool lacks_reason(struct transaction *tx, const struct panel *panel, const struct edid_report *report,
                         const struct edid_issue *issue, bool *lacks)
{
    static const struct statement select = {
        .name = "edid_passed_before",
        .sql = "SELECT min(at) FROM edid_attempt WHERE panel_id = $1 AND result = 'passed' AND issue_id <= $2"
               " AND (NOT $3 OR issue_id = $2)",
    };
    timestamp passed_at = NO_TIME;

    if (report->mode == EDID_PROGRAM && !report->reason &&
        !db_time(tx, &select,
                 PARAMS(param_integer(panel->id), param_integer(issue->id), param_boolean(issue->reason != NULL)),
                 &passed_at))
        return false;
    *lacks = passed_at != NO_TIME;
    return true;
}

struct trial {
    struct edid_report report;
    struct edid_image before, after;
    struct edid_issue issue; /* its id is absent where there was nothing to issue */
    struct edid_verdict verdict;
};

/* An operator who forgot to move the cable has written this panel's image into the one before. */
static bool check_chip_is_its_own(struct transaction *tx, const struct panel *panel, struct trial *trial)
{
    const char *owner;
    struct panel other;

    if (!edid_stamped_for(tx, panel, trial->before, &owner))
        return false;
    if (!owner)
        return true;
    if (!panel_find_locked(tx, owner, &other))
        return false;
    panel_doubt_edid(tx, &other);
    history_append(tx, other.id,
                   &(struct history_entry){
                       .type = "edid_doubted",
                       .detail = "{}",
                       .at = trial->report.at,
                       .summary = arena_format(tx->arena, "A chip with its EDID was overwritten for %s; verify it",
                                               panel->serial)});
    trial->verdict = (struct edid_verdict){
        EDID_WRONG_PANEL, NO_INTEGER,
        arena_format(
            tx->arena,
            "the chip held the EDID of %s, which was probably still connected, and was overwritten; verify both panels",
            owner)};
    return true;
}

static bool judge(struct transaction *tx, const struct panel *panel, struct trial *trial)
{
    const struct edid_report *report = &trial->report;
    const char *objection = NULL;
    struct edid_image issued;
    bool reason_is_missing;

    if (report->issue != NO_INTEGER) {
        if (!edid_issue_load(tx, panel, report->issue, &trial->issue))
            return false;
        trial->report.at = timestamp_later(report->at, trial->issue.recorded_at);
        if (!edid_issue_objection(tx, panel, &trial->issue, report->at, &objection))
            return false;
    } else if (!edid_issue_make(tx, panel, NULL, &trial->issue)) {
        if (tx->problem->kind != PROBLEM_CONFLICT || db_has_failed(tx))
            return false;
        trial->issue = (struct edid_issue){NO_INTEGER, .image_id = NO_INTEGER};
        objection = arena_text(tx->arena, tx->problem->detail);
    }
    if (objection) {
        if (report->fault)
            objection = arena_format(tx->arena, "%s; the station met %s", objection,
                                     choice_name(edid_fault_names, report->fault));
        trial->verdict = (struct edid_verdict){EDID_NO_IMAGE, NO_INTEGER, objection};
        return true;
    }
    if (!edid_from_hex(tx->arena, "hex", trial->issue.hex, &issued, tx->problem) ||
        !lacks_reason(tx, panel, report, &trial->issue, &reason_is_missing))
        return false;
    trial->verdict = edid_judge(tx->arena, report, issued, trial->before, trial->after);
    if (!trial->verdict.cause && reason_is_missing)
        trial->verdict = (struct edid_verdict){EDID_REASON_MISSING, NO_INTEGER,
                                               "the panel had passed before, and reprogramming needs a reason"};
    bool was_written =
        report->mode == EDID_PROGRAM && edid_first_difference(trial->after, trial->before) < trial->after.size;
    return !was_written || check_chip_is_its_own(tx, panel, trial);
}

static const char *summarise(struct arena *arena, const struct trial *trial)
{
    bool verifies = trial->report.mode == EDID_VERIFY;
    const char *name =
        trial->issue.id == NO_INTEGER ? "EDID" : arena_format(arena, "EDID version %" PRId64, trial->issue.version);

    return trial->verdict.cause ? arena_format(arena, "%s not %s: %s", name, verifies ? "verified" : "programmed",
                                               trial->verdict.explanation)
                                : arena_format(arena, "%s %s", name, verifies ? "verified" : "programmed and verified");
}

static bool store(struct transaction *tx, const struct panel *panel, const struct trial *trial,
                  struct edid_attempt *attempt)
{
    static const struct statement insert = {
        .name = "edid_attempt_insert",
        .sql = "INSERT INTO edid_attempt (panel_id, issue_id, image_id, mode, before, after, result, cause,"
               " first_difference, summary, station, operator, reason, at, actor_id, model)"
               " VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10,"
               " coalesce($11, (SELECT name FROM actor WHERE id = $15)), $12, $13, $14, $15,"
               " coalesce((SELECT model FROM edid_image WHERE id = $3), (SELECT model FROM panel WHERE id = $1)))"
               " RETURNING id",
    };
    /* A failure that came after a pass outweighs it, whatever its clock said. */
    static const struct statement update = {
        .name = "panel_edid",
        .sql = "UPDATE panel SET edid_image_id = (SELECT image_id FROM (SELECT * FROM edid_attempt WHERE panel_id = $1"
               "  ORDER BY at DESC, id DESC LIMIT 1) latest"
               " WHERE result = 'passed' AND NOT EXISTS (SELECT FROM edid_attempt"
               "  WHERE panel_id = $1 AND id > latest.id AND result = 'failed'"
               " AND coalesce(issue_id >= latest.issue_id, true)))"
               " WHERE id = $1",
    };
    static const struct statement select = {"edid_attempt_load",
                                            SELECT_ATTEMPTS "edid_attempt" ATTEMPT_JOINS "WHERE a.id = $1"};
    const struct edid_report *report = &trial->report;
    int64_t id;

    if (!db_integer(
            tx, &insert,
            PARAMS(param_integer(panel->id), param_integer(trial->issue.id), param_integer(trial->issue.image_id),
                   param_choice(edid_mode_names, report->mode), param_bytes(trial->before.bytes, trial->before.size),
                   param_bytes(trial->after.bytes, trial->after.size),
                   param_choice(pass_or_fail_names, trial->verdict.cause ? FAILED : PASSED),
                   param_choice(edid_cause_names, trial->verdict.cause), param_integer(trial->verdict.first_difference),
                   param_text(summarise(tx->arena, trial)), param_text(report->station), param_text(report->operator),
                   param_text(report->reason ? report->reason : trial->issue.reason), param_time(report->at),
                   param_integer(tx->actor_id)),
            &id))
        return false;
    db_defer(tx, &update, PARAMS(param_integer(panel->id)));
    return db_row(tx, &select, PARAMS(param_integer(id)), &edid_attempt_shape, attempt, NULL);
}

bool edid_attempt_record(struct transaction *tx, const struct panel *panel, struct edid_report report,
                         struct edid_attempt *attempt)
{
    struct trial trial = {report};

    /* The chip is written already, so a fast clock must not cost the record. */
    trial.report.at = timestamp_earlier(report.at, timestamp_now());
    if ((report.before && !edid_from_hex(tx->arena, "before", report.before, &trial.before, tx->problem)) ||
        (report.after && !edid_from_hex(tx->arena, "after", report.after, &trial.after, tx->problem)) ||
        !history_settle_time(&trial.report.at, "at", tx->problem) || !judge(tx, panel, &trial) ||
        !store(tx, panel, &trial, attempt))
        return false;
    history_append(tx, panel->id,
                   &(struct history_entry){
                       .type = attempt->result == PASSED ? "edid_passed" : "edid_failed",
                       .at = attempt->at,
                       .summary = attempt->reason
                                      ? arena_format(tx->arena, "%s. Reason: %s", attempt->summary, attempt->reason)
                                      : attempt->summary,
                       .detail = arena_format(tx->arena, "{\"attempt\":%" PRId64 "}", attempt->id),
                   });
    return true;
}

bool edid_attempt_list_page(struct transaction *tx, struct edid_attempt_filter filter, edid_attempt_list *attempts)
{
    static const struct statement select = {
        .name = "edid_attempt_list",
        .sql = SELECT_ATTEMPTS
        "(SELECT * FROM edid_attempt WHERE ($1::bigint IS NULL OR panel_id = $1)"
        " AND ($2::text IS NULL OR model = $2) AND ($4::text IS NULL OR result = $4)"
        " AND ($3::bigint IS NULL OR image_id = (SELECT id FROM edid_image WHERE model = $2 AND version = $3))"
        " AND ($5::text IS NULL OR station = $5) AND" BLOCK_PAGE_SQL("id", "$6",
                                                                     "$7") ")" ATTEMPT_JOINS PAGE_ORDER("a.id", "$7"),
        .plan_each_time = true,
    };
    struct panel panel = {.id = NO_INTEGER};

    if (filter.version != NO_INTEGER && !filter.model)
        return problem_field(tx->problem, "model", "is missing; expected it beside version");
    return (!filter.serial || panel_find(tx, filter.serial, &panel)) && catalog_resolve_filter(tx, &filter.model) &&
           db_rows(tx, &select,
                   PARAMS(param_integer(panel.id), param_text(filter.model), param_integer(filter.version),
                          param_choice(pass_or_fail_names, filter.result), param_text(filter.station),
                          PAGE_PARAMS(filter.page)),
                   &edid_attempt_shape, attempts);
}
