/* Whether a chip holds what was issued, and if not, the likely cause. No I/O; results are in the arena. */
#pragma once

#include "edid/exchange.h"
#include "edid/image.h"

/* The first five are those of `enum edid_fault`. */
enum edid_cause {
    EDID_WRITE_PROTECTED = EDID_FAULT_BUS_ERROR + 1,
    EDID_HALF_WRITTEN,
    EDID_BLANK,
    EDID_SHORT_READ,
    EDID_OTHER_IMAGE,
    EDID_CORRUPT,
    EDID_NO_IMAGE,
    EDID_REASON_MISSING,
    EDID_WRONG_PANEL,
};
extern const char *const edid_cause_names[];

struct edid_verdict {
    enum edid_cause cause; /* 0 for a pass */
    int64_t first_difference;
    const char *explanation;
};

/* What was not read has no bytes. A read-back may be longer than the image, as a whole chip is. */
struct edid_verdict edid_judge(struct arena *arena, const struct edid_report *report, struct edid_image issued,
                               struct edid_image before, struct edid_image after);
