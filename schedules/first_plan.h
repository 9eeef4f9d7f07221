/* Plans made in one pass, without a search. */
#pragma once

#include "schedules/board.h"

/* Earliest due date first, each job where it ends soonest without delaying another. */
void first_plan_dispatch(struct board *board);

/* Lays an empty board out like another of the same workload, then dispatches the jobs that are left. */
void first_plan_around(struct board *board, const struct board *model);

/* The best of that and of the announced plan, mended where it no longer holds. */
void first_plan_best(struct board *board);
