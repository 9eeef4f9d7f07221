/* A full disk, for LD_PRELOAD into PostgreSQL. While $FULL_DISK_SWITCH is a symbolic link, no file grows whose path
 * holds that link's text: the write fails with ENOSPC. Writing over what a file has already still works. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

enum { AT_FILE_POSITION = -1 };

static bool lacks_room(int file, off_t offset, size_t size)
{
    const char *switch_path = getenv("FULL_DISK_SWITCH");
    char part[100] = "", link[40], path[PATH_MAX] = "";
    int earlier_error = errno;
    struct stat status;

    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    bool is_full = switch_path && readlink(switch_path, part, sizeof part - 1) > 0 &&
                   readlink(link, path, sizeof path - 1) > 0 && strstr(path, part) && fstat(file, &status) == 0 &&
                   S_ISREG(status.st_mode) &&
                   (offset == AT_FILE_POSITION ? lseek(file, 0, SEEK_CUR) : offset) + (off_t)size > status.st_size;
    errno = is_full ? ENOSPC : earlier_error;
    return is_full;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved
ssize_t write(int file, const void *bytes, size_t size)
{
    return lacks_room(file, AT_FILE_POSITION, size) ? -1 : syscall(SYS_write, file, bytes, size);
}

ssize_t pwritev(int file, const struct iovec *pieces, int count, off_t offset)
{
    size_t size = 0;

    for (int i = 0; i < count; i++)
        size += pieces[i].iov_len;
    return lacks_room(file, offset, size) ? -1 : pwritev2(file, pieces, count, offset, 0);
}

ssize_t pwrite(int file, const void *bytes, size_t size, off_t offset)
{
    return pwritev(file, &(struct iovec){(void *)bytes, size}, 1, offset);
}

int posix_fallocate(int file, off_t offset, off_t size)
{
    return lacks_room(file, offset, (size_t)size) ? ENOSPC : posix_fallocate64(file, offset, size);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
