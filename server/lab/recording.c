#include "lab/recording.h"

#include "lab/event_store.h"
#include "lab/occupancy.h"
#include "lab/place_store.h"
#include "lab/rule.h"
#include "lab/run_alerts.h"
#include "lab/run_store.h"
#include "lab/start_rules.h"
#include "lab/timeline.h"
#include "line/history.h"
#include "line/panel.h"

#include <inttypes.h>

static bool find_stay(struct transaction *tx, const struct run *run, const char *scan, const struct stay **stay)
{
    struct panel panel;

    LIST_EACH (member, run->panels) {
        if (text_equal(member->serial, scan)) { /* as it mostly is, which saves a query */
            *stay = member;
            return true;
        }
    }
    if (panel_find(tx, scan, &panel))
        *stay = run_stay(run, panel.id);
    else if (tx->problem->kind != PROBLEM_NOT_FOUND)
        return false;
    return *stay || problem_field(tx->problem, "panel", "is %s; expected one of the %zu panels of run %" PRId64,
                                  text_quote(scan).text, run->panels.count, run->summary.id);
}

static bool settle_times(struct event_statement *request, struct problem *problem)
{
    if (!history_settle_time(&request->at, "at", problem) ||
        (request->until != NO_TIME && !history_settle_time(&request->until, "until", problem)) ||
        (request->new_at != NO_TIME && !history_settle_time(&request->new_at, "new_at", problem)))
        return false;
    return request->until == NO_TIME || request->until > request->at ||
           problem_field(problem, "until", "is %s; expected a time after the pause's, %s",
                         timestamp_text(request->until).text, timestamp_text(request->at).text);
}

static bool was_recorded_after(const struct run *run, timestamp moment, enum event_type type, int64_t panel_id)
{
    LIST_EACH (event, run->events)
        if (moment == NO_TIME || (event->type == type && event->panel_id == panel_id && !event->voided))
            return moment != NO_TIME && event->authorship.recorded_at > moment;
    return false;
}

/* Why the event rewrites a closed record, or NULL if it does not. What a station queued before the record was closed
 * is only late: refusing it would lose a failure for no better cause than a broken network. */
static const char *closed_record(struct arena *arena, const struct run *run, const struct stay *stay,
                                 const struct event_statement *request, timestamp queued_at)
{
    const struct run_summary *summary = &run->summary;

    if (run_has_ended(run) && !(event_is_sighting(request->type) && request->at >= summary->ended_at) &&
        !was_recorded_after(run, queued_at, summary->state == RUN_FINISHED ? EVENT_FINISH : EVENT_ABORT, NO_INTEGER))
        return arena_format(arena, "run %" PRId64 " was %s at %s", summary->id,
                            choice_name(run_state_names, summary->state), timestamp_text(summary->ended_at).text);
    if (request->type == EVENT_FAILURE && stay && stay->outcome == OUTCOME_REMOVED &&
        !was_recorded_after(run, queued_at, EVENT_REMOVE, stay->panel_id))
        return arena_format(arena, "the panel was removed at %s", timestamp_text(stay->left_at).text);
    return NULL;
}

/* Decided once and stored, so that correcting another event cannot make hours out of a guess. */
static bool is_moment_unknown(const struct run *run, const struct stay *stay, const struct event_statement *request,
                              bool is_time_given)
{
    if (request->type == EVENT_FAILURE)
        return request->moment_unknown || (stay && stay->left_at != NO_TIME && request->at >= stay->left_at);
    if (is_time_given || run->summary.state != RUN_RUNNING)
        return false;

    /* Someone is tidying away a forgotten run. An abort ends a test early, so it is suspect sooner. */
    double silent_hours = timestamp_hours_between(run->last_evidence_at, request->at);
    return (request->type == EVENT_FINISH && silent_hours > run_silence_limit_hours(run)) ||
           (request->type == EVENT_ABORT && silent_hours > run_silence_limit_hours(run) / 2);
}

static bool check_authority(struct transaction *tx, enum role role, const struct event_statement *request,
                            const char *closed)
{
    if (closed && !request->reason)
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "%s; only an engineer can add to that record now, and must give a reason", closed);
    return role >= ROLE_ENGINEER || !(closed || event_is_correction(request->type)) ||
           problem_set(tx->problem, PROBLEM_FORBIDDEN, "the token's role is %s; a correction needs at least engineer",
                       choice_name(role_names, role));
}

/* Pauses and resumes alternate, so one cannot be voided without the next of the other kind. */
static const struct run_event *next_of_pair(const struct run *run, const struct run_event *voided)
{
    const struct run_event *first = NULL;

    if (!voided || voided->voided || (voided->type != EVENT_PAUSE && voided->type != EVENT_RESUME))
        return NULL;
    LIST_EACH (event, run->events)
        if (event->type == (voided->type == EVENT_PAUSE ? EVENT_RESUME : EVENT_PAUSE) && !event->voided &&
            (event->effective_at > voided->effective_at ||
             (event->effective_at == voided->effective_at && event > voided)) &&
            (!first || event->effective_at < first->effective_at))
            first = event;
    return first;
}

static void add_events(struct arena *arena, struct run *run, const struct stay *stay,
                       const struct event_statement *request)
{
    const struct run_event *paired =
        request->type == EVENT_VOID ? next_of_pair(run, run_event(run, request->event)) : NULL;
    struct run_event event = {
        .id = NO_INTEGER,
        .run = run->summary.id,
        .type = request->type,
        .at = request->at,
        .panel_id = stay ? stay->panel_id : NO_INTEGER,
        .panel = stay ? stay->serial : NULL,
        .equipment = request->equipment,
        .progress =
            request->type == EVENT_PROGRESS ? arena_copy(arena, &request->progress, sizeof request->progress) : NULL,
        .cause = request->cause,
        .moment_unknown = request->moment_unknown,
        .luminance_cd_m2 = request->luminance_cd_m2,
        .event = request->event,
        .new_at = request->new_at,
        .reason = request->reason,
        .note = request->note,
    };
    struct run_event companion = event;

    if (paired) {
        companion.event = paired->id;
    } else if (request->until != NO_TIME) {
        companion.type = EVENT_RESUME;
        companion.at = request->until;
    }
    *LIST_ADD(arena, run->events) = event;
    if (paired || request->until != NO_TIME)
        *LIST_ADD(arena, run->events) = companion;
}

static bool check_inspection(struct transaction *tx, const struct stay *stay, const struct event_statement *request)
{
    return !event_is_sighting(request->type) || !stay || !stay->failure || request->at < stay->failed_at ||
           problem_set(tx->problem, PROBLEM_CONFLICT,
                       "out of order: the panel cannot be seen working after its failure at %s",
                       timestamp_text(stay->failed_at).text);
}

static bool check_progress(const struct run *run, const struct stay *stay, const struct event_statement *request,
                           struct problem *problem)
{
    if (request->type != EVENT_PROGRESS)
        return true;
    return rule_check_report(&run->conditions, &request->progress, problem) &&
           (stay || !rule_report_is_failure(&run->conditions, &request->progress) ||
            problem_field(problem, "panel", "is missing; class %s fails the test, so name the panel that showed it",
                          request->progress.performance_class));
}

/* What must follow from an event: a panel fails by its ESD class, or stays out of a sequence's next run. */
static bool add_consequences(struct transaction *tx, struct run *run, const struct stay *stay,
                             const struct event_statement *request, text_list left_behind)
{
    struct event_statement failure = event_statement_of(EVENT_FAILURE, request->at);
    struct event_statement removal = event_statement_of(EVENT_REMOVE, request->at);

    if (request->type == EVENT_PROGRESS && stay && !stay->failure &&
        rule_report_is_failure(&run->conditions, &request->progress)) {
        failure.cause = CAUSE_UNKNOWN;
        failure.reason = request->reason;
        failure.note = progress_text(tx->arena, &request->progress);
        add_events(tx->arena, run, stay, &failure);
    }
    removal.note = "It did not complete the run before";
    LIST_EACH (serial, left_behind) {
        const struct stay *absent = NULL;
        if (!find_stay(tx, run, *serial, &absent))
            return false;
        add_events(tx->arena, run, absent, &removal);
    }
    return true;
}

/* Checks what can be checked of one event alone, and adds it. */
static bool admit(struct transaction *tx, enum role role, struct run *run, const struct event_request *sent,
                  bool *is_correction)
{
    struct event_statement request = sent->said;
    const struct stay *stay = NULL;
    text_list left_behind = {0};

    /* Nothing else can be without end. */
    if (run->events.count >= RUN_MAX_EVENTS && (event_is_sighting(request.type) || request.type == EVENT_PROGRESS))
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "the run has %zu events; it takes no inspections, readouts or reports beyond %d",
                           run->events.count, RUN_MAX_EVENTS);
    if (request.at == NO_TIME)
        request.at = sent->queued_at;
    if (!settle_times(&request, tx->problem) || (request.panel && !find_stay(tx, run, request.panel, &stay)))
        return false;
    const char *closed = closed_record(tx->arena, run, stay, &request, sent->queued_at);
    if (!check_authority(tx, role, &request, closed) || !check_inspection(tx, stay, &request) ||
        !check_progress(run, stay, &request, tx->problem) || !start_check(tx, run, &request, &left_behind))
        return false;

    request.moment_unknown = is_moment_unknown(run, stay, &request, sent->said.at != NO_TIME);
    *is_correction = closed || event_is_correction(request.type);
    add_events(tx->arena, run, stay, &request);
    return add_consequences(tx, run, stay, &request, left_behind);
}

static bool replay_and_store(struct transaction *tx, struct run *run, size_t first_new, bool is_audited)
{
    if (!timeline_replay(tx->arena, run, tx->problem) || !occupancy_store(tx, run) || !places_store(tx, run))
        return false;
    run_store_summary(tx, run);
    for (size_t i = first_new; i < run->events.count; i++)
        if (!event_store(tx, run, &run->events.items[i], is_audited))
            return false;
    return true;
}

bool record_event(struct transaction *tx, enum role role, struct run *run, const struct event_request *sent,
                  const struct run_event **recorded)
{
    size_t first_new = run->events.count;
    bool is_correction;

    if (!admit(tx, role, run, sent, &is_correction) || !replay_and_store(tx, run, first_new, is_correction))
        return false;
    for (size_t i = first_new; i < run->events.count; i++)
        alert_of_event(tx, run, &run->events.items[i]);
    *recorded = &run->events.items[first_new];
    return true;
}

bool record_imported(struct transaction *tx, struct run *run, const struct event_statement *events, size_t count,
                     size_t *faulty)
{
    size_t first_new = run->events.count;
    bool is_correction;

    for (*faulty = 0; *faulty < count; ++*faulty)
        if (!admit(tx, ROLE_ENGINEER, run, &(struct event_request){events[*faulty], NO_TIME}, &is_correction))
            return false;
    return replay_and_store(tx, run, first_new, false);
}
