#include "cli/commands.h"

#include "common/file.h"
#include "schedules/plan_json.h"
#include "schedules/workload_json.h"

#include <inttypes.h>
#include <stdio.h>

enum { MAX_FILE_BYTES = 16 * 1024 * 1024 };

struct solve_options {
    const char *file;
    double seconds;
    int64_t steps, seed, threads;
};

struct check_options {
    const char *file, *plan;
};

static const struct field solve_options_fields[] = {
    {AS_TEXT(struct solve_options, file), .positional = true, .max = 4000,
     .doc = "Machines and jobs as JSON, or - for standard input."},
    {AS_NUMBER(struct solve_options, seconds), .fallback = "1", .max = 86400,
     .doc = "How long to search. With 0, jobs are placed by earliest due date."},
    {AS_INTEGER(struct solve_options, steps), .optional = true, .min = 1, .max = 1e12,
     .doc = "Try this many changes instead of watching the clock, which gives the same plan each time."},
    {AS_INTEGER(struct solve_options, seed), .fallback = "1", .max = 1e12, .doc = "Of the random choices."},
    {AS_INTEGER(struct solve_options, threads), .fallback = "1", .min = 1, .max = 64,
     .doc = "Independent searches, of which the best is taken."},
    {0},
};
static const struct shape solve_options_shape = {SHAPE_OF(solve_options)};

static const struct field check_options_fields[] = {
    {AS_TEXT(struct check_options, file), .positional = true, .max = 4000, .doc = "Machines and jobs as JSON."},
    {AS_TEXT(struct check_options, plan), .positional = true, .max = 4000,
     .doc = "Their plan as JSON, or - for standard input."},
    {0},
};
static const struct shape check_options_shape = {SHAPE_OF(check_options)};

static bool read_workload(const struct invocation *invocation, const char *path, struct workload *workload)
{
    struct buffer content = {.arena = invocation->arena};

    return file_read(path, MAX_FILE_BYTES, &content, invocation->problem) &&
           workload_parse(invocation->arena, buffer_string(&content), content.size, workload, invocation->problem);
}

static bool solve(const struct invocation *invocation)
{
    const struct solve_options *options = invocation->options;
    double began = monotonic_seconds();
    struct workload workload;
    struct plan plan;
    struct plan_report report;

    if (!read_workload(invocation, options->file, &workload))
        return false;
    struct search_limits limits = {.seconds = options->seconds - (monotonic_seconds() - began),
                                   .clock_seconds = monotonic_seconds,
                                   .steps = options->steps == NO_INTEGER ? 0 : options->steps,
                                   .seed = (uint64_t)options->seed,
                                   .threads = (int)options->threads};
    if (!plan_solve(invocation->arena, &workload, limits, &plan, invocation->problem) ||
        !plan_report(invocation->arena, &workload, &plan, &report, invocation->problem))
        return false;
    invocation_print_json(invocation, &plan_report_shape, &report);
    return true;
}

static bool check(const struct invocation *invocation)
{
    const struct check_options *options = invocation->options;
    struct buffer content = {.arena = invocation->arena};
    struct workload workload;
    struct plan plan;
    struct plan_report report;

    if (!read_workload(invocation, options->file, &workload) ||
        !file_read(options->plan, MAX_FILE_BYTES, &content, invocation->problem))
        return false;
    if (!plan_parse(invocation->arena, &workload, buffer_string(&content), content.size, &plan, invocation->problem)) {
        problem_prefix(invocation->problem, "in the plan");
        return false;
    }
    if (!plan_report(invocation->arena, &workload, &plan, &report, invocation->problem))
        return false;
    if (invocation->wants_json)
        invocation_print_json(invocation, &plan_report_shape, &report);
    else
        printf("The plan keeps every rule. Objective %" PRId64 "; %" PRId64 " late by %" PRId64 " in all, %" PRId64
               " moved, %" PRId64 " unplaced.\n",
               report.score.objective, report.score.late_jobs, report.score.late_time, report.score.moved_jobs,
               report.score.unplaced_jobs);
    return true;
}

const struct command plan_solve_command = {
    .name = "plan solve",
    .summary = "Plan a test lab's jobs on its machines.\n"
               "It prints JSON: the score, the late and unplaced jobs with their obstacles, and the batches.",
    .example = "panelproof plan solve lab.json --seconds 2",
    .options = &solve_options_shape,
    .run = solve,
};

const struct command plan_check_command = {
    .name = "plan check",
    .summary = "Hold a plan against every rule, and score it.",
    .example = "panelproof plan check lab.json plan.json",
    .options = &check_options_shape,
    .run = check,
};
