/* Label printers in the database. Results are in the transaction's arena. */
#pragma once

#include "db/db.h"

struct printer {
    const char *id, *name;
    int64_t dpi;
    const char *host;
    int64_t port;
    const char *station;
    bool has_no_status;
    double patience_seconds;
    bool retired, must_cancel;
    const char *obstacle;
    timestamp checked_at;
    int64_t queued, unknown;
};
typedef LIST_OF(struct printer) printer_list;

extern const struct shape printer_shape;

/* In SQL, a time by which whoever drives the printer will have dealt with one label, or is gone. */
#define PRINTER_DEADLINE " now() + make_interval(secs => 4 * patience_seconds + 5) "

/* An id matches in any letter case. An unknown one is not found. */
bool printer_find(struct transaction *tx, const char *id, struct printer *printer);

/* Notes why it cannot print, or with NULL that it can and holds nothing. */
void printer_note_obstacle(struct transaction *tx, const char *id, const char *obstacle);

/* Has whatever it still holds cancelled at the next contact. */
void printer_order_cancelling(struct transaction *tx, const char *id);
