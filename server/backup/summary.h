/* What a backup holds, as the commands report it. */
#pragma once

#include "backup/format.h"

struct table_summary {
    const char *name;
    int64_t rows;
    const char *checksum;
};

struct backup_summary {
    int64_t format;
    const char *release, *migration;
    timestamp taken_at;
    int64_t rows;
    LIST_OF(struct table_summary) tables;
    text_list notes;
};

extern const struct shape backup_summary_shape;

/* With no table yet. */
struct backup_summary summary_of(const struct manifest *manifest);
void summary_add(struct arena *arena, struct backup_summary *summary, const char *table, struct digest digest);

/* For people: "1,200 rows of 50 tables, as of 2025-01-06T00:00:00Z". */
const char *summary_text(struct arena *arena, const struct backup_summary *summary);
