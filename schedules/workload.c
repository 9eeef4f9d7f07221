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
