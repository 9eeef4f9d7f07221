/* A small factory with a row in every table. */
#pragma once

#define AWKWARD_SERIAL "KEPT0001"
#define AWKWARD_REASON "a tab\t, a line\n\\.\nend\n, \\N, \r and 燈"

/* Through the shared server's API, which should be the test's own. A hold on AWKWARD_SERIAL has AWKWARD_REASON. One
 * label stays queued for a station's printer, and nothing is left that would make a server connect anywhere. */
void make_every_record(void);
