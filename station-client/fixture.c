#include "station/fixture.h"

#include "common/timestamp.h"
#include "station/measured.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* In a group of its own, so that all of it can be stopped; and with no input, so that it eats no scans. */
static int start(const char *command, int output, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;

    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    int failure =
        posix_spawn(child, "/bin/sh", &actions, &attributes, (char *[]){"sh", "-c", (char *)command, NULL}, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* Until the program has ended, though something that it started may keep the pipe open. */
static bool collect(pid_t child, int pipe_end, double deadline, struct buffer *output, int *status)
{
    struct pollfd watched = {pipe_end, POLLIN};
    bool has_ended = false;
    char bytes[4096];

    while (monotonic_seconds() < deadline && output->size <= MEASURED_MAX_BYTES) {
        ssize_t size = poll(&watched, 1, has_ended ? 0 : 5) > 0 ? read(pipe_end, bytes, sizeof bytes) : -1;
        if (size > 0) {
            buffer_add(output, bytes, (size_t)size);
            continue;
        }
        if (has_ended)
            return true;
        watched.fd = size == 0 ? -1 : watched.fd;
        has_ended = waitpid(child, status, WNOHANG) == child;
    }
    if (!has_ended) {
        kill(-child, SIGKILL);
        waitpid(child, status, 0);
    }
    return false;
}

bool fixture_run(const char *command, const char *serial, double seconds, struct buffer *output,
                 struct problem *problem)
{
    int ends[2], status = 0;
    pid_t child;

    if (setenv("PANELPROOF_SERIAL", serial, 1) != 0 || pipe2(ends, O_CLOEXEC) != 0)
        return problem_set(problem, PROBLEM_INTERNAL, "the fixture cannot start: %s", strerror(errno));
    int failure = start(command, ends[1], &child);
    close(ends[1]);
    bool has_ended = !failure && collect(child, ends[0], monotonic_seconds() + seconds, output, &status);
    close(ends[0]);

    if (failure)
        return problem_set(problem, PROBLEM_INTERNAL, "the fixture cannot start: %s", strerror(failure));
    if (output->size > MEASURED_MAX_BYTES)
        return problem_set(problem, PROBLEM_TOO_LARGE, "the fixture printed more than %d bytes", MEASURED_MAX_BYTES);
    if (!has_ended)
        return problem_set(problem, PROBLEM_INVALID, "the fixture was stopped after %g s", seconds);
    return !status || problem_set(problem, PROBLEM_INVALID, "the fixture ended with %s %d",
                                  WIFEXITED(status) ? "the status" : "the signal",
                                  WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
}
