#include "db/postgres_process.h"

#include "common/file.h"
#include "common/log.h"
#include "common/timestamp.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <pwd.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { LEFTOVER_STOP_SECONDS = 60 };

const char *postgres_find_programs(struct arena *arena, const char *version, struct problem *problem)
{
    const char *chosen = getenv("PANELPROOF_POSTGRES_BIN");
    const char *pattern = chosen ? arena_format(arena, "%s/postgres", chosen)
                                 : arena_format(arena, "/usr/lib/postgresql/%s/bin/postgres", version ? version : "*");
    const char *newest = NULL;
    glob_t found;

    if (glob(pattern, 0, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            if (!newest || strverscmp(found.gl_pathv[i], newest) > 0)
                newest = found.gl_pathv[i];
    const char *folder = newest ? dirname(arena_text(arena, newest)) : NULL;
    globfree(&found);
    if (!folder)
        problem_set(problem, PROBLEM_INVALID,
                    "PostgreSQL is not at %s; install the package postgresql-%s, name its bin folder in "
                    "PANELPROOF_POSTGRES_BIN, or use --database",
                    pattern, version ? version : "15");
    return folder;
}

bool postgres_choose_user(struct postgres_home *home, struct problem *problem)
{
    struct stat status;

    home->uid = geteuid();
    home->gid = getegid();
    if (fstat(home->folder, &status) != 0)
        return file_problem(problem, "examine", "the database's folder");
    if (home->uid != 0)
        return true;
    home->uid = status.st_uid;
    home->gid = status.st_gid;
    if (home->uid != 0)
        return true;

    const struct passwd *user = getpwnam("postgres");
    user = user ? user : getpwnam("nobody");
    if (!user)
        return problem_set(problem, PROBLEM_INVALID,
                           "PostgreSQL will not run as root, and there is no user postgres or nobody to run it");
    home->uid = user->pw_uid;
    home->gid = user->pw_gid;
    return fchown(home->folder, home->uid, home->gid) == 0 ||
           file_problem(problem, "hand over", "the database's folder");
}

/* Plain system calls: the C library's wrappers take locks that another thread may have held at the fork. */
static bool become_user(const struct postgres_home *home)
{
    return geteuid() != 0 || (syscall(SYS_setgroups, 0, NULL) == 0 && syscall(SYS_setgid, home->gid) == 0 &&
                              syscall(SYS_setuid, home->uid) == 0);
}

pid_t postgres_spawn(const struct postgres_home *home, const char *const *arguments)
{
    static const char failure[] = "the program could not be started\n";
    /* Nothing is inherited: a PGPORT or PGDATA meant for another cluster would mislead this one. */
    static const char *const environment[] = {"PATH=/usr/bin:/bin", "LC_ALL=C", "TZ=UTC", NULL};
    char program[PATH_MAX];
    pid_t parent = getpid();
    sigset_t no_signals;

    snprintf(program, sizeof program, "%s/%s", home->bin_folder, arguments[0]);
    const char *with_path[32] = {program};
    for (size_t i = 1; arguments[i]; i++)
        with_path[i] = arguments[i];

    pid_t child = fork();
    if (child != 0)
        return child;
    /* Its own session keeps Ctrl-C from stopping the database under requests that are still being answered. */
    if (setsid() >= 0 && dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) >= 0 &&
        dup2(home->log, STDOUT_FILENO) >= 0 && dup2(home->log, STDERR_FILENO) >= 0 &&
        fcntl(home->folder, F_SETFD, 0) == 0 && chdir("/") == 0 && become_user(home) &&
        prctl(PR_SET_PDEATHSIG, SIGINT) == 0 && getppid() == parent && sigemptyset(&no_signals) == 0 &&
        sigprocmask(SIG_SETMASK, &no_signals, NULL) == 0)
        execve(program, (char *const *)with_path, (char *const *)environment);
    _exit(write(STDERR_FILENO, failure, sizeof failure - 1) < 0 ? 126 : 127);
}

/* The number in a lock file may since have gone to a zombie or to an unrelated process. */
static bool is_postmaster_of(const struct postgres_home *home, long pid)
{
    char link[64];
    char program[PATH_MAX] = "";
    struct stat ours, theirs;

    snprintf(link, sizeof link, "/proc/%ld/exe", pid);
    if (readlink(link, program, sizeof program - 1) < 0 || !strstr(program, "/postgres"))
        return false;
    snprintf(link, sizeof link, "/proc/%ld/cwd", pid);
    return fstat(home->folder, &ours) == 0 && stat(link, &theirs) == 0 && ours.st_dev == theirs.st_dev &&
           ours.st_ino == theirs.st_ino;
}

static bool is_hidden_from_us(long pid)
{
    char link[64];
    char program[16];

    snprintf(link, sizeof link, "/proc/%ld/exe", pid);
    return readlink(link, program, sizeof program) < 0 && errno == EACCES;
}

bool postgres_clear_leftovers(struct arena *arena, const struct postgres_home *home, struct problem *problem)
{
    struct buffer lock_file = {.arena = arena};

    if (!file_read(arena_format(arena, "%s/postmaster.pid", home->path), 4096, &lock_file, &(struct problem){0}))
        return true;
    long pid = labs(strtol(buffer_string(&lock_file), NULL, 10));
    if (is_hidden_from_us(pid)) /* as in a container without CAP_SYS_PTRACE; PostgreSQL will judge for itself */
        return true;
    if (is_postmaster_of(home, pid)) {
        log_line("stopping the database that an earlier server left running, process %ld", pid);
        kill((pid_t)pid, SIGINT);
    }
    for (double deadline = monotonic_seconds() + LEFTOVER_STOP_SECONDS; is_postmaster_of(home, pid);) {
        if (monotonic_seconds() > deadline)
            return problem_set(problem, PROBLEM_UNAVAILABLE,
                               "the database of an earlier server, process %ld, does not stop", pid);
        sleep_seconds(0.01);
    }
    unlinkat(home->folder, "postmaster.pid", 0);
    unlinkat(home->folder, ".s.PGSQL.5432.lock", 0);
    return true;
}
