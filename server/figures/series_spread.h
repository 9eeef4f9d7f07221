/* All values of a series, read a part at a time so that their number costs no memory. */
#pragma once

#include "figures/series.h"
#include "stats/spread.h"

/* The series' rows of digest_values, and their like. They take COUNTS_PARAMS and then SERIES_PARAMS. */
#define SERIES_COUNTS COUNTS_IN_SCOPE("values") "AND ($8::text IS NULL OR step = $8) AND ($9 OR is_first_try) "

bool series_spread(struct transaction *tx, const struct series *series, struct spread *spread);
