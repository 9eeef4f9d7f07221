#include "lab/timeline.h"

#include "lab/completion.h"
#include "lab/exposure.h"
#include "lab/rule.h"

#include <inttypes.h>
#include <math.h>

struct step {
    const struct run_event *event;
};

struct replay {
    struct arena *arena;
    struct problem *problem;
    struct run *run;
    LIST_OF(struct step) steps;          /* the events that stand, in the order in which they happened */
    const struct run_event *last_change; /* the one that gave the run its state */
    timestamp all_seen_at;               /* the latest inspection of every panel */
};

const char *timeline_name_event(struct arena *arena, const struct run_event *event)
{
    return arena_format(arena, "the %s%s%s at %s%s",
                        event->type == EVENT_REMOVE ? "removal" : choice_name(event_type_names, event->type),
                        event->panel ? " of " : "", event->panel ? event->panel : "",
                        timestamp_text(event->effective_at).text,
                        event->id == NO_INTEGER ? "" : arena_format(arena, " (event %" PRId64 ")", event->id));
}

static const char *fault_of_target(const struct run_event *correction, const struct run_event *target)
{
    if (event_is_correction(target->type))
        return "a correction itself; record the right event anew instead";
    if (target->voided)
        return "already void";
    if (correction->type == EVENT_RECLASSIFY && target->type != EVENT_FAILURE)
        return "not a failure";
    if (correction->type == EVENT_REASSIGN && target->type != EVENT_START && target->type != EVENT_RESUME)
        return "neither a start nor a resume";
    return NULL;
}

static bool apply_correction(const struct replay *replay, const struct run_event *correction)
{
    struct run_event *target = run_event(replay->run, correction->event);

    if (!target)
        return problem_field(replay->problem, "event", "is %" PRId64 "; expected the id of an event of run %" PRId64,
                             correction->event, replay->run->summary.id);
    const char *fault = fault_of_target(correction, target);
    if (fault)
        return problem_set(replay->problem, PROBLEM_CONFLICT, "%s is %s", timeline_name_event(replay->arena, target),
                           fault);
    target->voided = correction->type == EVENT_VOID;
    target->retimed |= correction->type == EVENT_RETIME;
    if (correction->type == EVENT_RETIME)
        target->effective_at = correction->new_at;
    if (correction->type == EVENT_RECLASSIFY)
        target->effective_cause = correction->cause;
    if (correction->type == EVENT_REASSIGN)
        target->effective_equipment = correction->equipment;
    return true;
}

static bool is_end(const struct run_event *event)
{
    return event->type == EVENT_FINISH || event->type == EVENT_ABORT;
}

bool event_is_undated_end(const struct run_event *event)
{
    return is_end(event) && event->moment_unknown && !event->retimed;
}

/* Within one moment: the start, then the rest as they were recorded, then the end. */
static int compare_steps(const void *a, const void *b)
{
    const struct run_event *first = ((const struct step *)a)->event;
    const struct run_event *second = ((const struct step *)b)->event;
    int first_rank = is_end(first) - (first->type == EVENT_START);
    int second_rank = is_end(second) - (second->type == EVENT_START);

    if (first->effective_at != second->effective_at)
        return COMPARE(first->effective_at, second->effective_at);
    return first_rank != second_rank ? COMPARE(first_rank, second_rank) : COMPARE(first, second);
}

/* Leaves out an inspection that was made on the shelf, after an end that has since been voided: it must not turn into
 * evidence that the test went on. */
static void add_standing_events(struct replay *replay)
{
    const struct run_event *end = NULL; /* as the record stood when each event was added */

    LIST_EACH (event, replay->run->events) {
        if (is_end(event))
            end = event;
        else if (end && event->type == EVENT_VOID && event->event == end->id)
            end = NULL;
        bool is_shelved =
            event_is_sighting(event->type) && end && end->voided && event->effective_at > end->effective_at;
        if (!event_is_correction(event->type) && !event->voided && !is_shelved)
            LIST_ADD(replay->arena, replay->steps)->event = event;
    }
}

static bool collect_steps(struct replay *replay)
{
    LIST_EACH (event, replay->run->events) {
        event->voided = event->retimed = false;
        event->effective_at = event->at;
        event->effective_cause = event->cause;
        event->effective_equipment = event->equipment;
    }
    LIST_EACH (event, replay->run->events)
        if (event_is_correction(event->type) && !apply_correction(replay, event))
            return false;
    add_standing_events(replay);
    LIST_SORT(replay->steps, compare_steps);
    return true;
}

static bool refuse_after(const struct replay *replay, const struct run_event *event, const struct run_event *earlier)
{
    const char *name = timeline_name_event(replay->arena, event);

    if (earlier)
        return problem_set(replay->problem, PROBLEM_CONFLICT, "out of order: %s cannot follow %s", name,
                           timeline_name_event(replay->arena, earlier));
    LIST_EACH (step, replay->steps)
        if (step->event->type == EVENT_START)
            return problem_set(replay->problem, PROBLEM_CONFLICT, "out of order: %s cannot come before %s", name,
                               timeline_name_event(replay->arena, step->event));
    return problem_set(replay->problem, PROBLEM_CONFLICT, "out of order: %s needs a start before it", name);
}

/* 0 where the event cannot happen in that state. */
static enum run_state state_after(enum run_state state, enum event_type type)
{
    static const enum run_state transitions[RUN_ABORTED + 1][EVENT_ABORT + 1] = {
        [RUN_PLANNED] = {[EVENT_START] = RUN_RUNNING, [EVENT_ABORT] = RUN_ABORTED},
        [RUN_RUNNING] = {[EVENT_PAUSE] = RUN_PAUSED, [EVENT_FINISH] = RUN_FINISHED, [EVENT_ABORT] = RUN_ABORTED},
        [RUN_PAUSED] = {[EVENT_RESUME] = RUN_RUNNING, [EVENT_FINISH] = RUN_FINISHED, [EVENT_ABORT] = RUN_ABORTED},
    };

    return transitions[state][type];
}

/* A paused run keeps its place until it resumes elsewhere. */
static void follow_place(const struct replay *replay, const struct run_event *event)
{
    place_list *places = &replay->run->wanted_places;
    struct place *last = places->count ? &places->items[places->count - 1] : NULL;
    const char *equipment = event->effective_equipment;
    bool moves = equipment && !(last && text_equal(last->equipment, equipment));

    if (last && (moves || is_end(event)))
        last->ended_at = event->effective_at;
    if (moves)
        *LIST_ADD(replay->arena, *places) =
            (struct place){.equipment = equipment, .from = event->effective_at, .ended_at = NO_TIME};
}

static bool change_state(struct replay *replay, const struct run_event *event)
{
    struct run *run = replay->run;
    enum run_state state = state_after(run->summary.state, event->type);

    if (!state)
        return refuse_after(replay, event, replay->last_change);
    run->summary.state = state;
    replay->last_change = event;
    follow_place(replay, event);
    if (state == RUN_RUNNING)
        *LIST_ADD(replay->arena, run->spans) = (struct span){event->effective_at, event->effective_at};
    if (event->type == EVENT_START)
        run->summary.started_at = event->effective_at;
    if (run_has_ended(run))
        run->summary.ended_at = event->effective_at;
    return true;
}

/* An inspection at the very moment at which the failure was found is the one that found it, not a good one. */
static timestamp last_good_inspection(const struct replay *replay, const struct step *failure, const struct stay *stay)
{
    timestamp latest = replay->run->summary.started_at;

    for (const struct step *step = replay->steps.items; step < failure; step++) {
        const struct run_event *event = step->event;
        bool covers_panel =
            event->panel_id == stay->panel_id ||
            (event->panel_id == NO_INTEGER && (stay->left_at == NO_TIME || event->effective_at <= stay->left_at));
        if (event_is_sighting(event->type) && covers_panel && event->effective_at > latest &&
            event->effective_at < failure->event->effective_at)
            latest = event->effective_at;
    }
    return latest;
}

static const struct run_event *removal_of(const struct replay *replay, const struct stay *stay)
{
    LIST_EACH (step, replay->steps)
        if (step->event->type == EVENT_REMOVE && step->event->panel_id == stay->panel_id)
            return step->event;
    return NULL;
}

static bool record_failure(const struct replay *replay, const struct step *step, struct stay *stay)
{
    const struct run_event *event = step->event;
    const struct run *run = replay->run;
    bool was_removed = stay->left_at != NO_TIME;
    timestamp out_at = was_removed ? stay->left_at : run->summary.ended_at;
    bool is_found_later = out_at != NO_TIME && event->effective_at > out_at;

    if (stay->failure)
        return refuse_after(replay, event, stay->failure);
    if (is_found_later && !event->moment_unknown && !event->reason)
        return refuse_after(replay, event, was_removed ? removal_of(replay, stay) : replay->last_change);

    stay->failure = event;
    stay->failed_at = event->effective_at;
    stay->outcome = OUTCOME_FAILED;
    stay->failure_moment_unknown = event->moment_unknown || is_found_later;
    timestamp working_until =
        stay->failure_moment_unknown ? last_good_inspection(replay, step, stay) : event->effective_at;
    stay->left_at = is_found_later ? out_at : event->effective_at;
    stay->failed_after = working_until;
    stay->credited_until = timestamp_earlier(working_until, stay->left_at);
    stay->seen_at = stay->credited_until;
    return true;
}

static bool record_removal(const struct replay *replay, const struct run_event *event, struct stay *stay)
{
    if (run_has_ended(replay->run))
        return refuse_after(replay, event, replay->last_change);
    if (removal_of(replay, stay) != event)
        return refuse_after(replay, event, removal_of(replay, stay));
    if (!stay->failure) { /* taking out a panel that has failed changes nothing */
        stay->outcome = OUTCOME_REMOVED;
        stay->left_at = stay->credited_until = event->effective_at;
        stay->seen_at = timestamp_later(stay->seen_at, replay->all_seen_at);
    }
    return true;
}

static bool record_progress(const struct replay *replay, const struct run_event *event, struct stay *stay)
{
    struct run *run = replay->run;

    if (!run_is_open(run))
        return refuse_after(replay, event, replay->last_change);
    *LIST_ADD(replay->arena, run->reports) = event;
    if (stay) {
        stay->has_own_reports = true;
        stay->has_failing_report |= rule_report_is_failure(&run->conditions, event->progress);
    }
    return true;
}

static bool take_step(struct replay *replay, const struct step *step)
{
    const struct run_event *event = step->event;
    struct stay *stay = run_stay(replay->run, event->panel_id);

    if (event_is_sighting(event->type)) {
        *(stay ? &stay->seen_at : &replay->all_seen_at) = event->effective_at;
        return true;
    }
    if (event->type == EVENT_PROGRESS)
        return record_progress(replay, event, stay);
    if (event->type != EVENT_FAILURE && event->type != EVENT_REMOVE)
        return change_state(replay, event);
    if (!stay)
        return problem_field(replay->problem, "panel", "is not in the run");
    if (replay->run->summary.started_at == NO_TIME)
        return refuse_after(replay, event, NULL);
    return event->type == EVENT_FAILURE ? record_failure(replay, step, stay) : record_removal(replay, event, stay);
}

/* A record made while the run is open shows that it had not been forgotten by then. An inspection of one panel vouches
 * for that panel alone, and a report of progress, which a machine may make, for none. */
static void note_evidence(struct run *run, const struct run_event *event)
{
    struct stay *inspected = event_is_sighting(event->type) ? run_stay(run, event->panel_id) : NULL;

    if ((!run_is_open(run) && event->type != EVENT_START) || event->type == EVENT_PROGRESS ||
        event_is_undated_end(event))
        return;
    if (run->summary.state == RUN_RUNNING) {
        struct span *span = &run->spans.items[run->spans.count - 1];
        run->longest_unwatched_hours =
            fmax(run->longest_unwatched_hours, timestamp_hours_between(span->until, event->effective_at));
        span->until = event->effective_at;
    }
    if (!inspected)
        run->last_evidence_at = event->effective_at;
    else if (inspected->outcome == OUTCOME_WAITING)
        inspected->credited_until = event->effective_at;
}

timestamp timeline_moment_after(const struct run *run, double running_hours)
{
    timestamp moment = spans_moment_after(run->spans, running_hours);

    if (moment != NO_TIME || run->summary.state != RUN_RUNNING)
        return moment;
    return timestamp_add_hours(run->spans.items[run->spans.count - 1].until,
                               running_hours - spans_hours(run->spans, FOREVER));
}

/* Readings and reports show that a run goes on, though not that its panels still work. */
static void follow_machines(struct run *run)
{
    const struct place *place = run_current_place(run);
    struct span *span = &run->spans.items[run->spans.count - 1];

    if (place)
        span->until = timestamp_later(span->until, place->last_reading_at);
    if (run->reports.count)
        span->until = timestamp_later(span->until, run->reports.items[run->reports.count - 1]->effective_at);
}

static void settle_phases(struct run *run)
{
    const struct run_summary *summary = &run->summary;

    LIST_EACH (event, run->events)
        if (event_is_sighting(event->type))
            event->phase = summary->started_at == NO_TIME || event->effective_at <= summary->started_at ? PHASE_BEFORE
                           : run_has_ended(run) && event->effective_at >= summary->ended_at             ? PHASE_AFTER
                                                                                                        : PHASE_DURING;
}

static void settle_panels(const struct replay *replay)
{
    struct run *run = replay->run;

    LIST_EACH (stay, run->panels) {
        if (stay->outcome == OUTCOME_WAITING && run->summary.started_at != NO_TIME) {
            stay->outcome = run_has_ended(run) ? OUTCOME_SURVIVED : OUTCOME_IN_TEST;
            stay->left_at = run->summary.ended_at;
            stay->seen_at = timestamp_later(stay->seen_at, replay->all_seen_at);
            if (stay->credited_until < run->last_evidence_at)
                stay->credited_until = run->last_evidence_at;
        }
        stay->running_hours = exposure_hours(run, stay->credited_until);
        stay->powered_hours = test_powered_hours(&run->conditions, stay->running_hours);
    }
}

static void reset(struct run *run)
{
    run->summary.state = RUN_PLANNED;
    run->summary.started_at = run->summary.ended_at = run->last_evidence_at = NO_TIME;
    run->longest_unwatched_hours = 0;
    run->required_hours = test_required_hours(&run->conditions);
    run->spans.count = run->wanted_places.count = run->reports.count = 0;
    LIST_EACH (stay, run->panels) {
        stay->outcome = OUTCOME_WAITING;
        stay->left_at = stay->credited_until = stay->seen_at = stay->failed_after = stay->failed_at = NO_TIME;
        stay->failure = NULL;
        stay->failure_moment_unknown = stay->has_own_reports = stay->has_failing_report = false;
    }
}

bool timeline_replay(struct arena *arena, struct run *run, struct problem *problem)
{
    struct replay replay = {arena, problem, run, .all_seen_at = NO_TIME};

    reset(run);
    if (!collect_steps(&replay))
        return false;
    LIST_EACH (step, replay.steps) {
        note_evidence(run, step->event);
        if (!take_step(&replay, step))
            return false;
    }
    if (run->summary.state == RUN_RUNNING)
        follow_machines(run);
    exposure_settle(arena, run);
    settle_panels(&replay);
    settle_phases(run);
    completion_judge(arena, run);
    return true;
}
