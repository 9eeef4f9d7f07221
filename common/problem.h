/* Why something was refused or failed. The caller owns the struct; the server sends it as an RFC 9457 problem and a
 * command prints it. The setters yield false, so that `return problem_set(...)` ends a function that failed. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum problem_kind {
    PROBLEM_NONE,
    PROBLEM_MALFORMED, /* cannot be parsed at all */
    PROBLEM_INVALID,   /* parsed, but a value is wrong */
    PROBLEM_USAGE,     /* a command line that makes no sense */
    PROBLEM_UNAUTHENTICATED,
    PROBLEM_FORBIDDEN,
    PROBLEM_NOT_FOUND,
    PROBLEM_METHOD,
    PROBLEM_DUPLICATE,
    PROBLEM_CONFLICT,  /* at odds with what is already recorded */
    PROBLEM_TOO_EARLY, /* an earlier step is due, whose record may yet come */
    PROBLEM_KEY_REUSED,
    PROBLEM_TOO_LARGE,
    PROBLEM_TOO_OFTEN,
    PROBLEM_UNAVAILABLE, /* worth trying again later */
    PROBLEM_INTERNAL,
};

struct problem {
    enum problem_kind kind;
    char detail[800];
    char pointer[200]; /* a JSON pointer to the field at fault, or empty */
    int wait_seconds;  /* with PROBLEM_TOO_OFTEN */
};

void problem_record(struct problem *problem, enum problem_kind kind, const char *field, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* These are macros so that the static analyser sees the `false`. */
#define problem_set(problem, kind, ...) (problem_record((problem), (kind), NULL, __VA_ARGS__), problem_failed())

/* An invalid field. The text goes on from its name: problem_field(p, "hours", "is %g; expected ...", hours).
 * An empty name stands for a value that an outer problem_within will name. */
#define problem_field(problem, field, ...)                                                                             \
    (problem_record((problem), PROBLEM_INVALID, (field), __VA_ARGS__), problem_failed())

static inline bool problem_failed(void)
{
    return false;
}

/* Moves a field's problem one level out: "min is ..." becomes "limits.min is ..." or "[3].min is ...". */
void problem_within(struct problem *problem, const char *field);
void problem_within_item(struct problem *problem, size_t index);

/* Both at once, giving "tests[3].min is ...". Yields false. */
static inline bool problem_within_list(struct problem *problem, const char *field, size_t index)
{
    problem_within_item(problem, index);
    problem_within(problem, field);
    return false;
}

/* Puts "context: " before the detail. */
void problem_prefix(struct problem *problem, const char *format, ...) __attribute__((format(printf, 2, 3)));
