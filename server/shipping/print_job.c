#include "shipping/print_job.h"

#include "shipping/label_truth.h"

#include <inttypes.h>

#define SELECT_JOBS                                                                                                    \
    "SELECT id, kind, printer, panel_id, package_id, subject, template, template_revision, label_values AS values, "   \
    "state,"                                                                                                           \
    " report_due_at IS NOT NULL AS is_in_progress, reason, verified_at,"                                               \
    " CASE state WHEN 'queued' THEN (SELECT obstacle FROM printer p WHERE p.id = j.printer) ELSE detail END AS "       \
    "detail," AUTHORSHIP_COLUMNS("j") "FROM print_job j "
#define NO_REPORT "whoever sent it has not reported since"

static const struct field print_job_fields[] = {
    {AS_INTEGER(struct print_job, id)},
    {AS_TEXT(struct print_job, printer)},
    {AS_INTEGER(struct print_job, panel_id), .hidden = true},
    {AS_INTEGER(struct print_job, package_id), .hidden = true},
    {AS_TEXT(struct print_job, subject), .doc = "The serial or SSCC."},
    {AS_TEXT(struct print_job, template)},
    {AS_TEXT(struct print_job, kind), .hidden = true},
    {AS_INTEGER(struct print_job, template_revision), .optional = true, .doc = "Null for a built-in one."},
    {AS_JSON(struct print_job, values)},
    {AS_CHOICE(struct print_job, state, job_state_names)},
    {AS_BOOLEAN(struct print_job, is_in_progress), .doc = "It is sent, and the printer is being watched."},
    {AS_TEXT(struct print_job, detail), .optional = true, .doc = "Why it waits, failed or is unknown."},
    {AS_TEXT(struct print_job, reason), .optional = true, .doc = "For a reprint."},
    {AS_TIME(struct print_job, verified_at), .optional = true, .doc = "When the printed label was scanned."},
    {AS_FLATTENED(struct print_job, authorship, authorship)},
    {0},
};
const struct shape print_job_shape = {SHAPE_OF(print_job)};

static const struct field print_claim_fields[] = {
    {AS_INTEGER(struct print_claim, job), .optional = true, .doc = "Null where none is waiting."},
    {AS_TEXT(struct print_claim, zpl), .optional = true,
     .doc = "Given once: a repeat by Idempotency-Key has null here."},
    {0},
};
const struct shape print_claim_shape = {SHAPE_OF(print_claim)};

static void tell_history(struct transaction *tx, const struct print_job *job, const char *event, const char *detail)
{
    struct history_entry entry = {arena_format(tx->arena, "label_%s", event), timestamp_now(),
                                  arena_format(tx->arena, "Label %s %s, job %" PRId64 " on %s%s%s", job->template,
                                               event, job->id, job->printer, detail ? ": " : "", detail ? detail : ""),
                                  arena_format(tx->arena, "{\"job\":%" PRId64 "}", job->id)};

    if (job->panel_id != NO_INTEGER)
        history_append(tx, job->panel_id, &entry);
    else
        package_history_append(tx, job->package_id, &entry);
}

bool print_job_load(struct transaction *tx, int64_t id, bool locks, struct print_job *job)
{
    static const struct statement lock = {"print_job_lock", "SELECT FROM print_job WHERE id = $1 FOR NO KEY UPDATE"};
    static const struct statement select = {"print_job_load", SELECT_JOBS "WHERE id = $1"};
    bool found;

    if (locks)
        db_defer(tx, &lock, PARAMS(param_integer(id)));
    return db_row(tx, &select, PARAMS(param_integer(id)), &print_job_shape, job, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no print job %" PRId64, id));
}

bool print_job_objection(struct transaction *tx, const struct print_job *job, const char **why)
{
    struct label_subject subject = {job->panel_id != NO_INTEGER, .name = job->subject};

    if (!(subject.is_panel ? panel_find(tx, job->subject, &subject.panel)
                           : package_find(tx, job->subject, &subject.package)))
        return false;
    *why = label_misstatement(tx->arena, &subject, job->values);
    bool is_on_line = subject.is_panel && subject.panel.stage != STAGE_PACKED && subject.panel.stage != STAGE_SHIPPED;
    if (!*why && is_on_line && !label_check_deserved(tx, &subject, job->kind))
        *why = arena_text(tx->arena, tx->problem->detail);
    return !db_has_failed(tx);
}

/* `*is_reprint` where a label of this kind has come out. A queued one that has become wrong gives way. */
static bool check_no_twin(struct transaction *tx, const struct label_subject *subject, const char *kind,
                          const char *reason, bool *is_reprint)
{
    static const struct statement select = {
        "print_job_twin", SELECT_JOBS
        "WHERE subject = $1 AND kind = $2 AND state <> 'failed' ORDER BY id DESC LIMIT 1 FOR NO KEY UPDATE OF j"};
    struct print_job twin;
    const char *stale;

    do {
        if (!db_row(tx, &select, PARAMS(param_text(subject->name), param_text(kind)), &print_job_shape, &twin,
                    is_reprint))
            return false;
        if (!*is_reprint)
            return true;
        stale = twin.state == JOB_QUEUED ? label_misstatement(tx->arena, subject, twin.values) : NULL;
        if (stale)
            print_job_settle(tx, &twin, JOB_FAILED, stale);
    } while (stale);
    if (twin.state == JOB_QUEUED || twin.is_in_progress)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "its label %s is with %s already, as job %" PRId64 "%s%s",
                           twin.template, twin.printer, twin.id, twin.detail ? "; " : "",
                           twin.detail ? twin.detail : "");
    if (twin.state == JOB_UNKNOWN)
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "its label %s may have come out of %s; verify it by a scan, or resolve job %" PRId64,
                           twin.template, twin.printer, twin.id);
    return reason ||
           problem_set(tx->problem, PROBLEM_CONFLICT, "its label %s was printed at %.19sZ; a reprint needs a reason",
                       twin.template, timestamp_text(twin.authorship.recorded_at).text);
}

static const char *values_json(struct arena *arena, named_text_list values)
{
    const char *(*pairs)[2] = arena_array(arena, values.count + 1, sizeof *pairs);

    for (size_t i = 0; i < values.count; i++) {
        pairs[i][0] = values.items[i].name;
        pairs[i][1] = values.items[i].text;
    }
    return json_of_texts(arena, (const char *const(*)[2])pairs);
}

bool print_job_add(struct transaction *tx, const struct label_subject *subject, const struct filled_label *label,
                   const char *printer_id, const char *reason, struct print_job *job)
{
    static const struct statement insert = {
        .name = "print_job_insert",
        .sql = "INSERT INTO print_job (printer, panel_id, package_id, subject, template, template_revision, "
               "label_values, zpl,"
               " reason, actor_id, kind, state) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, 'queued')"
               " RETURNING id",
    };
    const char *template = label->template.template.name;
    struct buffer zpl = {.arena = tx->arena};
    struct printer printer;
    bool is_reprint;
    int64_t id;

    db_lock_shared(tx, "printers");
    if (!printer_find(tx, printer_id, &printer))
        return tx->problem->kind == PROBLEM_NOT_FOUND &&
               problem_field(tx->problem, "printer", "is %s; expected one of /v1/printers",
                             text_quote(printer_id).text);
    if (printer.retired)
        return problem_field(tx->problem, "printer", "is %s, which is retired", printer.id);
    if (!label_check_deserved(tx, subject, label->kind) ||
        !check_no_twin(tx, subject, label->kind, reason, &is_reprint) ||
        !filled_label_draw(tx, label, printer.dpi, LABEL_ZPL, &zpl) ||
        !db_integer(tx, &insert,
                    PARAMS(param_text(printer.id), param_integer(subject->panel.id), param_integer(subject->package.id),
                           param_text(subject->name), param_text(template),
                           param_integer(label->template.revision.revision),
                           param_text(values_json(tx->arena, label->values)), param_text(zpl.bytes), param_text(reason),
                           param_integer(tx->actor_id), param_text(label->kind)),
                    &id) ||
        !print_job_load(tx, id, false, job))
        return false;
    tell_history(tx, job, is_reprint ? "reprint" : "queued", reason);
    return true;
}

bool print_job_list_page(struct transaction *tx, struct print_job_filter filter, print_job_list *jobs)
{
    static const struct statement select = {
        .name = "print_job_list",
        .sql = SELECT_JOBS "WHERE ($1::text IS NULL OR printer = $1) AND ($2::text IS NULL OR subject = $2)"
                           " AND ($3::text IS NULL OR state = $3) AND" BLOCK_PAGE_SQL("id", "$4", "$5"),
        .plan_each_time = true,
    };
    struct printer printer = {0};
    struct label_subject subject = {0};

    return (!filter.printer || printer_find(tx, filter.printer, &printer)) &&
           (!filter.scan || subject_find(tx, filter.scan, &subject)) &&
           db_rows(tx, &select,
                   PARAMS(param_text(printer.id), param_text(subject.name), param_choice(job_state_names, filter.state),
                          PAGE_PARAMS(filter.page)),
                   &print_job_shape, jobs);
}

bool print_job_latest_sent(struct transaction *tx, const char *subject, const char *template, int64_t *id)
{
    static const struct statement select = {"print_job_latest",
                                            "SELECT max(id) FILTER (WHERE state NOT IN ('queued', 'failed') AND "
                                            "template = coalesce($2, template)) FROM print_job WHERE subject = $1"};

    return db_integer(tx, &select, PARAMS(param_text(subject), param_text(template)), id);
}

bool print_job_claim(struct transaction *tx, const struct printer *printer, struct print_claim *claim)
{
    static const struct statement select = {
        .name = "print_job_next",
        .sql = SELECT_JOBS "WHERE printer = $1 AND state = 'queued'"
                           " AND NOT EXISTS (SELECT FROM print_job WHERE printer = $1 AND report_due_at IS NOT NULL)"
                           " ORDER BY id LIMIT 1 FOR NO KEY UPDATE OF j",
    };
    static const struct statement update = {
        .name = "print_job_claim",
        .sql = "UPDATE print_job j SET state = 'sent', zpl = NULL, report_due_at = (SELECT" PRINTER_DEADLINE
               "FROM printer WHERE id = j.printer)"
               " FROM print_job queued WHERE j.id = $1 AND queued.id = $1 RETURNING j.id AS job, queued.zpl",
    };
    struct print_job job;
    const char *why;
    bool found;

    *claim = (struct print_claim){NO_INTEGER};
    printer_note_obstacle(tx, printer->id, NULL); /* which also makes two claims take turns */
    do {
        if (!db_row(tx, &select, PARAMS(param_text(printer->id)), &print_job_shape, &job, &found))
            return false;
        if (!found)
            return true;
        if (!print_job_objection(tx, &job, &why))
            return false;
        if (why)
            print_job_settle(tx, &job, JOB_FAILED, why);
    } while (why);
    return db_row(tx, &update, PARAMS(param_integer(job.id)), &print_claim_shape, claim, NULL);
}

static void store(struct transaction *tx, struct print_job *job)
{
    static const struct statement update = {"print_job_settle",
                                            "UPDATE print_job SET state = $2, detail = $3, verified_at = $4,"
                                            " zpl = NULL, report_due_at = NULL WHERE id = $1"};

    job->is_in_progress = false;
    db_defer(tx, &update,
             PARAMS(param_integer(job->id), param_choice(job_state_names, job->state), param_text(job->detail),
                    param_time(job->verified_at)));
}

void print_job_settle(struct transaction *tx, struct print_job *job, enum job_state state, const char *detail)
{
    job->state = state;
    job->detail = detail;
    store(tx, job);
    tell_history(tx, job, choice_name(job_state_names, state), detail);
}

void print_job_verify(struct transaction *tx, struct print_job *job, const char *by)
{
    job->state = JOB_CONFIRMED;
    job->detail = NULL;
    job->verified_at = timestamp_now();
    store(tx, job);
    tell_history(tx, job, "verified", arena_format(tx->arena, "scanned by %s", by));
}

bool print_job_report(struct transaction *tx, struct print_job *job, struct print_outcome outcome)
{
    if (job->state == JOB_QUEUED)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "job %" PRId64 " has not been claimed", job->id);
    if (job->is_in_progress || (job->state == JOB_UNKNOWN && text_equal(job->detail, NO_REPORT)))
        print_job_settle(tx, job, outcome.state, outcome.detail);
    else if (job->state == JOB_FAILED && outcome.state == JOB_CONFIRMED)
        tell_history(tx, job, "printed_after_all", "the printer confirms what was given up; look for a second label");
    return true;
}

static bool give_up_waiting(struct transaction *tx, void *has_more)
{
    static const struct statement select = {
        "print_job_overdue",
        "SELECT id FROM print_job WHERE report_due_at < now() LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED"};
    struct print_job job;
    int64_t id;

    if (!db_integer(tx, &select, NO_PARAMS, &id))
        return false;
    *(bool *)has_more = id != NO_INTEGER;
    if (id == NO_INTEGER)
        return true;
    if (!actor_become_program(tx) || !print_job_load(tx, id, false, &job))
        return false;
    print_job_settle(tx, &job, JOB_UNKNOWN, NO_REPORT);
    return true;
}

const struct chore print_watch = {"watching print jobs", 2, give_up_waiting};
