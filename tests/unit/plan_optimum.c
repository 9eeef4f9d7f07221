/* The search against an exhaustive one, on ovens: no sharing, shifts or sequences. */
#include "support/test.h"

#include "schedules/planner.h"

enum { JOBS = 7, ALL_JOBS = (1 << JOBS) - 1, FAMILIES = 2, LABS = 25 };
#define NO_PLAN (INT64_MAX / 4)

static struct workload random_ovens(struct dice *dice)
{
    int64_t *setups = arena_array(arena, 2 * FAMILIES * FAMILIES, sizeof *setups);
    struct workload lab = {.weights = {4, 3, 600}, .setup_time = setups, .setup_cost = setups + FAMILIES * FAMILIES};

    for (int i = 0; i < 2 * FAMILIES * FAMILIES; i++)
        setups[i] = dice_below(dice, 4);
    for (int i = 0; i < FAMILIES; i++)
        *LIST_ADD(arena, lab.families) = FORMAT("F%d", i);
    for (size_t i = 0; i < 2; i++) {
        struct machine oven = {.id = FORMAT("M%zu", i), .capacity = 4 + dice_below(dice, 5), .initial_family = i};
        *LIST_ADD(arena, oven.windows) = (struct period){dice_below(dice, 5), 10 + dice_below(dice, 10)};
        *LIST_ADD(arena, oven.windows) = (struct period){20, 35 + dice_below(dice, 30)};
        *LIST_ADD(arena, lab.machines) = oven;
    }
    for (int i = 0; i < JOBS; i++) {
        struct job job = job_blank();
        unsigned machines = 1 + dice_below(dice, 3);
        job.id = FORMAT("J%d", i);
        job.family = dice_below(dice, FAMILIES);
        job.size = 1 + dice_below(dice, 4);
        job.release = dice_below(dice, 15);
        job.min_duration = 1 + dice_below(dice, 10);
        job.max_duration = job.min_duration + dice_below(dice, 6);
        job.due = job.release + job.min_duration + dice_below(dice, 15);
        for (size_t machine = 0; machine < 2; machine++)
            if (machines >> machine & 1)
                *LIST_ADD(arena, job.machines) = machine;
        *LIST_ADD(arena, lab.jobs) = job;
    }
    return lab;
}

/* A machine after some batches. */
struct state {
    size_t machine, family;
    int64_t time, cost;
};

/* Runs a set of jobs as the next batch, as early as it can. */
static bool advance(const struct workload *lab, unsigned set, struct state *state)
{
    const struct machine *machine = &lab->machines.items[state->machine];
    size_t family = lab->jobs.items[__builtin_ctz(set)].family, changeover = state->family * FAMILIES + family;
    int64_t size = 0, start = state->time + lab->setup_time[changeover], shortest = 0, longest = NO_PLAN;

    for (unsigned rest = set; rest; rest &= rest - 1) {
        const struct job *job = &lab->jobs.items[__builtin_ctz(rest)];
        if (job->family != family || (job->machines.count == 1 && job->machines.items[0] != state->machine))
            return false;
        size += job->size;
        start = larger(start, job->release);
        shortest = larger(shortest, job->min_duration);
        longest = smaller(longest, job->max_duration);
    }
    LIST_EACH (window, machine->windows) {
        state->time = larger(start, window->open + lab->setup_time[changeover]) + shortest;
        if (state->time > window->close)
            continue;
        state->family = family;
        state->cost += lab->weights.run_time * shortest + lab->weights.setup_cost * lab->setup_cost[changeover];
        for (unsigned rest = set; rest; rest &= rest - 1)
            state->cost += state->time > lab->jobs.items[__builtin_ctz(rest)].due ? lab->weights.late_job : 0;
        return size <= machine->capacity && shortest <= longest;
    }
    return false;
}

/* Every series of batches on one machine, keeping the least cost of each set of jobs. */
static void try_all(const struct workload *lab, struct state state, unsigned done, int64_t *least)
{
    least[done] = smaller(least[done], state.cost);
    for (unsigned left = ALL_JOBS & ~done, set = left; set; set = (set - 1) & left) {
        struct state next = state;
        if (advance(lab, set, &next))
            try_all(lab, next, done | set, least);
    }
}

static int64_t optimum(const struct workload *lab)
{
    int64_t least[2][ALL_JOBS + 1], best = NO_PLAN;

    for (size_t machine = 0; machine < 2; machine++) {
        for (unsigned set = 0; set <= ALL_JOBS; set++)
            least[machine][set] = NO_PLAN;
        try_all(lab, (struct state){machine, lab->machines.items[machine].initial_family}, 0, least[machine]);
    }
    for (unsigned set = 0; set <= ALL_JOBS; set++)
        best = smaller(best, least[0][set] + least[1][ALL_JOBS & ~set]);
    return best;
}

TEST(the_search_finds_the_optimum_of_tiny_labs)
{
    struct dice dice = {11};

    for (int number = 0; number < LABS; number++) {
        struct workload lab = random_ovens(&dice);
        int64_t best = optimum(&lab);
        struct plan plan;
        struct plan_score score;
        REQUIRE(plan_solve(arena, &lab, (struct search_limits){.steps = 30000}, &plan, &problem));
        REQUIRE(plan_validate(arena, &lab, &plan, &score, &problem));
        CHECK_EQUAL(score.unplaced_jobs ? NO_PLAN : score.objective, best);
    }
}
