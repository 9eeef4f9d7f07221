/* Why a job is late or unplaced: it is tried alone in the lab, with one kind of rule after another. */
#include "schedules/calendar.h"
#include "schedules/planner.h"

enum { MOST_IN_THE_WAY = 5, BATCHES_TO_LOOK_AT = 200 };

typedef LIST_OF(const struct batch *) batch_list;

struct inquiry {
    struct arena *arena;
    const struct workload *workload;
    const struct plan *plan;
    struct calendar calendar;
    batch_list *by_machine; /* in order of start */
    struct job_outcome *outcomes;
};

static const struct batch *batch_of(const struct inquiry *inquiry, size_t job)
{
    size_t batch = inquiry->outcomes[job].batch;

    return batch == NO_INDEX ? NULL : &inquiry->plan->batches.items[batch];
}

static int64_t end_of(const struct batch *batch)
{
    return batch->start + batch->duration;
}

/* NEVER where it has no place. */
static int64_t end_alone(const struct workload *workload, const struct calendar *calendar, const struct job *job,
                         int64_t ready)
{
    struct stay stay = stay_of(job);
    int64_t end = NEVER;

    LIST_EACH (index, job->machines) {
        const struct machine *machine = &workload->machines.items[*index];
        const int64_t *setups = machine->setup_time ? machine->setup_time : workload->setup_time;
        int64_t setup_time = setups ? setups[machine->initial_family * workload->families.count + job->family] : 0;
        struct slot slot = {.start = larger(stay.earliest_start, ready)};
        if (job_suits(workload, job, *index) && calendar_fit(calendar, &machine->windows, &stay, setup_time, &slot))
            end = smaller(end, slot.end);
    }
    return end;
}

static int64_t earliest_end(const struct inquiry *inquiry, const struct job *job, const struct batch *batch)
{
    int64_t leader_end = job->after == NO_INDEX ? -NEVER : inquiry->outcomes[job->after].earliest_end;
    int64_t end = NEVER;

    if (!job_is_running(job) && leader_end != NO_INTEGER)
        end = end_alone(inquiry->workload, &inquiry->calendar, job, leader_end + job->gap);
    /* Joining others can be quicker than a setup alone. */
    if (batch)
        end = smaller(end, end_of(batch));
    return end == NEVER ? NO_INTEGER : end;
}

static bool fits_a_machine(const struct workload *workload, const struct job *job)
{
    LIST_EACH (machine, job->machines)
        if (job->size <= workload->machines.items[*machine].capacity)
            return true;
    return false;
}

/* When the plan lets it start; NEVER if its leader is unplaced. */
static int64_t ready_in_plan(const struct inquiry *inquiry, const struct job *job)
{
    if (job->after == NO_INDEX)
        return job->release;
    const struct batch *leader = batch_of(inquiry, job->after);
    return leader ? larger(job->release, end_of(leader) + job->gap) : NEVER;
}

static enum obstacle find_obstacle(const struct inquiry *inquiry, const struct job *job, const struct batch *batch)
{
    const struct workload *workload = inquiry->workload;
    const struct calendar *calendar = &inquiry->calendar;
    /* For an unplaced job the question is why it has no place at all. */
    int64_t wanted_end = batch ? job->due : NEVER - 1, ready = ready_in_plan(inquiry, job);
    struct job unpinned = *job;

    if (batch && (job->due == NO_INTEGER || end_of(batch) <= job->due))
        return OBSTACLE_NONE;
    if (job_is_running(job))
        return job->running.start + job->min_duration > job->due ? OBSTACLE_TOO_LONG : OBSTACLE_SHIFTS;
    if (!job->machines.count)
        return OBSTACLE_NO_MACHINE;
    if (!fits_a_machine(workload, job))
        return OBSTACLE_TOO_LARGE;
    if (job->release + job->min_duration > wanted_end)
        return OBSTACLE_TOO_LONG;
    if (ready + job->min_duration > wanted_end)
        return OBSTACLE_SEQUENCE;
    if (end_alone(workload, calendar, job, job->release) <= wanted_end) {
        if (end_alone(workload, calendar, job, ready) > wanted_end)
            return OBSTACLE_SEQUENCE;
        return job->pin.start == NO_INTEGER ? OBSTACLE_BUSY : OBSTACLE_PIN;
    }
    unpinned.pin = job_blank().pin;
    if (end_alone(workload, calendar, &unpinned, job->release) <= wanted_end)
        return OBSTACLE_PIN;
    return end_alone(workload, &(struct calendar){0}, &unpinned, job->release) <= wanted_end ? OBSTACLE_SHIFTS
                                                                                             : OBSTACLE_WINDOWS;
}

/* The jobs that are on the machine between the two times, latest first. */
static void note_in_the_way(const struct inquiry *inquiry, size_t job, size_t machine, struct period wait)
{
    const batch_list *batches = &inquiry->by_machine[machine];
    index_list *found = &inquiry->outcomes[job].in_the_way;
    size_t count = 0;

    for (size_t beyond = batches->count; count < beyond;) {
        size_t middle = (count + beyond) / 2;
        if (batches->items[middle]->start <= wait.close)
            count = middle + 1;
        else
            beyond = middle;
    }
    for (size_t back = 1; back <= count && back <= BATCHES_TO_LOOK_AT && found->count < MOST_IN_THE_WAY; back++) {
        const struct batch *batch = batches->items[count - back];
        LIST_EACH (other, batch->jobs)
            if (*other != job && end_of(batch) > wait.open && found->count < MOST_IN_THE_WAY)
                *LIST_ADD(inquiry->arena, *found) = *other;
    }
}

static void find_in_the_way(const struct inquiry *inquiry, size_t index, const struct batch *batch)
{
    const struct job *job = &inquiry->workload->jobs.items[index];
    struct period wait = {ready_in_plan(inquiry, job), batch ? batch->start : NEVER};

    if (job->pin.start != NO_INTEGER)
        wait = (struct period){job->pin.start, job->pin.start + job->min_duration - 1};
    if (batch)
        note_in_the_way(inquiry, index, batch->machine, wait);
    LIST_EACH (machine, job->machines)
        if (job_suits(inquiry->workload, job, *machine) && !(batch && batch->machine == *machine))
            note_in_the_way(inquiry, index, *machine, wait);
}

static int compare_starts(const void *left, const void *right)
{
    const struct batch *a = *(const struct batch *const *)left, *b = *(const struct batch *const *)right;

    return a->start != b->start ? COMPARE(a->start, b->start) : COMPARE(a, b);
}

struct job_outcome *plan_explain(struct arena *arena, const struct workload *workload, const struct plan *plan)
{
    const size_t *order = workload_sequence_order(arena, workload);
    struct inquiry inquiry = {.arena = arena,
                              .workload = workload,
                              .plan = plan,
                              .calendar = calendar_of(arena, workload),
                              .by_machine = arena_array(arena, workload->machines.count, sizeof(batch_list)),
                              .outcomes = arena_array(arena, workload->jobs.count, sizeof(struct job_outcome))};

    for (size_t i = 0; i < workload->jobs.count; i++)
        inquiry.outcomes[i].batch = NO_INDEX;
    LIST_EACH (batch, plan->batches) {
        *LIST_ADD(arena, inquiry.by_machine[batch->machine]) = batch;
        LIST_EACH (job, batch->jobs)
            inquiry.outcomes[*job].batch = (size_t)(batch - plan->batches.items);
    }
    for (size_t i = 0; i < workload->machines.count; i++)
        LIST_SORT(inquiry.by_machine[i], compare_starts);
    for (const size_t *index = order; index < order + workload->jobs.count; index++) {
        const struct job *job = &workload->jobs.items[*index];
        const struct batch *batch = batch_of(&inquiry, *index);
        struct job_outcome *outcome = &inquiry.outcomes[*index];
        outcome->earliest_end = earliest_end(&inquiry, job, batch);
        outcome->obstacle = find_obstacle(&inquiry, job, batch);
        if (outcome->obstacle == OBSTACLE_BUSY ||
            (outcome->obstacle == OBSTACLE_PIN && !batch && outcome->earliest_end != NO_INTEGER))
            find_in_the_way(&inquiry, *index, batch);
    }
    return inquiry.outcomes;
}
