#include "common/file.h"

#include "common/text.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_problem(struct problem *problem, const char *verb, const char *path)
{
    return problem_set(problem, PROBLEM_INVALID, "cannot %s %.400s: %s", verb, path, strerror(errno));
}

static bool read_all(int file, const char *path, size_t max_bytes, struct buffer *content, struct problem *problem)
{
    struct stat status;
    bool too_large = fstat(file, &status) == 0 && S_ISREG(status.st_mode) && (size_t)status.st_size > max_bytes;

    buffer_add(content, "", 0);
    while (!too_large) {
        char chunk[32 * 1024];
        ssize_t size = TEMP_FAILURE_RETRY(read(file, chunk, sizeof chunk));
        if (size <= 0)
            return size == 0 || file_problem(problem, "read", path);
        buffer_add(content, chunk, (size_t)size);
        too_large = content->size > max_bytes;
    }
    return problem_set(problem, PROBLEM_TOO_LARGE, "%.400s is larger than the limit of %s bytes", path,
                       text_grouped((double)max_bytes, 0).text);
}

bool file_read(const char *path, size_t max_bytes, struct buffer *content, struct problem *problem)
{
    if (text_equal(path, "-"))
        return read_all(STDIN_FILENO, "standard input", max_bytes, content, problem);

    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return file_problem(problem, "open", path);
    bool done = read_all(file, path, max_bytes, content, problem);
    close(file);
    return done;
}

static bool write_all(int file, const char *bytes, size_t size)
{
    while (size) {
        ssize_t written = TEMP_FAILURE_RETRY(write(file, bytes, size));
        if (written < 0)
            return false;
        bytes += written;
        size -= (size_t)written;
    }
    return true;
}

static bool close_after(int file, bool done)
{
    int cause = errno;

    if (close(file) != 0 && done)
        return false;
    errno = cause;
    return done;
}

bool file_flush_parent(const char *path)
{
    char copy[PATH_MAX];

    snprintf(copy, sizeof copy, "%s", path);
    int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return folder >= 0 && close_after(folder, fsync(folder) == 0);
}

bool file_write(const char *path, const void *bytes, size_t size, mode_t mode, struct problem *problem)
{
    char draft[PATH_MAX + 32];
    struct stat status;

    if (text_equal(path, "-"))
        return write_all(STDOUT_FILENO, bytes, size) || file_problem(problem, "write to", "standard output");
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) { /* a rename would replace the device or pipe */
        int device = open(path, O_WRONLY | O_CLOEXEC);
        return (device >= 0 && close_after(device, write_all(device, bytes, size))) ||
               file_problem(problem, "write", path);
    }

    snprintf(draft, sizeof draft, "%s.%d.part", path, gettid());
    unlink(draft); /* left by a process that was killed */
    int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file >= 0 && close_after(file, write_all(file, bytes, size) && fsync(file) == 0) && rename(draft, path) == 0 &&
        file_flush_parent(path))
        return true;
    file_problem(problem, "write", path);
    unlink(draft);
    return false;
}

bool folder_make(const char *path, mode_t mode, struct problem *problem)
{
    char parent[PATH_MAX];
    struct stat status;

    if (stat(path, &status) == 0)
        return S_ISDIR(status.st_mode) || problem_set(problem, PROBLEM_INVALID, "%.400s is not a folder", path);
    if (errno != ENOENT || !*path)
        return file_problem(problem, "make the folder", path);
    snprintf(parent, sizeof parent, "%s", path);
    if (!folder_make(dirname(parent), 0755, problem))
        return false;
    return ((mkdir(path, mode) == 0 || errno == EEXIST) && file_flush_parent(path)) ||
           file_problem(problem, "make the folder", path);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

bool folder_remove(const char *path)
{
    return nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0 || errno == ENOENT;
}
