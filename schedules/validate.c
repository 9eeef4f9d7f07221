/* Holds a plan against each rule, in the plainest way and with none of the search's code. */
#include "schedules/planner.h"

#include <inttypes.h>
#include <stdlib.h>

/* A batch with what follows from its first job. */
struct entry {
    const struct batch *batch;
    const struct job *job;
    int64_t start, end, size;
};

struct review {
    struct arena *arena;
    const struct workload *workload;
    const struct batch **batch_of;
    struct plan_score score;
    struct problem *problem;
};

/* A machine, as its batches go by in order of start. */
struct machine_state {
    const struct entry *last_out;
    LIST_OF(const struct entry *) inside;
};

static bool broken(const struct review *review, const char *rule, const struct job *job, const struct batch *batch,
                   const char *what)
{
    return problem_set(review->problem, PROBLEM_CONFLICT,
                       "the plan breaks the rule \"%s\": job %s on machine %s at %" PRId64 " %s", rule, job->id,
                       review->workload->machines.items[batch->machine].id, batch->start, what);
}

/* The first period that closes at `time` or later, or NULL. */
static const struct period *first_closing_from(period_list periods, int64_t time)
{
    size_t low = 0, high = periods.count;

    while (low < high) {
        size_t middle = (low + high) / 2;
        if (periods.items[middle].close < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low < periods.count ? &periods.items[low] : NULL;
}

static bool lies_in_one(period_list periods, int64_t from, int64_t to)
{
    const struct period *period = first_closing_from(periods, to);

    return period && period->open <= from;
}

static bool check_form(struct review *review, const struct batch *batch, size_t number)
{
    const struct workload *workload = review->workload;
    bool is_sound = batch->machine < workload->machines.count && batch->jobs.count && batch->duration >= 0 &&
                    batch->duration <= 2 * WORKLOAD_MAX_NUMBER && batch->start >= -WORKLOAD_MAX_NUMBER &&
                    batch->start <= WORKLOAD_MAX_NUMBER;

    LIST_EACH (index, batch->jobs)
        is_sound = is_sound && *index < workload->jobs.count;
    if (!is_sound)
        return problem_set(review->problem, PROBLEM_CONFLICT,
                           "the plan breaks the rule \"format\": batch %zu lacks a machine, jobs or times in range",
                           number);
    LIST_EACH (index, batch->jobs) {
        if (review->batch_of[*index])
            return broken(review, "coverage", &workload->jobs.items[*index], batch, "is placed twice");
        review->batch_of[*index] = batch;
    }
    return true;
}

static bool check_running_job(const struct review *review, const struct job *job, const struct batch *batch)
{
    int64_t end = job->running.start + job->min_duration;
    const struct period *shift = first_closing_from(review->workload->staffed, end);

    if (review->workload->has_shifts && shift && shift->open > end)
        end = shift->open;
    if (batch && batch->machine == job->running.machine && batch->start == job->running.start &&
        batch->start + batch->duration == end && batch->jobs.count == 1)
        return true;
    return broken(review, "running", job, &(struct batch){.machine = job->running.machine, .start = job->running.start},
                  arena_format(review->arena, "is running, so it is a batch of its own there until %" PRId64, end));
}

static bool differs(struct placement placement, const struct batch *batch)
{
    return (placement.machine != NO_INDEX && placement.machine != batch->machine) ||
           (placement.start != NO_INTEGER && placement.start != batch->start);
}

static bool check_planned_job(const struct review *review, const struct job *job, const struct batch *batch)
{
    const struct workload *workload = review->workload;
    const struct batch *before = job->after == NO_INDEX ? NULL : review->batch_of[job->after];
    int64_t end = batch->start + batch->duration;
    bool is_eligible = false;

    LIST_EACH (machine, job->machines)
        is_eligible |= *machine == batch->machine;
    if (job->family != workload->jobs.items[batch->jobs.items[0]].family)
        return broken(review, "family", job, batch, "is in a batch of another family");
    if (!is_eligible)
        return broken(review, "eligibility", job, batch, "is on none of its machines");
    if (batch->start < job->release)
        return broken(review, "release", job, batch, "starts before its release");
    if (batch->duration < job->min_duration || (job->max_duration != NO_INTEGER && batch->duration > job->max_duration))
        return broken(review, "duration", job, batch,
                      batch->duration < job->min_duration ? "is in too briefly" : "is in too long");
    if (differs(job->pin, batch))
        return broken(review, "pin", job, batch, "is pinned elsewhere");
    if (job->after != NO_INDEX && (!before || batch->start < before->start + before->duration + job->gap))
        return broken(review, "sequence", job, batch,
                      arena_format(review->arena, "does not wait for job %s", workload->jobs.items[job->after].id));
    if (!workload->has_shifts)
        return true;
    if (!lies_in_one(workload->staffed, batch->start, batch->start) || !lies_in_one(workload->staffed, end, end))
        return broken(review, "shifts", job, batch, "goes in or comes out while nobody is there");
    return !job->attended || lies_in_one(workload->staffed, batch->start, end) ||
           broken(review, "attended", job, batch, "does not lie in one staffed period");
}

static void score_job(struct review *review, const struct job *job, const struct batch *batch)
{
    const struct weights *weights = &review->workload->weights;
    struct plan_score *score = &review->score;
    int64_t lateness = job->due == NO_INTEGER ? 0 : batch->start + batch->duration - job->due;

    if (lateness > 0) {
        score->late_jobs++;
        score->late_time += lateness;
        score->objective += job->priority * (weights->late_job + weights->late_time * lateness);
    }
    if (job_is_running(job))
        return;
    score->objective += weights->wait_time * (batch->start - job->release);
    if (differs(job->announced, batch)) {
        score->moved_jobs++;
        score->objective += weights->moved_job;
        if (job->announced.start != NO_INTEGER)
            score->objective += weights->moved_time * llabs(batch->start - job->announced.start);
    }
}

/* Whether the entry finds room beside what is still in the machine. */
static bool check_company(const struct review *review, const struct machine_state *state, const struct entry *entry)
{
    const struct machine *machine = &review->workload->machines.items[entry->batch->machine];
    int64_t size = entry->size;

    LIST_EACH (other, state->inside) {
        if (!machine->shared || (*other)->job->family != entry->job->family)
            return broken(review, "overlap", entry->job, entry->batch,
                          arena_format(review->arena, "starts while job %s is in", (*other)->job->id));
        size += (*other)->size;
    }
    return size <= machine->capacity || broken(review, "capacity", entry->job, entry->batch, "overfills the machine");
}

static bool check_setup(struct review *review, const struct machine_state *state, const struct entry *entry)
{
    const struct workload *workload = review->workload;
    const struct machine *machine = &workload->machines.items[entry->batch->machine];
    const struct entry *last = state->last_out;
    size_t from = last ? last->job->family : machine->initial_family;
    size_t cell = from * workload->families.count + entry->job->family;
    const int64_t *setup_time = machine->setup_time ? machine->setup_time : workload->setup_time;
    bool joins = machine->shared && last && from == entry->job->family && entry->start <= last->end;
    int64_t setup_start = entry->start - (joins || !setup_time ? 0 : setup_time[cell]);

    if (!joins && last && setup_start < last->end)
        return broken(review, "overlap", entry->job, entry->batch,
                      arena_format(review->arena, "leaves no time for its setup after job %s", last->job->id));
    if (!joins && workload->setup_cost)
        review->score.setup_cost += workload->setup_cost[cell];
    return lies_in_one(machine->windows, setup_start, entry->end) ||
           broken(review, "window", entry->job, entry->batch, "does not lie in one window with its setup");
}

static bool check_entry(struct review *review, struct machine_state *state, const struct entry *entry)
{
    const struct entry *last = state->last_out;
    size_t staying = 0;

    LIST_EACH (other, state->inside)
        if ((*other)->end > entry->start)
            state->inside.items[staying++] = *other;
    state->inside.count = staying;
    if (!job_is_running(entry->job) && !(check_company(review, state, entry) && check_setup(review, state, entry)))
        return false;
    review->score.run_time += larger(0, entry->end - (last ? larger(entry->start, last->end) : entry->start));
    *LIST_ADD(review->arena, state->inside) = entry;
    /* Of running jobs that end together, the one listed last leaves the machine in its family. */
    if (!last || entry->end > last->end || (entry->end == last->end && entry->job > last->job))
        state->last_out = entry;
    return true;
}

static int compare_entries(const void *left, const void *right)
{
    const struct entry *a = left, *b = right;

    if (a->batch->machine != b->batch->machine)
        return COMPARE(a->batch->machine, b->batch->machine);
    if (a->start != b->start)
        return COMPARE(a->start, b->start);
    if (job_is_running(a->job) != job_is_running(b->job))
        return job_is_running(a->job) ? -1 : 1;
    return COMPARE(a->job, b->job);
}

static bool check_machines(struct review *review, const struct plan *plan)
{
    const struct job *jobs = review->workload->jobs.items;
    struct machine_state *states = arena_array(review->arena, review->workload->machines.count, sizeof *states);
    LIST_OF(struct entry) entries = {0};

    LIST_EACH (batch, plan->batches) {
        struct entry *entry = LIST_ADD(review->arena, entries);
        *entry = (struct entry){batch, &jobs[batch->jobs.items[0]], batch->start, batch->start + batch->duration};
        LIST_EACH (index, batch->jobs)
            entry->size += jobs[*index].size;
    }
    LIST_SORT(entries, compare_entries);
    LIST_EACH (entry, entries) {
        const struct entry *before = entry > entries.items ? entry - 1 : NULL;
        if (before && before->batch->machine == entry->batch->machine && job_is_running(entry->job) &&
            !job_is_running(before->job))
            return broken(review, "running", before->job, before->batch,
                          arena_format(review->arena, "starts before the running job %s", entry->job->id));
        if (!check_entry(review, &states[entry->batch->machine], entry))
            return false;
    }
    return true;
}

bool plan_validate(struct arena *arena, const struct workload *workload, const struct plan *plan,
                   struct plan_score *score, struct problem *problem)
{
    if (!workload_check(arena, workload, problem))
        return false;

    struct review review = {.arena = arena,
                            .workload = workload,
                            .batch_of = arena_array(arena, workload->jobs.count, sizeof(struct batch *)),
                            .problem = problem};
    for (size_t i = 0; i < plan->batches.count; i++)
        if (!check_form(&review, &plan->batches.items[i], i))
            return false;
    for (size_t i = 0; i < workload->jobs.count; i++) {
        const struct job *job = &workload->jobs.items[i];
        const struct batch *batch = review.batch_of[i];
        if (job_is_running(job) ? !check_running_job(&review, job, batch)
                                : batch && !check_planned_job(&review, job, batch))
            return false;
    }
    if (!check_machines(&review, plan))
        return false;
    /* Only now are the times known to be small enough to weigh. */
    for (size_t i = 0; i < workload->jobs.count; i++) {
        if (review.batch_of[i])
            score_job(&review, &workload->jobs.items[i], review.batch_of[i]);
        else
            review.score.unplaced_jobs++;
    }
    *score = review.score;
    score->objective += workload->weights.run_time * score->run_time + workload->weights.setup_cost * score->setup_cost;
    return true;
}
