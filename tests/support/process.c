#include "support/process.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 120 };

pid_t process_start(const char *const *arguments, const char *input_path, const char *output_path,
                    const char *errors_path)
{
    const int appending = O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC;
    pid_t child = fork();

    REQUIRE(child >= 0);
    if (child > 0)
        return child;
    if (prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 && dup2(open(input_path, O_RDONLY | O_CLOEXEC), STDIN_FILENO) >= 0 &&
        dup2(open(output_path, appending, 0600), STDOUT_FILENO) >= 0 &&
        dup2(open(errors_path, appending, 0600), STDERR_FILENO) >= 0)
        execvp(arguments[0], (char *const *)arguments);
    _exit(127);
}

int process_wait(pid_t child)
{
    double deadline = monotonic_seconds() + PATIENCE_SECONDS;
    int status = 0;

    while (waitpid(child, &status, WNOHANG) == 0) {
        if (monotonic_seconds() > deadline)
            kill(child, SIGKILL);
        sleep_seconds(0.002);
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/* The file reads "PID (NAME) STATE PARENT ...". */
static pid_t parent_in(const char *stat_path)
{
    char line[512] = "";
    FILE *file = fopen(stat_path, "re");
    const char *name_end = file && fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;

    if (file)
        fclose(file);
    return name_end ? (pid_t)strtol(name_end + strlen(") S"), NULL, 10) : 0;
}

void process_signal_family(pid_t parent, int signal_number)
{
    LIST_OF(pid_t) children = {0};
    struct arena *scratch;
    glob_t found;

    if (parent <= 1 || kill(parent, SIGSTOP) != 0) /* so that it has no more children */
        return;
    scratch = arena_new();
    if (glob("/proc/[0-9]*/stat", 0, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            if (parent_in(found.gl_pathv[i]) == parent)
                *LIST_ADD(scratch, children) = (pid_t)strtol(found.gl_pathv[i] + strlen("/proc/"), NULL, 10);
    globfree(&found);
    LIST_EACH (child, children)
        kill(*child, signal_number);
    arena_free(scratch);
    kill(parent, signal_number);
    if (signal_number != SIGSTOP)
        kill(parent, SIGCONT);
}

static void thaw(void *parent)
{
    process_signal_family(*(pid_t *)parent, SIGCONT);
}

void process_freeze_family(pid_t parent)
{
    process_signal_family(parent, SIGSTOP);
    arena_adopt(arena, arena_copy(arena, &parent, sizeof parent), thaw);
}

struct finished process_run(const char *input_path, const char *const *arguments)
{
    const char *folder = scratch_folder(arena);
    const char *output_path = FORMAT("%s/output", folder);
    const char *errors_path = FORMAT("%s/errors", folder);
    struct finished finished = {.status = process_wait(process_start(arguments, input_path, output_path, errors_path))};

    finished.output = read_text(output_path);
    finished.errors = read_text(errors_path);
    finished.json = json_parse(arena, finished.output, strlen(finished.output), &(struct problem){0});
    return finished;
}

void check_fails(struct finished finished, int status, const char *part, const char *file, int line)
{
    check_that(finished.status == status && strstr(finished.errors, part), file, line,
               "exit %d with [%.1200s], expected %d with [%s]", finished.status, finished.errors, status, part);
}

struct finished check_succeeds(struct finished finished, const char *file, int line)
{
    check_that(finished.status == 0, file, line, "exit %d with [%.1200s] [%.400s]", finished.status, finished.errors,
               finished.output);
    return finished;
}
