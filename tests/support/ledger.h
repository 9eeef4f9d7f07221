/* What clients were told is stored, and its audit against the tables themselves. */
#pragma once

#include "support/test.h"

/* A record is named as "panel SERIAL", "history SERIAL" (its registration), "step NOTE" or "component LOT". */
struct ledger_entry {
    const char *record;
    bool is_certain; /* else it may be there or not, but never twice */
};
typedef LIST_OF(struct ledger_entry) ledger;

/* Reads the records of the model's panels by SQL. Yields "" if each entry is there exactly once and nothing else is;
 * else the first differences, such as "step S1 is lost". */
const char *ledger_audit(ledger entries, const char *conninfo, const char *model);
