/* Finding a family, machine or job of a file by its name. */
#pragma once

#include "schedules/workload.h"

struct named_index {
    const char *name;
    size_t index;
};

struct names {
    const char *list; /* where they are declared, such as "machines" */
    LIST_OF(struct named_index) entries;
};

void names_add(struct arena *arena, struct names *names, const char *name);

/* Makes them ready to be found, and refuses one that stands twice. */
bool names_sort(struct names *names, struct problem *problem);

/* NULL gives NO_INDEX. An unknown name is a problem with `field`. */
bool names_find(const struct names *names, const char *field, const char *name, size_t *index, struct problem *problem);
bool names_find_all(struct arena *arena, const struct names *names, const char *field, text_list wanted,
                    index_list *indexes, struct problem *problem);
