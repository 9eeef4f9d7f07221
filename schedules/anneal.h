/* The search: simulated annealing over the board. */
#pragma once

#include "schedules/board.h"

/* Fills an empty board with the best plan that it finds. `began` is when the limit's seconds started to run. */
void anneal(struct board *board, struct search_limits limits, double began);
