#include "planning/proposal.h"

#include "lab/feasibility.h"
#include "planning/translation.h"

#include <inttypes.h>

struct explaining {
    struct arena *arena;
    const struct translation *translation;
    const struct job_outcome *outcomes;
};

static const char *minute_text(const struct explaining *explaining, int64_t minute)
{
    const struct time_zone *zone = explaining->translation->outlook->zone;

    return arena_format(explaining->arena, "%s %s", calendar_moment_text(zone, minute * MICROSECONDS_PER_MINUTE).text,
                        time_zone_name(zone));
}

static const char *name_jobs(const struct explaining *explaining, index_list jobs)
{
    struct buffer names = {.arena = explaining->arena};

    LIST_EACH (job, jobs) {
        const struct run *run = explaining->translation->run_of_job.items[*job];
        buffer_format(&names, "%srun %" PRId64 " (%s)", names.size ? ", " : "", run->summary.id, run->summary.test);
    }
    return names.size ? names.bytes : "other runs";
}

static const char *explain_late(const struct explaining *explaining, const struct job *job,
                                const struct job_outcome *outcome)
{
    struct arena *arena = explaining->arena;
    const char *earliest = outcome->earliest_end == NO_INTEGER ? "" : minute_text(explaining, outcome->earliest_end);

    if (job_is_running(job))
        return arena_format(arena, "it is under way, and cannot be unloaded before %s", earliest);
    switch (outcome->obstacle) {
    case OBSTACLE_TOO_LONG:
        return arena_format(arena, "it takes %s h and cannot start before %s",
                            text_grouped((double)job->min_duration / 60, 1).text,
                            minute_text(explaining, job->release));
    case OBSTACLE_SEQUENCE:
        return arena_format(arena, "it must wait for %s",
                            name_jobs(explaining, (index_list){&(size_t){job->after}, 1}));
    case OBSTACLE_PIN:
        return "its pin makes it late";
    case OBSTACLE_WINDOWS:
        return arena_format(arena, "even in an empty lab, maintenance, calibration or the changeover keep it until %s",
                            earliest);
    case OBSTACLE_SHIFTS:
        return arena_format(arena, "even in an empty lab, staffed hours keep it until %s", earliest);
    default:
        return arena_format(arena, "its equipment is taken by %s; alone it would end at %s",
                            name_jobs(explaining, outcome->in_the_way), earliest);
    }
}

/* A run that would be late anyway may be later still for waiting. */
static const char *with_queue(const struct explaining *explaining, const char *reason,
                              const struct job_outcome *outcome, timestamp end)
{
    bool waits = outcome->earliest_end != NO_INTEGER && minute_until(end) > outcome->earliest_end;

    return waits && outcome->obstacle != OBSTACLE_BUSY && outcome->obstacle != OBSTACLE_SEQUENCE
               ? arena_format(explaining->arena, "%s; other runs delay it by a further %s h", reason,
                              text_grouped((double)(minute_until(end) - outcome->earliest_end) / 60, 1).text)
               : reason;
}

static const char *explain_pin(const struct explaining *explaining, const struct run *run)
{
    const struct outlook *outlook = explaining->translation->outlook;
    struct equipment *pinned = outlook_equipment(outlook, run->summary.pin->equipment);
    struct run then = *run;

    then.summary.terms.not_before = timestamp_later(run->summary.terms.not_before, run->summary.pin->start);
    const char *obstacle =
        pinned ? feasibility_obstacle(explaining->arena, (equipment_list){pinned, 1}, &then, outlook->now) : NULL;
    return arena_format(explaining->arena, "its pin cannot be kept: %s",
                        obstacle ? obstacle : "its equipment is unavailable, not changed over or unstaffed then");
}

static const char *explain_unplaced(const struct explaining *explaining, const struct run *run, const struct job *job,
                                    const struct job_outcome *outcome)
{
    const struct outlook *outlook = explaining->translation->outlook;
    struct arena *arena = explaining->arena;
    const char *obstacle = feasibility_obstacle(arena, outlook->equipment, run, outlook->now);

    if (obstacle)
        return obstacle;
    switch (outcome->obstacle) {
    case OBSTACLE_SEQUENCE:
        return arena_format(arena, "it follows %s, which has no place or ends too late",
                            name_jobs(explaining, (index_list){&(size_t){job->after}, 1}));
    case OBSTACLE_PIN:
        return outcome->in_the_way.count ? arena_format(arena, "its pin cannot be kept because of %s",
                                                        name_jobs(explaining, outcome->in_the_way))
                                         : explain_pin(explaining, run);
    case OBSTACLE_SHIFTS:
        return "wherever its equipment is available, it would be loaded or unloaded outside staffed hours";
    case OBSTACLE_BUSY:
        return arena_format(arena, "its equipment is taken by %s for as long as it is calibrated and in service",
                            name_jobs(explaining, outcome->in_the_way));
    default:
        return "no equipment that suits it is available for long enough, with the changeover, within three years";
    }
}

static struct booking book(const struct explaining *explaining, const struct plan *plan, size_t index)
{
    const struct translation *translation = explaining->translation;
    const struct job_outcome *outcome = &explaining->outcomes[index];
    const struct job *job = &translation->workload.jobs.items[index];
    const struct run *run = translation->run_of_job.items[index];
    struct booking booking = booking_of(run);

    if (outcome->batch != NO_INDEX) {
        const struct batch *batch = &plan->batches.items[outcome->batch];
        booking.equipment = translation->workload.machines.items[batch->machine].id;
        booking.start = batch->start * MICROSECONDS_PER_MINUTE;
        booking.end = (batch->start + batch->duration) * MICROSECONDS_PER_MINUTE;
    }
    booking_judge(&booking);
    if (booking.status == BOOKING_LATE)
        booking.reason = with_queue(explaining, explain_late(explaining, job, outcome), outcome, booking.end);
    else if (booking.status == BOOKING_UNPLACEABLE)
        booking.reason = explain_unplaced(explaining, run, job, outcome);
    return booking;
}

bool proposal_make(struct arena *arena, const struct outlook *outlook, double seconds, uint64_t seed,
                   booking_list *bookings, struct problem *problem)
{
    struct translation translation = translate(arena, outlook);
    const struct workload *workload = &translation.workload;
    struct plan_score score;
    struct plan plan;

    if (!plan_solve(arena, workload, (struct search_limits){seconds, monotonic_seconds, 0, seed, 1}, &plan, problem)) {
        problem_prefix(problem, "the lab cannot be planned");
        return false;
    }
    if (!plan_validate(arena, workload, &plan, &score, problem)) {
        problem->kind = PROBLEM_INTERNAL;
        return false;
    }
    const struct explaining explaining = {arena, &translation, plan_explain(arena, workload, &plan)};
    for (size_t job = 0; job < workload->jobs.count; job++)
        *LIST_ADD(arena, *bookings) = book(&explaining, &plan, job);
    return true;
}

/* Every plan has the same batches for the work that is running, so any will do to get them. */
static bool add_running(struct arena *arena, const struct workload *workload, struct plan *plan,
                        struct problem *problem)
{
    struct plan any;

    if (!plan_dispatch(arena, workload, &any, problem))
        return false;
    LIST_EACH (batch, any.batches)
        if (job_is_running(&workload->jobs.items[batch->jobs.items[0]]))
            *LIST_ADD(arena, plan->batches) = *batch;
    return true;
}

bool proposal_check(struct arena *arena, const struct outlook *outlook, booking_list bookings, struct problem *problem)
{
    struct translation translation = translate(arena, outlook);
    const struct workload *workload = &translation.workload;
    struct plan plan = {0};
    struct plan_score score;

    if (!add_running(arena, workload, &plan, problem))
        return false;
    for (size_t job = 0; job < workload->jobs.count; job++) {
        const struct booking *booking = booking_find(bookings, translation.run_of_job.items[job]->summary.id);
        if (job_is_running(&workload->jobs.items[job]) || !booking || !booking->equipment)
            continue;
        struct batch batch = {(size_t)(outlook_equipment(outlook, booking->equipment) - outlook->equipment.items),
                              minute_until(booking->start), minute_until(booking->end - booking->start)};
        *LIST_ADD(arena, batch.jobs) = job;
        *LIST_ADD(arena, plan.batches) = batch;
    }
    return plan_validate(arena, workload, &plan, &score, problem);
}
