/* The counts of each past shift, stored so that a figure need not read its records again. A figure is the same with or
 * without them: it counts the records of whatever time has no sound digest. */
#pragma once

#include "db/chore.h"
#include "figures/periods.h"

/* The time that a figure is about, as two SQL values in the transaction's arena. */
struct digest_cover {
    const char *digested; /* a multirange of whole digests */
    const char *rest;     /* an array of ranges */
};

/* No digest that it takes, and no range of the rest, crosses from one of the `periods` into the next. */
bool digest_cover(struct transaction *tx, span_list wanted, period_list periods, struct digest_cover *cover);

/* The rows of the table digest_KIND, and the like for the rest, as s: those whose `at` is from $1 until $2. */
#define COUNTED(kind, digested, rest)                                                                                  \
    " (SELECT * FROM digest_" kind " WHERE at >= $1 AND at < $2 AND at <@ " digested "::tstzmultirange"                \
    " UNION ALL SELECT c.* FROM unnest(" rest "::tstzrange[]) span, count_" kind "(span) c"                            \
    " WHERE lower(span) >= $1 AND lower(span) < $2) s "

extern const struct chore digest_upkeep;
