#include "planning/translation.h"

#include "lab/feasibility.h"

#include <inttypes.h>
#include <math.h>

enum { IDLE_FAMILY = 0, CHANGEOVER_COST = 60 };

/* In minutes of a chamber's time. A late run costs two weeks of it, and 20 more a minute. An announced start is given
 * up for one that is earlier by a day and a half, or to save a run from being late. */
static const struct weights weights = {.run_time = 1,
                                       .setup_cost = 1,
                                       .late_job = 20000,
                                       .late_time = 20,
                                       .moved_job = 2000,
                                       .moved_time = 1,
                                       .wait_time = 2};

struct translator {
    struct arena *arena;
    const struct outlook *outlook;
    struct translation result;
    LIST_OF(const struct test *) test_of_family;
    size_t *job_of_run;
    struct span horizon;
    span_list staffed;
};

int64_t minute_until(timestamp moment)
{
    return moment / MICROSECONDS_PER_MINUTE;
}

int64_t minute_from(timestamp moment)
{
    return minute_until(moment + MICROSECONDS_PER_MINUTE - 1);
}

static int64_t minutes_of(double hours)
{
    return minute_from(timestamp_add_hours(0, hours));
}

static period_list periods_of(struct arena *arena, span_list spans)
{
    period_list periods = {0};

    LIST_EACH (span, spans)
        if (minute_from(span->from) < minute_until(span->until))
            *LIST_ADD(arena, periods) = (struct period){minute_from(span->from), minute_until(span->until)};
    return periods;
}

static size_t family_of(struct translator *translator, const struct test *test)
{
    text_list *families = &translator->result.workload.families;
    const char *condition = test ? test_condition(translator->arena, test) : "idle";

    for (size_t i = 0; i < families->count; i++)
        if (text_equal(families->items[i], condition))
            return i;
    *LIST_ADD(translator->arena, *families) = condition;
    *LIST_ADD(translator->arena, translator->test_of_family) = test;
    return families->count - 1;
}

static size_t machine_of(const struct translator *translator, const char *equipment_id)
{
    const struct equipment *equipment = outlook_equipment(translator->outlook, equipment_id);

    return equipment ? (size_t)(equipment - translator->outlook->equipment.items) : NO_INDEX;
}

/* Bench work that no staffed stretch holds goes on over several, and is given the longest that this can take. */
static void fit_to_shifts(const struct translator *translator, struct job *job)
{
    span_list staffed = translator->staffed;
    double hours = (double)job->min_duration / 60;
    int64_t longest = job->min_duration;

    LIST_EACH (stretch, staffed)
        job->attended |= timestamp_hours_between(stretch->from, stretch->until) >= hours;
    for (size_t i = 1; i < staffed.count && !job->attended; i++) {
        timestamp end = spans_moment_after((span_list){staffed.items + i, staffed.count - i}, hours);
        if (end != NO_TIME && staffed.items[i].from < translator->horizon.from + 14 * MICROSECONDS_PER_DAY)
            longest = larger(longest, minute_from(end - staffed.items[i - 1].until));
    }
    job->min_duration = longest;
}

/* A job has one size and one length, so it gets the slowest of its benches; or its chambers, if it has both. */
static void choose_machines(const struct translator *translator, const struct run *run, struct job *job)
{
    const equipment_list all = translator->outlook->equipment;

    for (int wants_bench = 0; wants_bench <= 1 && !job->machines.count; wants_bench++) {
        for (size_t i = 0; i < all.count; i++) {
            if (equipment_is_bench(&all.items[i]) != wants_bench ||
                !equipment_suits(translator->arena, &all.items[i], &run->conditions, feasibility_panels(run)))
                continue;
            *LIST_ADD(translator->arena, job->machines) = i;
            job->min_duration = larger(job->min_duration, minutes_of(feasibility_hours(&all.items[i], run)));
        }
        if (wants_bench && job->machines.count) {
            job->size = 1;
            fit_to_shifts(translator, job);
        }
    }
}

static void follow_sequence(const struct translator *translator, const struct run_origin *origin, struct job *job)
{
    const struct outlook *outlook = translator->outlook;
    const struct run *before = outlook_run(outlook, origin->after_run);
    timestamp free_at = NO_TIME;

    if (before && translator->job_of_run[before - outlook->runs.items] != NO_INDEX) {
        job->after = translator->job_of_run[before - outlook->runs.items];
        job->gap = minutes_of(origin->recovery_hours);
    } else if (before) {
        free_at = outlook_expected_end(outlook, before);
    }
    LIST_EACH (ending, outlook->endings)
        if (ending->run == origin->after_run)
            free_at = ending->ended_at;
    if (free_at != NO_TIME)
        job->release = larger(job->release, minute_from(timestamp_add_hours(free_at, origin->recovery_hours)));
}

/* A pinned start that has passed no longer binds. */
static void describe_waiting(const struct translator *translator, const struct run *run, struct job *job)
{
    const struct outlook *outlook = translator->outlook;
    const struct booking *announced = booking_find(outlook->bookings, run->summary.id);
    const struct pin *pin = run->summary.pin;

    job->release = minute_from(timestamp_later(outlook->now, run->summary.terms.not_before));
    choose_machines(translator, run, job);
    if (run->summary.origin.after_run != NO_INTEGER && run->summary.state == RUN_PLANNED)
        follow_sequence(translator, &run->summary.origin, job);
    if (pin && (run->summary.state == RUN_PLANNED || !text_equal(pin->equipment, run_current_place(run)->equipment)))
        job->pin = (struct placement){machine_of(translator, pin->equipment),
                                      pin->start >= outlook->now ? minute_until(pin->start) : NO_INTEGER};
    if (announced && announced->equipment && announced->state == run->summary.state)
        job->announced =
            (struct placement){machine_of(translator, announced->equipment), minute_until(announced->start)};
}

static void add_job(struct translator *translator, const struct run *run)
{
    const struct equipment *host = outlook_host(translator->outlook, run);
    struct translation *result = &translator->result;
    struct job job = job_blank();

    job.id = arena_format(translator->arena, "%" PRId64, run->summary.id);
    job.family = family_of(translator, &run->conditions);
    job.size = host && equipment_is_bench(host) ? 1 : feasibility_panels(run);
    job.min_duration = 1;
    job.priority = run->summary.terms.priority;
    if (run->summary.terms.due != NO_TIME)
        job.due = minute_until(run->summary.terms.due);
    if (host) {
        job.release = minute_until(run_current_place(run)->from);
        job.running = (struct placement){machine_of(translator, host->id), job.release};
        job.min_duration = larger(1, minute_from(outlook_expected_end(translator->outlook, run)) - job.release);
    } else {
        describe_waiting(translator, run, &job);
    }
    *LIST_ADD(translator->arena, result->workload.jobs) = job;
    *LIST_ADD(translator->arena, result->run_of_job) = run;
}

/* The run whose condition the equipment has not yet had time to leave; NULL where it is idle. */
static const struct departure *lingering(const struct outlook *outlook, const struct equipment *equipment)
{
    LIST_EACH (departure, outlook->departures)
        if (text_equal(departure->equipment, equipment->id) &&
            timestamp_hours_between(departure->at, outlook->now) * 60 <
                equipment_changeover_minutes(equipment, &departure->conditions, NULL))
            return departure;
    return NULL;
}

/* A changeover that the plan in force has under way is not begun again, or each replanning would put it off. Sets the
 * machine's family, and yields when it is ready for that. */
static timestamp take_up_state(struct translator *translator, const struct equipment *equipment,
                               struct machine *machine)
{
    const struct workload *workload = &translator->result.workload;
    const struct departure *last = lingering(translator->outlook, equipment);
    timestamp now = translator->outlook->now;
    const struct job *first = NULL;

    machine->initial_family = family_of(translator, last ? &last->conditions : NULL);
    LIST_EACH (job, workload->jobs) {
        if (job->running.machine == workload->machines.count)
            return now;
        if (job->announced.machine == workload->machines.count &&
            (!first || job->announced.start < first->announced.start))
            first = job;
    }
    if (!first)
        return now;
    int64_t setup = machine->setup_time[machine->initial_family * workload->families.count + first->family];
    if (first->announced.start - setup >= minute_from(now))
        return now;
    machine->initial_family = first->family;
    return timestamp_later(timestamp_later(now, first->announced.start * MICROSECONDS_PER_MINUTE),
                           last ? last->at + setup * MICROSECONDS_PER_MINUTE : NO_TIME);
}

static void add_machine(struct translator *translator, const struct equipment *equipment)
{
    struct workload *workload = &translator->result.workload;
    struct arena *arena = translator->arena;
    const struct test **tests = translator->test_of_family.items;
    size_t count = translator->test_of_family.count;
    int64_t *setup_time = arena_array(arena, count * count, sizeof *setup_time);
    bool is_bench = equipment_is_bench(equipment);

    for (size_t from = 0; from < count; from++)
        for (size_t to = IDLE_FAMILY + 1; to < count; to++)
            if (from != to)
                setup_time[from * count + to] =
                    minutes_of(equipment_changeover_minutes(equipment, tests[from], tests[to]) / 60);
    struct machine machine = {
        .id = equipment->id,
        .capacity = is_bench ? 1 : equipment->slots,
        .setup_time = setup_time,
        .shared = !is_bench,
    };
    struct span horizon = {take_up_state(translator, equipment, &machine), translator->horizon.until};
    machine.windows = periods_of(arena, spans_clip(arena, equipment_available(arena, equipment), horizon));
    *LIST_ADD(arena, workload->machines) = machine;
}

static const int64_t *changeover_costs(struct arena *arena, size_t count)
{
    int64_t *costs = arena_array(arena, count * count, sizeof *costs);

    for (size_t cell = 0; cell < count * count; cell++)
        costs[cell] = cell / count == cell % count ? 0 : CHANGEOVER_COST;
    return costs;
}

struct translation translate(struct arena *arena, const struct outlook *outlook)
{
    struct translator translator = {
        arena, outlook, {outlook, {weights}}, .horizon = {outlook->now, outlook->now + PLANNING_HORIZON}};
    struct workload *workload = &translator.result.workload;
    size_t jobs = 0;

    translator.staffed = calendar_staffed(arena, &outlook->calendar, outlook->zone, translator.horizon);
    workload->has_shifts = outlook->calendar.lab_shifts.count || outlook->calendar.holidays.count;
    if (workload->has_shifts)
        workload->staffed = periods_of(arena, translator.staffed);
    translator.job_of_run = arena_array(arena, outlook->runs.count, sizeof *translator.job_of_run);
    for (size_t i = 0; i < outlook->runs.count; i++) {
        const struct run *run = &outlook->runs.items[i];
        translator.job_of_run[i] = run_is_open(run) && !run_current_place(run) ? NO_INDEX : jobs++;
    }
    family_of(&translator, NULL);
    for (size_t i = 0; i < outlook->runs.count; i++)
        if (translator.job_of_run[i] != NO_INDEX)
            add_job(&translator, &outlook->runs.items[i]);
    LIST_EACH (departure, outlook->departures)
        family_of(&translator, &departure->conditions);
    LIST_EACH (equipment, outlook->equipment)
        add_machine(&translator, equipment);
    workload->setup_cost = changeover_costs(arena, workload->families.count);
    return translator.result;
}
