/* A run's place in a plan. */
#pragma once

#include "lab/run.h"

enum standing_in_plan { BOOKING_ON_TIME = 1, BOOKING_LATE, BOOKING_UNPLACEABLE, BOOKING_UNPLANNED };

struct booking {
    int64_t run;
    const char *model, *control_code, *test;
    int64_t request, panels, priority;
    enum run_state state; /* when the booking was made */
    const char *equipment;
    timestamp start, end, due;
    enum standing_in_plan status;
    double late_hours;
    const char *reason;
};
typedef LIST_OF(struct booking) booking_list; /* by run */

extern const struct shape booking_shape;

/* For the run, with no place yet. */
struct booking booking_of(const struct run *run);

/* Sets `status` and `late_hours` from its times. */
void booking_judge(struct booking *booking);

/* NULL where the list has none for the run. */
const struct booking *booking_find(booking_list bookings, int64_t run);
