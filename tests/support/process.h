/* Running the built programs and other tools from a test. */
#pragma once

#include "support/test.h"

#include <sys/types.h>

#define PANELPROOF (BUILD_DIR "/panelproof")
#define STATION (BUILD_DIR "/panelproof-station")

#define ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})

struct finished {
    int status; /* 128 + N after signal N */
    const char *output, *errors;
    const cJSON *json; /* the output, if it is JSON */
};

/* The child gets SIGTERM if the tests die. Output is appended to the two files. */
pid_t process_start(const char *const *arguments, const char *input_path, const char *output_path,
                    const char *errors_path);

/* A child that has not ended in two minutes is killed. */
int process_wait(pid_t child);

/* Signals a process of ours and its children, which need not be in its group, as nearly at once as can be. */
void process_signal_family(pid_t parent, int signal_number);

/* Stops that family until the test ends or it gets SIGCONT. */
void process_freeze_family(pid_t parent);

struct finished process_run(const char *input_path, const char *const *arguments);

#define RUN(...) process_run("/dev/null", ARGUMENTS(__VA_ARGS__))
#define RUN_WITH_INPUT(text, ...) process_run(scratch_file("input", (text), strlen(text)), ARGUMENTS(__VA_ARGS__))

/* The command must exit with this status and say this on standard error. */
#define CHECK_FAILS(finished, status, part) check_fails((finished), (status), (part), __FILE__, __LINE__)
void check_fails(struct finished finished, int status, const char *part, const char *file, int line);

/* The command must succeed; yields it. */
#define SUCCEEDS(finished) check_succeeds((finished), __FILE__, __LINE__)
struct finished check_succeeds(struct finished finished, const char *file, int line);
