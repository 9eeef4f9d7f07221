#include "schedules/workload.h"

struct job job_blank(void)
{
    const struct placement nowhere = {NO_INDEX, NO_INTEGER};

    return (struct job){.due = NO_INTEGER,
                        .max_duration = NO_INTEGER,
                        .priority = 1,
                        .after = NO_INDEX,
                        .running = nowhere,
                        .pin = nowhere,
                        .announced = nowhere};
}

bool job_suits(const struct workload *workload, const struct job *job, size_t machine)
{
    return job->size <= workload->machines.items[machine].capacity &&
           (job->pin.machine == NO_INDEX || job->pin.machine == machine);
}

size_t *workload_sequence_order(struct arena *arena, const struct workload *workload)
{
    const struct job *jobs = workload->jobs.items;
    size_t *order = arena_array(arena, workload->jobs.count, sizeof *order);
    bool *listed = arena_array(arena, workload->jobs.count, sizeof *listed);
    size_t count = 0;

    for (size_t last = 0; last < workload->jobs.count; last++) {
        for (size_t job = last; job != NO_INDEX && !listed[job]; job = jobs[job].after)
            count++;
        size_t place = count;
        for (size_t job = last; job != NO_INDEX && !listed[job]; job = jobs[job].after) {
            order[--place] = job;
            listed[job] = true;
        }
    }
    return order;
}
