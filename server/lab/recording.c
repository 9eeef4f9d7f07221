#include "lab/recording.h"

#include "access/audit.h"
#include "lab/occupancy.h"
#include "lab/run_store.h"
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

static const char *summarise(struct arena *arena, const struct run *run, const struct run_event *event)
{
    static const char *const words[] = {
        [EVENT_START] = "started",
        [EVENT_PAUSE] = "paused",
        [EVENT_RESUME] = "resumed",
        [EVENT_INSPECTION] = "inspected and working",
        [EVENT_READOUT] = "luminance read",
        [EVENT_FAILURE] = "failed",
        [EVENT_REMOVE] = "removed, working",
        [EVENT_FINISH] = "finished",
        [EVENT_ABORT] = "aborted",
        [EVENT_VOID] = "voided",
        [EVENT_RETIME] = "corrected the time of",
        [EVENT_RECLASSIFY] = "reclassified",
    };
    struct buffer text = {.arena = arena};

    buffer_format(&text, "Run %" PRId64 " (%s): %s", run->summary.id, run->summary.test, words[event->type]);
    if (event_is_correction(event->type))
        buffer_format(&text, " %s", timeline_name_event(arena, run_event(run, event->event)));
    if (event->type == EVENT_READOUT)
        buffer_format(&text, ", %g cd/m2", event->luminance_cd_m2);
    if (event->cause)
        buffer_format(&text, ", cause %s", choice_name(cause_names, event->cause));
    if (event->type == EVENT_INSPECTION && !event->panel)
        buffer_text(&text, ", as far as still in the run");
    if (event->moment_unknown)
        buffer_text(&text, ", moment unknown");
    if (event->reason)
        buffer_format(&text, ". Reason: %s", event->reason);
    if (event->note)
        buffer_format(&text, ". Note: %s", event->note);
    return text.bytes;
}

/* The panel that it names, else all: a later correction may put back one that has left. */
static struct param concerned_panels(struct arena *arena, const struct run *run, const struct run_event *event)
{
    int64_t named = event_is_correction(event->type) ? run_event(run, event->event)->panel_id : event->panel_id;

    return named == NO_INTEGER ? run_panel_ids(arena, run) : param_text(arena_format(arena, "{%" PRId64 "}", named));
}

static bool store(struct transaction *tx, const struct run *run, struct run_event *event, bool is_audited)
{
    static const struct statement insert = {
        .name = "run_event_insert",
        .sql = "INSERT INTO run_event AS e (run_id, type, at, panel_id, cause, moment_unknown, target_id, new_at,"
               " reason, note, actor_id, luminance_cd_m2) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)"
               " RETURNING id," AUTHORSHIP_COLUMNS("e"),
    };
    struct run_event stored;

    if (!db_row(tx, &insert,
                PARAMS(param_integer(event->run), param_choice(event_type_names, event->type), param_time(event->at),
                       param_integer(event->panel_id), param_choice(cause_names, event->cause),
                       param_boolean(event->moment_unknown), param_integer(event->event), param_time(event->new_at),
                       param_text(event->reason), param_text(event->note), param_integer(tx->actor_id),
                       param_number(event->luminance_cd_m2)),
                &run_event_shape, &stored, NULL))
        return false;
    event->id = stored.id;
    event->authorship = stored.authorship;

    const char *summary = summarise(tx->arena, run, event);
    history_append_to_all(
        tx, concerned_panels(tx->arena, run, event),
        &(struct history_entry){
            .type = arena_format(tx->arena, "run_%s", choice_name(event_type_names, event->type)),
            .at = event->at,
            .summary = summary,
            .detail = arena_format(tx->arena, "{\"run\":%" PRId64 ",\"event\":%" PRId64 "}", event->run, event->id),
        });
    if (is_audited)
        audit_record(tx, "run_corrected", arena_format(tx->arena, "%" PRId64, event->run), summary);
    return true;
}

static bool check_inspection(struct transaction *tx, const struct stay *stay, const struct event_statement *request)
{
    return !event_is_sighting(request->type) || !stay || !stay->failure || request->at < stay->failed_at ||
           problem_set(tx->problem, PROBLEM_CONFLICT,
                       "out of order: the panel cannot be seen working after its failure at %s",
                       timestamp_text(stay->failed_at).text);
}

/* Checks what can be checked of one event alone, and adds it. */
static bool admit(struct transaction *tx, enum role role, struct run *run, const struct event_request *sent,
                  bool *is_correction)
{
    struct event_statement request = sent->said;
    const struct stay *stay = NULL;

    if (run->events.count >= RUN_MAX_EVENTS && event_is_sighting(request.type)) /* nothing else can be without end */
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "the run has %zu events; it takes no inspections or readouts beyond %d", run->events.count,
                           RUN_MAX_EVENTS);
    if (request.at == NO_TIME)
        request.at = sent->queued_at;
    if (!settle_times(&request, tx->problem) || (request.panel && !find_stay(tx, run, request.panel, &stay)))
        return false;
    const char *closed = closed_record(tx->arena, run, stay, &request, sent->queued_at);
    if (!check_authority(tx, role, &request, closed) || !check_inspection(tx, stay, &request))
        return false;

    request.moment_unknown = is_moment_unknown(run, stay, &request, sent->said.at != NO_TIME);
    *is_correction = closed || event_is_correction(request.type);
    add_events(tx->arena, run, stay, &request);
    return true;
}

static bool replay_and_store(struct transaction *tx, struct run *run, size_t first_new, bool is_audited)
{
    if (!timeline_replay(tx->arena, run, tx->problem) || !occupancy_store(tx, run))
        return false;
    for (size_t i = first_new; i < run->events.count; i++)
        if (!store(tx, run, &run->events.items[i], is_audited))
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
