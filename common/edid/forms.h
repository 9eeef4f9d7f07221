/* The forms in which engineers have an EDID, recognised by their content. No I/O; results are in the arena. */
#pragma once

#include "common/encoding.h"
#include "edid/edid.h"

enum { EDID_MAX_FILE_BYTES = 4 << 20 };

struct edid_file {
    const char *form;        /* such as "Intel HEX" */
    struct edid_image image; /* its base block is sound; cut to the declared length, if it has that much */
    finding_list findings;   /* about the file, such as the padding that was left out */
};

/* `index` chooses among several different EDIDs in one file, from 1; with NO_INTEGER such a file is refused. Nothing is
 * repaired. */
bool edid_read(struct arena *arena, struct bytes content, int64_t index, struct edid_file *file,
               struct problem *problem);

enum edid_format { EDID_RAW = 1, EDID_HEX, EDID_INTEL_HEX };
extern const char *const edid_format_names[];

struct bytes edid_write(struct arena *arena, struct edid_image image, enum edid_format format);
