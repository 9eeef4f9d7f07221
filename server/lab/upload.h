/* Storing a chamber's readings, and all that follows for the runs that were in it. */
#pragma once

#include "access/actor.h"
#include "common/readings.h"
#include "lab/equipment.h"

enum upload_source { UPLOAD_STATION = 1, UPLOAD_IMPORT };

struct upload {
    int64_t id;
    const char *equipment;
    enum upload_source source;
    timestamp first_at, last_at;
    int64_t received;
    const char *fault, *withdrawal_reason;
    struct authorship authorship;
};

/* What an upload did to a run. */
struct traced_run {
    int64_t run;
    double running_hours, out_of_tolerance_hours, gap_hours;
};
typedef LIST_OF(struct traced_run) traced_run_list;

struct upload_result {
    int64_t upload, received, stored;
    traced_run_list runs;
};

extern const struct shape upload_shape, upload_result_shape;

/* The times must have been checked. */
bool upload_store(struct transaction *tx, const struct equipment *equipment, enum upload_source source,
                  const struct readings_request *sent, struct upload_result *result);

/* Takes back the readings that an upload added. They are kept apart, and count for nothing. */
bool upload_withdraw(struct transaction *tx, int64_t id, const char *reason, struct upload_result *result);
