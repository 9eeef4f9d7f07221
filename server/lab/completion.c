#include "lab/completion.h"

#include "lab/rule.h"
#include "lab/timeline.h"

#include <inttypes.h>
#include <math.h>

struct judging {
    struct arena *arena;
    struct run *run;
    struct standing shared; /* of panels that no report names, as at `shared_until` */
    timestamp shared_until;
    int64_t passed, failed, short_of_rule, uninspected, removed;
};

static struct standing measure(struct judging *judging, const struct stay *stay, timestamp until)
{
    if (stay->has_own_reports)
        return rule_measure(judging->run, stay->panel_id, until);
    if (!judging->shared.count || judging->shared_until != until) {
        judging->shared = rule_measure(judging->run, NO_INTEGER, until);
        judging->shared_until = until;
    }
    return judging->shared;
}

/* A powered panel shows that it works; of an unpowered one, only an inspection does. */
static void judge_panel(struct judging *judging, struct stay *stay)
{
    const struct test *test = &judging->run->conditions;
    bool is_exposed = measure(judging, stay, stay->credited_until).is_met;
    bool is_proven = is_exposed && (test->powered || stay->seen_at >= stay->credited_until ||
                                    measure(judging, stay, stay->seen_at).is_met);
    bool fails = stay->failure ? !(is_proven && test->extendable) : stay->has_failing_report;

    stay->result = fails ? RESULT_FAILED : is_proven ? RESULT_PASSED : RESULT_INCOMPLETE;
    judging->failed += fails;
    judging->passed += stay->result == RESULT_PASSED;
    if (stay->result != RESULT_INCOMPLETE)
        return;
    if (is_exposed)
        judging->uninspected++;
    else if (stay->outcome == OUTCOME_REMOVED)
        judging->removed++;
    else
        judging->short_of_rule++;
}

/* That of the panel which is furthest behind, of those that stayed. */
static void settle_progress(struct judging *judging)
{
    struct run *run = judging->run;
    struct standing least = {0};

    LIST_EACH (stay, run->panels) {
        if (stay->outcome == OUTCOME_FAILED || stay->outcome == OUTCOME_REMOVED)
            continue;
        struct standing standing = measure(judging, stay, FOREVER);
        for (size_t i = 0; i < standing.count; i++)
            if (!least.count || standing.criteria[i].achieved < least.criteria[i].achieved)
                least.criteria[i] = standing.criteria[i];
        least.count = standing.count;
    }
    if (!least.count)
        least = rule_measure(run, NO_INTEGER, FOREVER);
    run->progress.count = 0;
    for (size_t i = 0; i < least.count; i++)
        *LIST_ADD(judging->arena, run->progress) = least.criteria[i];
}

static void note_count(const struct judging *judging, int64_t count, const char *what)
{
    if (count)
        *LIST_ADD(judging->arena, judging->run->shortfalls) =
            arena_format(judging->arena, "%" PRId64 " panel%s %s.", count, text_plural(count), what);
}

/* Rounded down, so that what falls short never reads as enough. */
static void explain(const struct judging *judging)
{
    struct run *run = judging->run;
    int64_t needed = run->conditions.sample_size;

    note_count(judging, judging->failed, "failed");
    if (judging->passed >= needed)
        return;
    LIST_EACH (criterion, run->progress)
        if (!criterion->met)
            *LIST_ADD(judging->arena, run->shortfalls) =
                arena_format(judging->arena, "%s: %s of %s.", criterion->name,
                             text_grouped(floor(criterion->achieved * 100) / 100, 2).text,
                             text_grouped(criterion->required, 2).text);
    note_count(judging, judging->uninspected, "had no inspection after the exposure");
    note_count(judging, judging->removed, "left early");
    if ((int64_t)run->panels.count < needed)
        *LIST_ADD(judging->arena, run->shortfalls) = arena_format(
            judging->arena, "The test needs %" PRId64 " panels, and the run has %zu.", needed, run->panels.count);
}

static void warn(struct arena *arena, struct run *run)
{
    LIST_EACH (place, run->places) {
        double hours = spans_hours(spans_intersect(arena, run->earning, place->uncalibrated), FOREVER);
        if (hours > 0)
            *LIST_ADD(arena, run->warnings) = arena_format(arena, "%s h were earned in %s outside its calibration.",
                                                           text_grouped(hours, 1).text, place->equipment);
        hours = spans_hours(spans_intersect(arena, run->gaps, place->out_of_service), FOREVER);
        if (hours > 0)
            *LIST_ADD(arena, run->warnings) = arena_format(arena, "%s h earned nothing while %s was out of service.",
                                                           text_grouped(hours, 1).text, place->equipment);
    }
    LIST_EACH (event, run->events)
        if (!event->voided && event_is_undated_end(event))
            *LIST_ADD(arena, run->warnings) =
                arena_format(arena,
                             "It ended after a long silence, which earns nothing until a retime of event %" PRId64
                             " gives its real end.",
                             event->id);
    if (test_has_climate(&run->conditions) && run->untraced.count)
        *LIST_ADD(arena, run->warnings) = arena_format(arena, "%s h rest on the run's events, with no readings.",
                                                       text_grouped(spans_hours(run->untraced, FOREVER), 1).text);
    if (!isnan(run->conditions.humidity_pct) && isnan(test_held_humidity_pct(&run->conditions)))
        *LIST_ADD(arena, run->warnings) = "Humidity is not judged at or below freezing.";
}

void completion_judge(struct arena *arena, struct run *run)
{
    struct judging judging = {arena, run};
    enum run_state state = run->summary.state;

    run->shortfalls.count = run->warnings.count = 0;
    LIST_EACH (stay, run->panels)
        judge_panel(&judging, stay);
    settle_progress(&judging);
    run->summary.result = !run_has_ended(run)                             ? 0
                          : judging.failed                                ? RESULT_FAILED
                          : state == RUN_ABORTED                          ? RESULT_ABORTED
                          : judging.passed >= run->conditions.sample_size ? RESULT_PASSED
                                                                          : RESULT_INCOMPLETE;
    if (run_has_ended(run) && run->summary.started_at != NO_TIME)
        explain(&judging);
    LIST_EACH (stay, run->panels)
        if (stay->result == RESULT_INCOMPLETE && stay->left_at == NO_TIME)
            stay->result = 0;
    warn(arena, run);
}

double completion_target_hours(const struct run *run)
{
    return fmax(run->required_hours, run->summary.terms.planned_hours);
}

/* By the trace's latest cycle, which shows how long the chamber's transfers take. */
static double cycle_hours(const struct run *run)
{
    const struct span *cycle =
        run->traced_cycles.count ? &run->traced_cycles.items[run->traced_cycles.count - 1] : NULL;
    double least = rule_cycle_hours(&run->conditions);

    return cycle ? fmax(2 * timestamp_hours_between(cycle->from, cycle->until) - least, least) : least;
}

double completion_remaining_hours(const struct run *run)
{
    double by_time = completion_target_hours(run) - run->running_hours;
    timestamp counted_at = NO_TIME;

    if (run->traced_cycles.count)
        counted_at = run->traced_cycles.items[run->traced_cycles.count - 1].until;
    if (run->reports.count)
        counted_at = timestamp_later(counted_at, run->reports.items[run->reports.count - 1]->effective_at);
    if (rule_cycle_hours(&run->conditions) == 0 || counted_at == NO_TIME)
        return fmax(by_time, 0);

    const struct criterion *cycles = &run->progress.items[0];
    double hours_since = run->running_hours - spans_hours(run->earning, counted_at);
    return fmax(fmax(by_time, (cycles->required - cycles->achieved) * cycle_hours(run) - hours_since), 0);
}

/* Whether the time since the run was last heard of may be hoped to have earned. */
static bool is_going_well(const struct run *run, timestamp heard_at, timestamp now)
{
    const struct place *place = run_current_place(run);

    if (run->summary.state != RUN_RUNNING)
        return false;
    return !place || !place->has_readings ||
           (timestamp_hours_between(timestamp_later(place->last_reading_at, place->from), now) * 60 <=
                place->max_gap_minutes &&
            !spans_find(run->excursions, heard_at - 1));
}

timestamp completion_expected_end(const struct run *run, timestamp now)
{
    if (!run_is_open(run))
        return NO_TIME;

    timestamp heard_at = run->spans.items[run->spans.count - 1].until;
    double remaining_hours = completion_remaining_hours(run);
    if (remaining_hours == 0) {
        timestamp met_at = spans_moment_after(run->earning, completion_target_hours(run));
        return met_at == NO_TIME || rule_cycle_hours(&run->conditions) > 0 ? heard_at : met_at;
    }
    return timestamp_add_hours(is_going_well(run, heard_at, now) ? heard_at : timestamp_later(heard_at, now),
                               remaining_hours);
}
