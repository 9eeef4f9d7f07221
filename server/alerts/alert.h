/* Alerts: what somebody should hear of. Features raise them; each is listed and queued for the webhooks. */
#pragma once

#include "db/db.h"
#include "http/route.h"

enum alert_kind {
    ALERT_EXCURSION = 1,
    ALERT_SILENT_CHAMBER,
    ALERT_FAILURE,
    ALERT_RUN_FINISHED,
    ALERT_CALIBRATION_DUE,
};
extern const char *const alert_kind_names[];

struct alert {
    enum alert_kind kind;
    const char *subject;
    timestamp at, cleared_at; /* the same for one about a moment; NO_TIME while it lasts */
    const char *summary;
    const char *equipment, *model, *panel;
    int64_t run;

    /* Set once it is stored. */
    int64_t id;
    timestamp raised_at, acknowledged_at;
    const char *acknowledged_by, *note;
};

extern const struct shape alert_shape;

/* Stored with the transaction. Where one of this kind and subject overlaps it in time, that one is brought up to date
 * instead, and no webhook hears of it again. The caller holds a lock on the subject. */
void alert_raise(struct transaction *tx, const struct alert *alert);

/* Ends those of this kind and subject that began by `at` and still last. */
void alert_clear(struct transaction *tx, enum alert_kind kind, const char *subject, timestamp at);

bool alert_load(struct transaction *tx, int64_t id, struct alert *alert);

extern const struct route_group alert_routes;
