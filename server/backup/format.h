/* What a backup file consists of; docs/backup.md describes it. Every later release must read format 1 as it is here. */
#pragma once

#include "db/migrate.h"

enum { BACKUP_FORMAT = 1 };

#define BACKUP_SIGNATURE "panelproof backup, format "
#define BACKUP_END "end\n"

struct saved_table {
    const char *name;
    text_list columns;
    const char *partition_of, *bound; /* the server makes partitions as it goes, so no migration has them */
};

struct saved_sequence {
    const char *name;
    const char *last_value; /* as text, since a number in JSON holds only 53 bits */
};

struct manifest {
    const char *release;
    timestamp taken_at;
    migration_list migrations;
    LIST_OF(struct saved_table) tables;
    LIST_OF(struct saved_sequence) sequences;
};

extern const struct shape manifest_shape;

/* The count and checksum of rows, in whichever order they come. Starts zeroed. */
struct digest {
    int64_t rows;
    uint64_t sums[2];
};

void digest_add(struct digest *digest, struct bytes row);
struct short_text digest_checksum(struct digest digest);

/* The lines before and after a table's rows. No row of COPY starts as the second does. */
const char *table_opening(struct arena *arena, const struct saved_table *table);
struct short_text digest_line(struct digest digest);
#define DIGEST_START "\\."

/* The table and its columns, as COPY takes them. */
const char *table_for_copy(struct arena *arena, struct direct *db, const struct saved_table *table);
