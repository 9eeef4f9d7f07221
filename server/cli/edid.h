/* What the EDID commands share. */
#pragma once

#include "edid/forms.h"

/* A path of "-" is standard input. A problem names the path. */
bool edid_read_path(struct arena *arena, const char *path, int64_t index, struct edid_file *file,
                    struct problem *problem);

/* One line each, errors first; nothing for an empty list. */
void print_findings(finding_list findings);

/* Everything but the findings. */
void print_edid(struct arena *arena, const struct edid *edid);
