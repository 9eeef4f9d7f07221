#include "backup/output.h"

#include "common/file.h"
#include "common/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { BUFFER_BYTES = 256 * 1024 };

struct output {
    struct arena *arena;
    struct problem *problem;
    const char *name;         /* for messages */
    const char *path, *draft; /* NULL for a stream */
    bool is_nameless;
    int file;
    gzFile gzip; /* on a copy of `file`, which it closes */
};

static void discard(void *object)
{
    struct output *output = object;

    if (output->gzip)
        gzclose(output->gzip);
    if (output->file >= 0)
        close(output->file);
    if (output->draft)
        unlink(output->draft);
}

/* Where the file system allows it the draft has no name, so that not even a kill leaves it behind. */
static int open_draft(struct output *output, const char *path)
{
    char resolved[PATH_MAX];

    output->path = realpath(path, resolved) ? arena_text(output->arena, resolved) : path; /* a link stays one */
    output->draft = arena_format(output->arena, "%s.%d.part", output->path, getpid());
    unlink(output->draft);
    int file = open(dirname(arena_text(output->arena, output->path)), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0600);
    output->is_nameless = file >= 0;
    return file >= 0 ? file : open(output->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
}

struct output *output_open(struct arena *arena, const char *path, struct problem *problem)
{
    struct output *output = arena_alloc(arena, sizeof *output);
    bool is_standard = text_equal(path, "-");
    struct stat status;

    *output = (struct output){arena, problem, is_standard ? "standard output" : path};
    if (is_standard)
        output->file = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    else if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        output->file = open(path, O_WRONLY | O_CLOEXEC);
    else
        output->file = open_draft(output, path);
    arena_adopt(arena, output, discard);
    /* The lightest compression, which keeps up with the database. */
    if (output->file < 0 || !(output->gzip = gzdopen(fcntl(output->file, F_DUPFD_CLOEXEC, 0), "wb1"))) {
        file_problem(problem, "write", output->name);
        return NULL;
    }
    gzbuffer(output->gzip, BUFFER_BYTES);
    return output;
}

bool output_add(struct output *output, struct bytes bytes)
{
    return gzfwrite(bytes.start, 1, bytes.size, output->gzip) == bytes.size ||
           file_problem(output->problem, "write", output->name);
}

static bool take_name(const struct output *output)
{
    const char *link = arena_format(output->arena, "/proc/self/fd/%d", output->file);

    return (!output->is_nameless || linkat(AT_FDCWD, link, AT_FDCWD, output->draft, AT_SYMLINK_FOLLOW) == 0) &&
           rename(output->draft, output->path) == 0 && file_flush_parent(output->path);
}

bool output_finish(struct output *output)
{
    bool is_written = gzclose(output->gzip) == Z_OK;

    output->gzip = NULL;
    return (is_written && (fsync(output->file) == 0 || (!output->path && errno == EINVAL)) &&
            (!output->path || take_name(output))) ||
           file_problem(output->problem, "write", output->name);
}
