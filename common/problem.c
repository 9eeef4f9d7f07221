#include "common/problem.h"

#include "common/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void prepend(char *text, size_t capacity, const char *prefix)
{
    size_t prefix_size = strnlen(prefix, capacity - 1);
    size_t kept = strnlen(text, capacity - 1 - prefix_size);

    memmove(text + prefix_size, text, kept);
    memcpy(text, prefix, prefix_size);
    text[prefix_size + kept] = '\0';
    text_make_printable(text); /* a cut may have split a character */
}

static void step_out(struct problem *problem, const char *in_detail, const char *in_pointer)
{
    if (problem->detail[0] != ' ' && problem->detail[0] != '[')
        prepend(problem->detail, sizeof problem->detail, ".");
    prepend(problem->detail, sizeof problem->detail, in_detail);
    prepend(problem->pointer, sizeof problem->pointer, in_pointer);
    prepend(problem->pointer, sizeof problem->pointer, "/");
}

void problem_record(struct problem *problem, enum problem_kind kind, const char *field, const char *format, ...)
{
    char detail[sizeof problem->detail]; /* an argument may be the old detail */
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    text_make_printable(detail);
    *problem = (struct problem){.kind = kind};
    memcpy(problem->detail, detail, strlen(detail));
    if (field)
        prepend(problem->detail, sizeof problem->detail, " ");
    if (field && *field)
        problem_within(problem, field);
}

void problem_within(struct problem *problem, const char *field)
{
    step_out(problem, field, field);
}

void problem_within_item(struct problem *problem, size_t index)
{
    char in_detail[32];
    char in_pointer[32];

    snprintf(in_detail, sizeof in_detail, "[%zu]", index);
    snprintf(in_pointer, sizeof in_pointer, "%zu", index);
    step_out(problem, in_detail, in_pointer);
}

void problem_prefix(struct problem *problem, const char *format, ...)
{
    char context[sizeof problem->detail / 2];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    prepend(problem->detail, sizeof problem->detail, ": ");
    prepend(problem->detail, sizeof problem->detail, context);
}
