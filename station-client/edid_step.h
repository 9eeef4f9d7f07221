/* One panel's EDID, from its scan to the server's verdict. */
#pragma once

#include "station/eeprom.h"
#include "station/station.h"

struct edid_settings {
    const char *adapter, *file; /* one of them */
    int64_t page_bytes;
    bool verify, dry_run;
    const char *reason;
    const char *operator;
};

extern const struct shape edid_settings_shape;

enum edid_status {
    EDID_STATUS_PASS = 1,
    EDID_STATUS_FAIL,
    EDID_STATUS_QUEUED,
    EDID_STATUS_REFUSED,
    EDID_STATUS_ERROR,
    EDID_STATUS_DRY_RUN,
};

struct edid_outcome {
    enum edid_status status;
    const char *subject, *detail;
    const char *reply; /* the server's JSON: the attempt, or in a dry run the image */
};

/* Whether the adapter or file can be used, to be asked before the first scan. */
bool edid_step_check(const struct edid_settings *settings, struct problem *problem);

/* Give each scan an arena of its own. Until that is freed the chip stays locked and Ctrl-C waits, so that a write is
 * finished, reported and shown. */
struct edid_outcome edid_step(struct station *station, struct arena *arena, const struct edid_settings *settings,
                              const char *serial);

/* One line on standard output, flushed. Yields whether it is a pass, or a dry run that met no obstacle. */
bool edid_outcome_print(struct arena *arena, const struct edid_outcome *outcome, bool as_json);
