/* All records to a file and back. The summary is in the arena. */
#pragma once

#include "backup/reader.h"

/* Writes one snapshot of a database that may be in use. It changes nothing there, and does not migrate it. */
bool backup_take(struct arena *arena, const char *conninfo, const char *path, struct backup_summary *summary,
                 struct problem *problem);

/* Fills an empty database from a reader that was just opened, and brings it up to this release, in one transaction. It
 * commits only if every table reads back as the backup has it. */
bool backup_restore(struct backup_reader *reader, const char *conninfo);
