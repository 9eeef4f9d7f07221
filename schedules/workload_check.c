/* What the planner and the validator may take for granted about a workload. */
#include "schedules/workload.h"

#include <inttypes.h>
#include <math.h>

/* Leaves room in 64 bits for the differences of two costs. */
#define LARGEST_OBJECTIVE 2e18

static bool check_range(const char *field, int64_t value, int64_t least, int64_t most, struct problem *problem)
{
    return (value >= least && value <= most) ||
           problem_field(problem, field, "is %" PRId64 "; expected a whole number from %" PRId64 " to %" PRId64, value,
                         least, most);
}

static bool check_least(const char *field, int64_t value, int64_t least, struct problem *problem)
{
    return check_range(field, value, least, WORKLOAD_MAX_NUMBER, problem);
}

static bool check_time(const char *field, int64_t time, struct problem *problem)
{
    return check_least(field, time, -WORKLOAD_MAX_NUMBER, problem);
}

static bool check_index(const char *field, size_t index, size_t count, struct problem *problem)
{
    return index < count || problem_field(problem, field, "is number %zu; expected one below %zu", index, count);
}

static bool check_count(const char *field, size_t count, size_t most, struct problem *problem)
{
    if (count > most)
        problem_record(problem, PROBLEM_TOO_LARGE, field, "has %zu items; expected at most %zu", count, most);
    return count <= most;
}

static bool check_periods(const char *field, period_list periods, struct problem *problem)
{
    int64_t last_close = -WORKLOAD_MAX_NUMBER;

    if (!check_count(field, periods.count, WORKLOAD_MAX_PERIODS, problem))
        return false;
    for (size_t i = 0; i < periods.count; i++) {
        struct period period = periods.items[i];
        if (!check_time("", period.open, problem) || !check_time("", period.close, problem))
            return problem_within_list(problem, field, i);
        if (period.open < last_close || period.close < period.open) {
            problem_field(problem, "", "is [%" PRId64 ", %" PRId64 "]; expected it to %s", period.open, period.close,
                          period.close < period.open ? "open before it closes" : "open after the one before closes");
            return problem_within_list(problem, field, i);
        }
        last_close = period.close;
    }
    return true;
}

static bool check_matrix(const char *field, const int64_t *matrix, size_t families, struct problem *problem)
{
    for (size_t i = 0; matrix && i < families * families; i++) {
        if (!check_least("", matrix[i], 0, problem)) {
            problem_within_item(problem, i % families);
            return problem_within_list(problem, field, i / families);
        }
    }
    return true;
}

static bool check_weights(const struct weights *weights, struct problem *problem)
{
    return check_least("run_time", weights->run_time, 0, problem) &&
           check_least("setup_cost", weights->setup_cost, 0, problem) &&
           check_least("late_job", weights->late_job, 0, problem) &&
           check_least("late_time", weights->late_time, 0, problem) &&
           check_least("moved_job", weights->moved_job, 0, problem) &&
           check_least("moved_time", weights->moved_time, 0, problem) &&
           check_least("wait_time", weights->wait_time, 0, problem);
}

static bool check_machine(const struct workload *workload, const struct machine *machine, struct problem *problem)
{
    return check_least("capacity", machine->capacity, 0, problem) &&
           check_index("initial_family", machine->initial_family, workload->families.count, problem) &&
           check_periods("windows", machine->windows, problem) &&
           check_matrix("setup_time", machine->setup_time, workload->families.count, problem);
}

static bool check_placement(const struct workload *workload, const char *field, struct placement placement,
                            struct problem *problem)
{
    if ((placement.machine == NO_INDEX ||
         check_index("machine", placement.machine, workload->machines.count, problem)) &&
        (placement.start == NO_INTEGER || check_time("start", placement.start, problem)))
        return true;
    problem_within(problem, field);
    return false;
}

static bool check_job(const struct workload *workload, const struct job *job, struct problem *problem)
{
    LIST_EACH (machine, job->machines)
        if (!check_index("machines", *machine, workload->machines.count, problem))
            return false;
    if (job_is_running(job) != (job->running.start != NO_INTEGER))
        return problem_field(problem, "running", "has only one part; expected both a machine and a start");
    return check_index("family", job->family, workload->families.count, problem) &&
           check_least("size", job->size, 0, problem) && check_time("release", job->release, problem) &&
           (job->due == NO_INTEGER || check_time("due", job->due, problem)) &&
           check_least("min_duration", job->min_duration, 1, problem) &&
           (job->max_duration == NO_INTEGER || job_is_running(job) ||
            check_least("max_duration", job->max_duration, job->min_duration, problem)) &&
           check_range("priority", job->priority, 1, WORKLOAD_MAX_PRIORITY, problem) &&
           (job->after == NO_INDEX || check_index("after", job->after, workload->jobs.count, problem)) &&
           check_least("gap", job->gap, 0, problem) && check_placement(workload, "running", job->running, problem) &&
           check_placement(workload, "pin", job->pin, problem) &&
           check_placement(workload, "announced", job->announced, problem);
}

static bool check_no_cycle(struct arena *arena, const struct workload *workload, struct problem *problem)
{
    size_t *walk_of = arena_array(arena, workload->jobs.count, sizeof *walk_of);

    for (size_t walk = 1; walk <= workload->jobs.count; walk++) {
        size_t job = walk - 1;
        for (; job != NO_INDEX && !walk_of[job]; job = workload->jobs.items[job].after)
            walk_of[job] = walk;
        if (job != NO_INDEX && walk_of[job] == walk) {
            problem_field(problem, "after", "leads back to the job itself; expected a sequence with a first job");
            return problem_within_list(problem, "jobs", job);
        }
    }
    return true;
}

static double furthest(period_list periods)
{
    return periods.count ? (double)larger(-periods.items[0].open, periods.items[periods.count - 1].close) : 0;
}

static double magnitude(int64_t time)
{
    return time == NO_INTEGER ? 0 : fabs((double)time);
}

static bool check_no_overflow(const struct workload *workload, struct problem *problem)
{
    const struct weights *weights = &workload->weights;
    double horizon = furthest(workload->staffed), worst = 0;
    int64_t dearest_setup = 0;

    LIST_EACH (machine, workload->machines)
        horizon = fmax(horizon, furthest(machine->windows));
    for (size_t i = 0; workload->setup_cost && i < workload->families.count * workload->families.count; i++)
        dearest_setup = larger(dearest_setup, workload->setup_cost[i]);
    LIST_EACH (job, workload->jobs) {
        double span = 2 * horizon + (double)job->min_duration + magnitude(job->release) + magnitude(job->due) +
                      magnitude(job->running.start) + magnitude(job->announced.start);
        worst += (double)job->priority * ((double)weights->late_job + (double)weights->late_time * span) +
                 (double)(weights->run_time + weights->moved_time + weights->wait_time) * span +
                 (double)weights->moved_job + (double)weights->setup_cost * (double)dearest_setup;
    }
    return worst <= LARGEST_OBJECTIVE ||
           problem_field(problem, "weights",
                         "allow a cost of %.1e; expected at most %.0e, so use smaller ones or a "
                         "coarser unit of time",
                         worst, LARGEST_OBJECTIVE);
}

bool workload_check(struct arena *arena, const struct workload *workload, struct problem *problem)
{
    if (!check_count("families", workload->families.count, WORKLOAD_MAX_FAMILIES, problem) ||
        !check_count("machines", workload->machines.count, WORKLOAD_MAX_MACHINES, problem) ||
        !check_count("jobs", workload->jobs.count, WORKLOAD_MAX_JOBS, problem) ||
        !check_matrix("setup_time", workload->setup_time, workload->families.count, problem) ||
        !check_matrix("setup_cost", workload->setup_cost, workload->families.count, problem) ||
        !check_periods("staffed", workload->staffed, problem))
        return false;
    if (!check_weights(&workload->weights, problem)) {
        problem_within(problem, "weights");
        return false;
    }
    for (size_t i = 0; i < workload->machines.count; i++)
        if (!check_machine(workload, &workload->machines.items[i], problem))
            return problem_within_list(problem, "machines", i);
    for (size_t i = 0; i < workload->jobs.count; i++)
        if (!check_job(workload, &workload->jobs.items[i], problem))
            return problem_within_list(problem, "jobs", i);
    return check_no_cycle(arena, workload, problem) && check_no_overflow(workload, problem);
}
