/* One panel's EDID, from its scan to the server's verdict. */
#pragma once

#include "station/eeprom.h"
#include "station/station.h"

struct edid_settings {
    const char *adapter, *file; /* one of them */
    int64_t page_bytes;
    bool verify, dry_run;
    const char *reason;
    const char *badge; /* no option: whoever is signed on */
};

extern const struct shape edid_settings_shape;

/* Whether the adapter or file can be used, to be asked before the first scan. */
bool edid_step_check(const struct edid_settings *settings, struct problem *problem);

/* Give each scan an arena of its own. Until that is freed the chip stays locked and Ctrl-C waits, so that a write is
 * finished, reported and shown. */
struct receipt edid_step(struct station *station, struct arena *arena, const struct edid_settings *settings,
                         const char *serial);
