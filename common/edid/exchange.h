/* What a programming station and the server tell each other. Bytes travel as hex; see edid/image.h. */
#pragma once

#include "common/shape.h"
#include "edid/image.h"

/* Stands in place of the header while the rest is written. No computer takes the chip for an EDID meanwhile, and a
 * later attempt knows it for our own work. It is one byte away from both an erased chip and a header, so even bytewise
 * writing passes through nothing else. */
extern const uint8_t EDID_UNFINISHED[EDID_HEADER_BYTES];
bool edid_is_unfinished(struct edid_image content);

enum edid_mode { EDID_PROGRAM = 1, EDID_VERIFY };

/* What kept a station from finishing. Whether the bytes are right is for the server to say. */
enum edid_fault {
    EDID_FAULT_NO_CHIP = 1,     /* nothing answers at the address */
    EDID_FAULT_FOREIGN_CONTENT, /* neither blank nor an EDID, so it was left alone */
    EDID_FAULT_WRITE_REFUSED,   /* it answers, but does not acknowledge data */
    EDID_FAULT_TOO_SMALL,       /* the image does not fit the chip or the adapter */
    EDID_FAULT_BUS_ERROR,       /* anything else, such as a chip that stops answering */
};

extern const char *const edid_mode_names[], *const edid_fault_names[];

/* The body of POST /v1/edid/issues. The reply has `id`, `serial`, `model`, `version` and `hex`. */
struct edid_issue_request {
    const char *serial;
    enum edid_mode mode;
    const char *reason;
    bool dry_run;
    const char *operator;
};

/* The body of POST /v1/edid/attempts. The reply has `id`, `result` (passed or failed), `cause` and `summary`. */
struct edid_report {
    const char *serial;
    int64_t issue;
    enum edid_mode mode;
    const char *before, *after;
    enum edid_fault fault;
    const char *fault_detail;
    const char *station, *reason;
    const char *operator;
    timestamp at;
};

extern const struct shape edid_issue_request_shape, edid_report_shape;
