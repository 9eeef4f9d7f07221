/* Any bytes as the planner's problem. The validator, which shares no code with the search, judges the plan. */
#include "promise.h"

#include "schedules/plan_json.h"
#include "schedules/workload_json.h"

static void try_input(struct arena *arena, struct bytes input)
{
    const struct search_limits limits = {.clock_seconds = monotonic_seconds, .steps = 30, .seed = 1, .threads = 1};
    struct problem problem = {0};
    struct workload workload;
    struct plan plan;
    struct plan_report report;
    struct plan_score score;

    if (!taken_or_explained(workload_parse(arena, input.start, input.size, &workload, &problem), &problem) ||
        !taken_or_explained(plan_solve(arena, &workload, limits, &plan, &problem), &problem))
        return;
    require(plan_report(arena, &workload, &plan, &report, &problem), problem.detail);
    const char *json = shape_json(arena, &plan_report_shape, &report);
    require(plan_parse(arena, &workload, json, strlen(json), &plan, &problem) &&
                plan_validate(arena, &workload, &plan, &score, &problem),
            problem.detail);
    require(score.objective == report.score.objective, "a plan that is read back has the same score");
}
