/* For LD_PRELOAD: /dev/i2c* and /sys/class/i2c-dev are looked up below the folder I2C_MODEL instead. A real I2C device
 * under any other name is refused, and so is all of it where the variable is not set. */
#undef _FORTIFY_SOURCE /* its inline functions have the names that are defined here */

#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum { I2C_DEVICE_MAJOR = 89 };

#define NEXT(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A refused path becomes the empty one, which no call finds. */
static const char *modelled(int folder, const char *path, char moved[PATH_MAX])
{
    const char *root = getenv("I2C_MODEL");
    struct stat status;

    if (starts_with(path, "/dev/i2c") || starts_with(path, "/sys/class/i2c-dev"))
        return root && *root && snprintf(moved, PATH_MAX, "%s%s", root, path) < PATH_MAX ? moved : "";
    if (fstatat(folder, path, &status, 0) == 0 && S_ISCHR(status.st_mode) && major(status.st_rdev) == I2C_DEVICE_MAJOR)
        return "";
    return path;
}

static int open_modelled(int folder, const char *path, int flags, va_list arguments)
{
    char moved[PATH_MAX];
    mode_t mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;

    return (int)syscall(SYS_openat, folder, modelled(folder, path, moved), flags, mode);
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,bugprone-reserved-identifier,cert-dcl*): libc's names
int open(const char *path, int flags, ...)
{
    va_list arguments;

    va_start(arguments, flags);
    int file = open_modelled(AT_FDCWD, path, flags, arguments);
    va_end(arguments);
    return file;
}

int openat(int folder, const char *path, int flags, ...)
{
    va_list arguments;

    va_start(arguments, flags);
    int file = open_modelled(folder, path, flags, arguments);
    va_end(arguments);
    return file;
}

FILE *fopen(const char *path, const char *mode)
{
    char moved[PATH_MAX];

    return NEXT(fopen)(modelled(AT_FDCWD, path, moved), mode);
}

DIR *opendir(const char *path)
{
    char moved[PATH_MAX];

    return NEXT(opendir)(modelled(AT_FDCWD, path, moved));
}

char *realpath(const char *path, char *resolved)
{
    char moved[PATH_MAX];

    return NEXT(realpath)(modelled(AT_FDCWD, path, moved), resolved);
}

/* The names by which builds with large files or _FORTIFY_SOURCE call the same. */
int open64(const char *path, int flags, ...) __attribute__((alias("open")));
int openat64(int folder, const char *path, int flags, ...) __attribute__((alias("openat")));
FILE *fopen64(const char *path, const char *mode) __attribute__((alias("fopen")));
int __open_2(const char *path, int flags);
int __openat_2(int folder, const char *path, int flags);
int __open64_2(const char *path, int flags) __attribute__((alias("__open_2")));
int __openat64_2(int folder, const char *path, int flags) __attribute__((alias("__openat_2")));
char *__realpath_chk(const char *path, char *resolved, size_t size);

int __open_2(const char *path, int flags)
{
    return open(path, flags, 0);
}

int __openat_2(int folder, const char *path, int flags)
{
    return openat(folder, path, flags, 0);
}

char *__realpath_chk(const char *path, char *resolved, size_t size)
{
    return size >= PATH_MAX ? realpath(path, resolved) : NULL;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name,bugprone-reserved-identifier,cert-dcl*)
