#include "cli/commands.h"

#include "backup/backup.h"
#include "cli/storage.h"

#include <inttypes.h>
#include <stdio.h>

struct restore_options {
    const char *file;
    struct storage_options storage;
};

static const struct field restore_options_fields[] = {
    {AS_TEXT(struct restore_options, file), .positional = true, .max = 4000,
     .doc = "A backup, or - for standard input."},
    {AS_FLATTENED(struct restore_options, storage, storage_options)},
    {0},
};
static const struct shape restore_options_shape = {SHAPE_OF(restore_options)};

static bool count_queued_labels(struct transaction *tx, void *count)
{
    static const struct statement select = {"queued_labels", "SELECT count(*) FROM print_job WHERE state = 'queued'"};

    return db_integer(tx, &select, NO_PARAMS, count);
}

static void warn_of_queued_labels(struct arena *arena, struct pool *pool, text_list *notes)
{
    int64_t count;

    if (pool_run(pool, TRANSACTION_READ, arena, &(struct problem){0}, count_queued_labels, &count) && count)
        *LIST_ADD(arena, *notes) = arena_format(arena,
                                                "The print queue holds %" PRId64
                                                " label%s, which may have been printed since. Keep the printers off "
                                                "until you have looked.",
                                                count, text_plural(count));
}

static bool restore(const struct invocation *invocation)
{
    const struct restore_options *options = invocation->options;
    struct arena *arena = invocation->arena;
    struct storage storage;
    /* First, so that a wrong file makes no folder. */
    struct backup_reader *reader = backup_open(arena, options->file, invocation->problem);

    if (!reader || !storage_reach(arena, options->storage, CLUSTER_SERVE, 1, &storage, invocation->problem) ||
        !backup_restore(reader, storage.conninfo))
        return false;
    warn_of_queued_labels(arena, storage.pool, &reader->summary.notes);
    if (invocation->wants_json) {
        invocation_print_json(invocation, &backup_summary_shape, &reader->summary);
        return true;
    }
    printf("Restored and compared %s.\nTokens and passwords are those of that time.\n",
           summary_text(arena, &reader->summary));
    LIST_EACH (note, reader->summary.notes)
        puts(*note);
    return true;
}

const struct command restore_command = {
    .name = "restore",
    .summary = "Fill a new data folder or an empty database from a backup.\n"
               "Every table is read back and compared before anything is kept.",
    .example = "panelproof restore --data ./new-factory factory-monday.gz",
    .options = &restore_options_shape,
    .run = restore,
};
