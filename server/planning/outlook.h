/* All that the planner must know of the lab at one moment. It lives in the transaction's arena. */
#pragma once

#include "calendar/calendar.h"
#include "lab/equipment.h"
#include "planning/booking.h"

/* When a run that has ended let go of its panels. */
struct ending {
    int64_t run;
    timestamp ended_at;
};

/* The last run to have left a piece of equipment, if that was lately. */
struct departure {
    const char *equipment;
    timestamp at;
    struct test conditions;
};

struct outlook {
    timestamp now;
    struct calendar calendar;
    const struct time_zone *zone;
    equipment_list equipment;
    run_list runs;                  /* that have not ended, by id */
    LIST_OF(struct ending) endings; /* of those that these follow */
    LIST_OF(struct departure) departures;
    int64_t plan;          /* in force; NO_INTEGER before the first */
    booking_list bookings; /* of that plan */
};

bool outlook_load(struct transaction *tx, timestamp now, struct outlook *outlook);

/* NULL where it has none. */
struct run *outlook_run(const struct outlook *outlook, int64_t id);
struct equipment *outlook_equipment(const struct outlook *outlook, const char *id);

/* The equipment that an open run is in and can stay in; NULL where it has none, or is paused in one that is out of
 * service, and so needs a new place. */
const struct equipment *outlook_host(const struct outlook *outlook, const struct run *run);

/* Of an open run, as of the outlook's moment; never before that. */
timestamp outlook_expected_end(const struct outlook *outlook, const struct run *run);
