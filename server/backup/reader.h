/* Reads a backup, packed with gzip or not, a row at a time. Whatever is cut, changed or added is a problem by the end
 * of its table, or at the end of the file. */
#pragma once

#include "backup/summary.h"

struct backup_reader {
    struct arena *arena;
    struct problem *problem;
    struct manifest manifest;
    struct backup_summary summary;   /* of the tables that were read to their end */
    const char *name;                /* of the file, for messages */
    const struct saved_table *table; /* being read */
    struct digest digest;            /* of its rows so far */
    struct lines *lines;
};

/* Reads the manifest, and refuses a backup that this program cannot restore. The arena owns the reader, and every
 * failure goes to `problem`. NULL on a problem. */
struct backup_reader *backup_open(struct arena *arena, const char *path, struct problem *problem);

/* For each of the manifest's tables in turn: the first, and then the second until the row is empty, or the third. A row
 * has its line end, and lasts until the next call. */
bool backup_begin_table(struct backup_reader *reader, const struct saved_table *table);
bool backup_next_row(struct backup_reader *reader, struct bytes *row);
bool backup_skip_rows(struct backup_reader *reader);

/* After the last table. */
bool backup_finish(struct backup_reader *reader);

/* All of that, keeping only the summary. */
bool backup_verify(struct backup_reader *reader);
