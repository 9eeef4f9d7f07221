/* Making bookings for the lab, and checking them. No database; results are in the arena. */
#pragma once

#include "planning/outlook.h"

/* Searches for that long. The bookings have passed the validator, and each late or unplaceable one says why. */
bool proposal_make(struct arena *arena, const struct outlook *outlook, double seconds, uint64_t seed,
                   booking_list *bookings, struct problem *problem);

/* Whether bookings that were made earlier still keep every rule. A run that has since started counts as it now is; one
 * that has ended or is new does not count. A broken rule is a conflict. */
bool proposal_check(struct arena *arena, const struct outlook *outlook, booking_list bookings, struct problem *problem);
