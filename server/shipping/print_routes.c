#include "shipping/routes.h"

#include "common/print_request.h"
#include "common/shape_write.h"
#include "line/step.h"
#include "shipping/print_job.h"

#include <inttypes.h>

static bool add_job(struct request *request)
{
    const struct print_request *asked = request->body;
    struct transaction *tx = request->tx;
    struct filled_label label;
    struct label_subject subject;
    struct print_job job;

    if (!subject_find_locked(tx, asked->scan, &subject) ||
        !subject_fill_label(tx, &subject, asked->template, asked->values, &label) ||

        !print_job_add(tx, &subject, &label, asked->printer, asked->reason, &job))
        return false;
    request->location = arena_format(tx->arena, "/v1/print-jobs/%" PRId64, job.id);
    return reply_with(request, &job);
}

static bool load_job(struct request *request, bool locks, struct print_job *job)
{
    int64_t id;

    return request_path_id(request, "id", &id) && print_job_load(request->tx, id, locks, job);
}

static bool show_job(struct request *request)
{
    struct print_job job;

    return load_job(request, false, &job) && reply_with(request, &job);
}

static const struct field print_job_filter_fields[] = {
    {AS_TEXT(struct print_job_filter, printer), .optional = true, .doc = "Only on this printer."},
    {AS_TEXT(struct print_job_filter, scan), .optional = true, .doc = "Only of this panel, carton or pallet."},
    {AS_CHOICE(struct print_job_filter, state, job_state_names), .optional = true, .doc = "Only this state."},
    {AS_FLATTENED(struct print_job_filter, page, page)},
    {0},
};
static const struct shape print_job_filter_shape = {SHAPE_OF(print_job_filter)};

static bool list_jobs(struct request *request)
{
    const struct print_job_filter *filter = request->query;
    print_job_list jobs = {0};

    return print_job_list_page(request->tx, *filter, &jobs) && reply_page(request, &jobs, filter->page.limit);
}

enum finding_at_printer { FOUND_PRINTED = 1, FOUND_NOT_PRINTED };
static const char *const finding_names[] = {"printed", "not_printed", NULL};

struct print_resolution {
    enum finding_at_printer finding;
    const char *reason;
};

static const struct field print_resolution_fields[] = {
    {AS_CHOICE(struct print_resolution, finding, finding_names),
     .doc = "not_printed fails the job, or cancels a queued one, so that the label can be asked for anew."},
    {AS_TEXT(struct print_resolution, reason), .max = 2000, .doc = "What was seen at the printer."},
    {0},
};
static const struct shape print_resolution_shape = {SHAPE_OF(print_resolution)};

static bool resolve_job(struct request *request)
{
    const struct print_resolution *given = request->body;
    struct print_job job;

    if (!load_job(request, true, &job))
        return false;
    if (job.is_in_progress || job.state == JOB_CONFIRMED || job.state == JOB_FAILED ||
        (job.state == JOB_QUEUED && given->finding == FOUND_PRINTED))
        return problem_set(request->problem, PROBLEM_CONFLICT, "job %" PRId64 " is %s", job.id,
                           job.is_in_progress ? "being printed" : choice_name(job_state_names, job.state));
    if (job.state == JOB_UNKNOWN && given->finding == FOUND_NOT_PRINTED)
        printer_order_cancelling(request->tx, job.printer);
    print_job_settle(request->tx, &job, given->finding == FOUND_PRINTED ? JOB_CONFIRMED : JOB_FAILED, given->reason);
    return reply_with(request, &job);
}

static bool find_own_printer(struct request *request, const char *id, struct printer *printer)
{
    struct workplace workplace;

    return printer_find(request->tx, id, printer) && workplace_of(request, NULL, timestamp_now(), &workplace) &&
           ((workplace.record && text_equal(printer->station, workplace.station)) ||
            problem_set(request->problem, PROBLEM_CONFLICT, "the printer %s is driven by %s", printer->id,
                        printer->station ? printer->station : "the server"));
}

struct printer_report {
    const char *obstacle;
};

static const struct field printer_report_fields[] = {
    {AS_TEXT(struct printer_report, obstacle), .optional = true, .max = 2000,
     .doc = "Why the printer is not ready. No job is given then."},
    {0},
};
static const struct shape printer_report_shape = {SHAPE_OF(printer_report)};

static bool claim_job(struct request *request)
{
    const struct printer_report *report = request->body;
    struct print_claim claim = {NO_INTEGER};
    struct printer printer;

    if (!find_own_printer(request, request_path(request, "id"), &printer))
        return false;
    if (report->obstacle)
        printer_note_obstacle(request->tx, printer.id, report->obstacle);
    else if (!print_job_claim(request->tx, &printer, &claim))
        return false;
    request->body_for_repeats = shape_json(request->arena, &print_claim_shape, &(struct print_claim){claim.job});
    return reply_with(request, &claim);
}

static bool report_outcome(struct request *request)
{
    struct printer printer;
    struct print_job job;

    return load_job(request, true, &job) && find_own_printer(request, job.printer, &printer) &&
           print_job_report(request->tx, &job, *(const struct print_outcome *)request->body) &&
           reply_with(request, &job);
}

struct verification {
    const char *scan, *template;
    int64_t job;
    const char *operator;
};

static const struct field verification_fields[] = {
    {AS_TEXT(struct verification, scan), .doc = "Of the printed label."},
    {AS_INTEGER(struct verification, job), .optional = true,
     .doc = "That it should be of; by default the latest that was sent for the scan."},
    {AS_TEXT(struct verification, template), .optional = true, .doc = "Or the latest of this template."},
    {AS_TEXT(struct verification, operator), .optional = true},
    {0},
};
static const struct shape verification_shape = {SHAPE_OF(verification)};

struct verified_job {
    struct print_job job;
    const char *passed_step;
};

static const struct field verified_job_fields[] = {
    {AS_FLATTENED(struct verified_job, job, print_job)},
    {AS_TEXT(struct verified_job, passed_step), .optional = true, .doc = "The route's step, if this scan passed it."},
    {0},
};
static const struct shape verified_job_shape = {SHAPE_OF(verified_job)};

/* Whatever keeps the step from passing, the scan has still verified the label. */
static bool pass_label_step(struct transaction *tx, const struct workplace *workplace, const struct panel *panel,
                            struct verified_job *verified)
{
    struct step_record record;
    struct passage passage;

    if (!passage_open(tx, panel, &passage))
        return false;
    const struct step *step = passage.due;
    if (!step || step->kind != STEP_LABEL || !text_equal(verified->job.kind, SHIPPING_LABEL))
        return true;
    if (!step_attempt(&passage, workplace, &(struct step_report){{panel->serial, .at = timestamp_now()}, step->step},
                      &record))
        return !db_has_failed(tx);
    verified->passed_step = record.result == STEP_PASSED ? step->step : NULL;
    return true;
}

static bool verify(struct request *request)
{
    const struct verification *given = request->body;
    struct transaction *tx = request->tx;
    struct verified_job verified = {0};
    struct print_job *job = &verified.job;
    struct workplace workplace;
    struct label_subject subject;
    int64_t id = given->job;

    if (!workplace_of(request, given->operator, timestamp_now(), &workplace) ||
        !subject_find_locked(tx, given->scan, &subject) ||
        (id == NO_INTEGER && !print_job_latest_sent(tx, subject.name, given->template, &id)))
        return false;
    if (id == NO_INTEGER)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "no such label of %s has been sent to a printer",
                           subject.name);
    if (!print_job_load(tx, id, true, job))
        return false;
    if (!text_equal(job->subject, subject.name))
        return problem_field(tx->problem, "scan", "is %s; expected %s, whose label this should be", subject.name,
                             job->subject);
    if (job->state == JOB_QUEUED || job->state == JOB_FAILED)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "job %" PRId64 " is %s, so this is another label", job->id,
                           choice_name(job_state_names, job->state));
    const char *why;
    if (!print_job_objection(tx, job, &why))
        return false;
    if (why)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "the label of job %" PRId64 " is not to be used: %s", job->id,
                           why);
    print_job_verify(tx, job, workplace.badge ? workplace.badge : workplace.station);
    return (!subject.is_panel || pass_label_step(tx, &workplace, &subject.panel, &verified)) &&
           reply_with(request, &verified);
}

static const struct route routes[] = {
    {"POST", "/v1/print-jobs", ROLE_STATION, add_job, "addPrintJob", "Queue a label", .body = &print_request_shape,
     .reply = &print_job_shape, .creates = true},
    {"GET", "/v1/print-jobs", ROLE_VIEWER, list_jobs, "listPrintJobs", "List print jobs",
     .query = &print_job_filter_shape, .reply = &print_job_shape, .paged_by = "id"},
    {"GET", "/v1/print-jobs/{id}", ROLE_VIEWER, show_job, "showPrintJob", "Show one", .reply = &print_job_shape},
    {"POST", "/v1/print-jobs/{id}/resolution", ROLE_STATION, resolve_job, "resolvePrintJob",
     "Say whether an unknown job came out, or cancel a queued one", .body = &print_resolution_shape,
     .reply = &print_job_shape, .creates = true},
    {"POST", "/v1/label-verifications", ROLE_STATION, verify, "verifyLabel", "Confirm a printed label by its scan",
     .body = &verification_shape, .reply = &verified_job_shape, .creates = true},
    {"POST", "/v1/printers/{id}/claims", ROLE_STATION, claim_job, "claimPrintJob",
     "As a printer's station, take its next job", .body = &printer_report_shape, .reply = &print_claim_shape,
     .creates = true},
    {"POST", "/v1/print-jobs/{id}/outcome", ROLE_STATION, report_outcome, "reportPrintJob",
     "Then say what became of it", .body = &print_outcome_shape, .reply = &print_job_shape, .creates = true,
     .record = RECORD_PLAIN},
    {0},
};
const struct route_group print_routes = {"Printing", routes};
