/* Changes to the lab that a plan only supposes. No database or clock. */
#pragma once

#include "planning/outlook.h"

struct supposed_outage {
    const char *equipment;
    timestamp from, until;
};

/* Of one run, or of all of a request. */
struct supposed_terms {
    int64_t run, request, priority;
    timestamp due;
};

struct what_if {
    LIST_OF(struct supposed_outage) outages;
    equipment_list equipment;
    LIST_OF(struct supposed_terms) terms;
};

extern const struct shape what_if_shape;

/* Changes the outlook to match. Reports within the field "what_if". */
bool what_if_apply(struct arena *arena, const struct what_if *what_if, struct outlook *outlook,
                   struct problem *problem);
