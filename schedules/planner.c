/* Runs one search a thread, each on a board of its own, and takes the best. */
#include "schedules/planner.h"

#include "schedules/anneal.h"
#include "schedules/first_plan.h"

#include <pthread.h>

struct worker {
    struct arena *arena;
    const struct workload *workload;
    struct search_limits limits;
    double began;
    struct board *board;
    pthread_t thread;
    bool has_thread;
};

static void *work(void *argument)
{
    struct worker *worker = argument;

    worker->board = board_new(worker->arena, worker->workload);
    anneal(worker->board, worker->limits, worker->began);
    return NULL;
}

bool plan_solve(struct arena *arena, const struct workload *workload, struct search_limits limits, struct plan *plan,
                struct problem *problem)
{
    if (!limits.steps && !limits.clock_seconds)
        return problem_set(problem, PROBLEM_INTERNAL, "a search needs a clock or a number of steps");
    double began = limits.steps ? 0 : limits.clock_seconds();
    if (!workload_check(arena, workload, problem))
        return false;

    size_t count = (size_t)larger(limits.threads, 1);
    struct worker *workers = arena_array(arena, count, sizeof *workers), *best = workers;
    for (size_t i = 0; i < count; i++) {
        workers[i] = (struct worker){.arena = arena_new(), .workload = workload, .limits = limits, .began = began};
        workers[i].limits.seed += (uint64_t)i << 48;
        /* A thread that cannot be had is one search fewer. */
        workers[i].has_thread = i > 0 && pthread_create(&workers[i].thread, NULL, work, &workers[i]) == 0;
    }
    work(&workers[0]);
    for (struct worker *worker = workers; worker < workers + count; worker++)
        if (worker->has_thread && pthread_join(worker->thread, NULL) == 0 &&
            tally_is_better(worker->board->tally, best->board->tally))
            best = worker;
    *plan = board_plan(arena, best->board);
    for (size_t i = 0; i < count; i++)
        arena_free(workers[i].arena);
    return true;
}

bool plan_dispatch(struct arena *arena, const struct workload *workload, struct plan *plan, struct problem *problem)
{
    if (!workload_check(arena, workload, problem))
        return false;

    struct arena *scratch = arena_new();
    struct board *board = board_new(scratch, workload);
    first_plan_dispatch(board);
    *plan = board_plan(arena, board);
    arena_free(scratch);
    return true;
}
