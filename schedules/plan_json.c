#include "schedules/plan_json.h"

#include "common/shape_read.h"
#include "schedules/names.h"

const char *const obstacle_names[] = {"no_machine", "too_large", "too_long", "sequence", "pin",
                                      "windows",    "shifts",    "busy",     NULL};

static const struct field plan_score_fields[] = {
    {AS_INTEGER(struct plan_score, objective), .doc = "The weighed sum of all costs."},
    {AS_INTEGER(struct plan_score, run_time), .doc = "How long the machines are loaded."},
    {AS_INTEGER(struct plan_score, setup_cost)},
    {AS_INTEGER(struct plan_score, late_jobs)},
    {AS_INTEGER(struct plan_score, late_time), .doc = "The lateness of all jobs together."},
    {AS_INTEGER(struct plan_score, moved_jobs), .doc = "Those that are not where they were announced."},
    {AS_INTEGER(struct plan_score, unplaced_jobs)},
    {0},
};
const struct shape plan_score_shape = {SHAPE_OF(plan_score)};

static const struct field batch_text_fields[] = {
    {AS_TEXT(struct batch_text, machine)},
    {AS_INTEGER(struct batch_text, start)},
    {AS_INTEGER(struct batch_text, duration)},
    {AS_TEXTS(struct batch_text, jobs), .min_items = 1, .max_items = WORKLOAD_MAX_JOBS},
    {0},
};
static const struct shape batch_text_shape = {SHAPE_OF(batch_text)};

static const struct field trouble_fields[] = {
    {AS_TEXT(struct trouble, job)},
    {AS_CHOICE(struct trouble, obstacle, obstacle_names)},
    {AS_INTEGER(struct trouble, late_by), .optional = true},
    {AS_INTEGER(struct trouble, earliest_end), .optional = true},
    {AS_TEXTS(struct trouble, in_the_way)},
    {0},
};
static const struct shape trouble_shape = {SHAPE_OF(trouble)};

static const struct field plan_report_fields[] = {
    {AS_STRUCT(struct plan_report, score, plan_score), .read_only = true},
    {AS_LIST(struct plan_report, late, trouble), .read_only = true},
    {AS_LIST(struct plan_report, unplaced, trouble), .read_only = true},
    {AS_LIST(struct plan_report, batches, batch_text), .max_items = WORKLOAD_MAX_JOBS},
    {0},
};
const struct shape plan_report_shape = {SHAPE_OF(plan_report)};

static text_list job_names(struct arena *arena, const struct workload *workload, index_list jobs)
{
    text_list names = {0};

    LIST_EACH (job, jobs)
        *LIST_ADD(arena, names) = workload->jobs.items[*job].id;
    return names;
}

bool plan_report(struct arena *arena, const struct workload *workload, const struct plan *plan,
                 struct plan_report *report, struct problem *problem)
{
    *report = (struct plan_report){0};
    if (!plan_validate(arena, workload, plan, &report->score, problem))
        return false;
    LIST_EACH (batch, plan->batches)
        *LIST_ADD(arena, report->batches) =
            (struct batch_text){workload->machines.items[batch->machine].id, batch->start, batch->duration,
                                job_names(arena, workload, batch->jobs)};

    const struct job_outcome *outcomes = plan_explain(arena, workload, plan);
    for (size_t i = 0; i < workload->jobs.count; i++) {
        const struct job *job = &workload->jobs.items[i];
        struct trouble trouble = {job->id, outcomes[i].obstacle, NO_INTEGER, outcomes[i].earliest_end,
                                  job_names(arena, workload, outcomes[i].in_the_way)};
        if (outcomes[i].batch == NO_INDEX) {
            *LIST_ADD(arena, report->unplaced) = trouble;
        } else if (trouble.obstacle != OBSTACLE_NONE) {
            const struct batch *batch = plan->batches.items + outcomes[i].batch;
            trouble.late_by = batch->start + batch->duration - job->due;
            *LIST_ADD(arena, report->late) = trouble;
        }
    }
    return true;
}

bool plan_parse(struct arena *arena, const struct workload *workload, const char *bytes, size_t size, struct plan *plan,
                struct problem *problem)
{
    struct names machines = {"machines"}, jobs = {"jobs"};
    struct plan_report report;

    LIST_EACH (machine, workload->machines)
        names_add(arena, &machines, machine->id);
    LIST_EACH (job, workload->jobs)
        names_add(arena, &jobs, job->id);
    if (!names_sort(&machines, problem) || !names_sort(&jobs, problem) ||
        !shape_parse(arena, &plan_report_shape, bytes, size, &report, problem))
        return false;
    *plan = (struct plan){0};
    LIST_EACH (text, report.batches) {
        struct batch batch = {.start = text->start, .duration = text->duration};
        if (!names_find(&machines, "machine", text->machine, &batch.machine, problem) ||
            !names_find_all(arena, &jobs, "jobs", text->jobs, &batch.jobs, problem))
            return problem_within_list(problem, "batches", plan->batches.count);
        *LIST_ADD(arena, plan->batches) = batch;
    }
    return true;
}
