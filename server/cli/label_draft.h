/* Output that is too long to hold in memory, and still reaches its path whole or not at all. */
#pragma once

#include "common/arena.h"
#include "common/problem.h"

#include <stdio.h>

struct label_draft {
    FILE *stream;
    const char *path;
    const char *part_path; /* NULL for standard output, a device or a pipe, which get a copy at the end */
};

/* Unless it is published, the draft is removed with the arena. NULL on failure. */
struct label_draft *label_draft_open(struct arena *arena, const char *path, struct problem *problem);
bool label_draft_publish(struct label_draft *draft, struct problem *problem);
