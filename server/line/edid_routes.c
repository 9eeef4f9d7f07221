#include "line/routes.h"

#include "line/edid_issue.h"
#include "line/hold.h"
#include "line/step.h"

/* A fixture that is no station of the line has no steps, and its operator is any text. */
static bool workplace_with(const struct request *request, const char *badge, timestamp at, struct workplace *workplace)
{
    return workplace_of(request, NULL, at, workplace) &&
           (!workplace->record || workplace_of(request, badge, at, workplace));
}

/* A station of the line programs in the route's order. A reason frees it of that, and lets a repair station program. */
static bool check_may_program(const struct request *request, const struct panel *panel,
                              const struct edid_issue_request *asked)
{
    struct workplace workplace;
    struct passage passage;

    if (!workplace_with(request, asked->operator, timestamp_now(), &workplace) ||
        !passage_open(request->tx, panel, &passage))
        return false;
    const struct step *step = route_step_of_kind(&passage.route, STEP_EDID);
    if (workplace.record && step) {
        bool is_repair = asked->reason && workplace_check_step(&workplace, REPAIR_STEP, &(struct problem){0});
        if (!is_repair && !workplace_check_step(&workplace, step->step, request->problem))
            return false;
        if (!asked->reason)
            return passage_check_due(&passage, step, timestamp_now());
    }
    return passage_check_on_line(&passage) && hold_check_free(request->tx, panel);
}

static bool issue_image(struct request *request)
{
    const struct edid_issue_request *asked = request->body;
    struct transaction *tx = request->tx;
    struct edid_issue issue;
    struct panel panel;
    timestamp passed_at;

    if (!panel_find_locked(tx, asked->serial, &panel) || !edid_last_pass(tx, &panel, &passed_at))
        return false;
    if (asked->mode == EDID_PROGRAM && passed_at != NO_TIME && !asked->reason)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "its EDID passed at %.19sZ; reprogramming needs a reason",
                           timestamp_text(passed_at).text);
    if (asked->mode == EDID_PROGRAM && !check_may_program(request, &panel, asked))
        return false;
    if (asked->dry_run)
        db_begin_trial(tx);
    if (!edid_issue_make(tx, &panel, asked->reason, &issue))
        return false;
    if (asked->dry_run)
        issue.id = NO_INTEGER;
    return (!asked->dry_run || db_undo_trial(tx)) && reply_with(request, &issue);
}

/* Any attempt is kept, since the chip is written. That of a station which may not do the step moves no panel. */
static bool move_panel(const struct request *request, const struct panel *panel, const struct edid_attempt *attempt)
{
    struct workplace workplace;
    struct passage passage;

    if (!passage_open(request->tx, panel, &passage))
        return false;
    if (!passage.due || passage.due->kind != STEP_EDID)
        return true;
    if (!workplace_with(request, attempt->operator, attempt->at, &workplace) ||
        (workplace.record && !workplace_check_step(&workplace, passage.due->step, request->problem)))
        return !db_has_failed(request->tx);
    if (!workplace.record)
        workplace = (struct workplace){attempt->station, attempt->operator};
    return step_follow_edid(&passage, &workplace, attempt);
}

static bool record_attempt(struct request *request)
{
    const struct edid_report *report = request->body;
    struct edid_attempt attempt;
    struct panel panel;

    return panel_find_locked(request->tx, report->serial, &panel) &&
           edid_attempt_record(request->tx, &panel, *report, &attempt) && move_panel(request, &panel, &attempt) &&
           reply_with(request, &attempt);
}

static const struct field edid_attempt_filter_fields[] = {
    {AS_TEXT(struct edid_attempt_filter, serial), .optional = true, .doc = "Only on this panel."},
    {AS_TEXT(struct edid_attempt_filter, model), .optional = true, .doc = "Only on this model."},
    {AS_INTEGER(struct edid_attempt_filter, version), .optional = true, .doc = "Only with this version of its image."},
    {AS_CHOICE(struct edid_attempt_filter, result, pass_or_fail_names), .optional = true, .doc = "Only this result."},
    {AS_TEXT(struct edid_attempt_filter, station), .optional = true, .doc = "Only at this station."},
    {AS_FLATTENED(struct edid_attempt_filter, page, page)},
    {0},
};
static const struct shape edid_attempt_filter_shape = {SHAPE_OF(edid_attempt_filter)};

static bool list_attempts(struct request *request)
{
    const struct edid_attempt_filter *filter = request->query;
    edid_attempt_list attempts = {0};

    return edid_attempt_list_page(request->tx, *filter, &attempts) &&
           reply_page(request, &attempts, filter->page.limit);
}

static const struct route routes[] = {
    {"POST", "/v1/edid/issues", ROLE_STATION, issue_image, "issueEdid", "Get the bytes for a panel",
     .body = &edid_issue_request_shape, .reply = &edid_issue_shape, .creates = true},
    {"POST", "/v1/edid/attempts", ROLE_STATION, record_attempt, "recordEdidAttempt", "Have a read-back judged and kept",
     .body = &edid_report_shape, .reply = &edid_attempt_shape, .record = RECORD_ON_PANEL, .creates = true},
    {"GET", "/v1/edid/attempts", ROLE_VIEWER, list_attempts, "listEdidAttempts", "List attempts with their bytes",
     .query = &edid_attempt_filter_shape, .reply = &edid_attempt_shape, .paged_by = "id"},
    {0},
};
const struct route_group edid_routes = {"EDID", routes};
