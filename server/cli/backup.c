#include "cli/commands.h"

#include "backup/backup.h"
#include "cli/storage.h"
#include "common/shape_write.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

struct backup_options {
    const char *file;
    struct storage_options storage;
};

static const struct field backup_fields[] = {
    {AS_TEXT(struct backup_options, file), .positional = true, .max = 4000,
     .doc = "The file to write or replace, or - for standard output."},
    {AS_FLATTENED(struct backup_options, storage, storage_options)},
    {0},
};
static const struct field verify_fields[] = {
    {AS_TEXT(struct backup_options, file), .positional = true, .max = 4000,
     .doc = "A backup, or - for standard input."},
    {0},
};

static void report(const struct invocation *invocation, FILE *stream, const char *opening,
                   const struct backup_summary *summary)
{
    if (invocation->wants_json)
        fprintf(stream, "%s\n", shape_json(invocation->arena, &backup_summary_shape, summary));
    else
        fprintf(stream, "%s %s.\n", opening, summary_text(invocation->arena, summary));
}

static bool back_up(const struct invocation *invocation)
{
    const struct backup_options *options = invocation->options;
    bool is_streamed = text_equal(options->file, "-");
    struct backup_summary summary;
    struct storage storage;

    if (is_streamed && isatty(STDOUT_FILENO))
        return problem_set(invocation->problem, PROBLEM_USAGE,
                           "standard output is a terminal; name a file, or use a pipe");
    /* A reader that left and a limit on the file's size are then errors with a message. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (!storage_reach(invocation->arena, options->storage, CLUSTER_VISIT, 1, &storage, invocation->problem) ||
        !backup_take(invocation->arena, storage.conninfo, options->file, &summary, invocation->problem))
        return false;
    report(invocation, is_streamed ? stderr : stdout, "Backed up", &summary);
    return true;
}

static bool verify(const struct invocation *invocation)
{
    const struct backup_options *options = invocation->options;
    struct backup_reader *reader = backup_open(invocation->arena, options->file, invocation->problem);

    if (!reader || !backup_verify(reader))
        return false;
    report(invocation, stdout, "The backup is whole:", &reader->summary);
    return true;
}

const struct command backup_command = {
    .name = "backup",
    .summary = "Write all records to a file, whether or not the server runs.\n"
               "The file is one moment's snapshot. It holds secrets, and gets the mode 0600.",
    .example = "panelproof backup --data ./factory factory-monday.gz",
    .options = &(const struct shape){.size = sizeof(struct backup_options), .fields = backup_fields},
    .run = back_up,
};

const struct command verify_backup_command = {
    .name = "verify-backup",
    .summary = "Check that a backup is whole and fits this release. It needs no database.",
    .example = "panelproof verify-backup factory-monday.gz",
    .options = &(const struct shape){.size = sizeof(struct backup_options), .fields = verify_fields},
    .run = verify,
};
