/* Random labs with every feature, through the planner and the validator. */
#include "support/test.h"

#include "schedules/first_plan.h"
#include "schedules/mover.h"

enum { LABS = 150, STEPS = 2000 };

static int64_t roll(struct dice *dice, unsigned limit)
{
    return dice_below(dice, limit);
}

static bool one_in(struct dice *dice, unsigned count)
{
    return dice_below(dice, count) == 0;
}

/* Some touch, and some have no length. */
static period_list random_periods(struct dice *dice, int64_t count, unsigned longest, unsigned longest_pause)
{
    period_list periods = {0};

    for (int64_t time = 0; count > 0; count--) {
        int64_t open = time + (one_in(dice, 3) ? 0 : roll(dice, longest_pause));
        time = open + roll(dice, longest);
        *LIST_ADD(arena, periods) = (struct period){open, time};
    }
    return periods;
}

static const int64_t *random_matrix(struct dice *dice, size_t families)
{
    int64_t *matrix = arena_array(arena, families * families, sizeof *matrix);

    for (size_t i = 0; i < families * families; i++)
        matrix[i] = one_in(dice, 3) ? 0 : roll(dice, 8);
    return one_in(dice, 5) ? NULL : matrix;
}

static struct placement random_placement(struct dice *dice, const struct workload *lab)
{
    return (struct placement){one_in(dice, 4) ? NO_INDEX : dice_below(dice, (unsigned)lab->machines.count),
                              one_in(dice, 4) ? NO_INTEGER : roll(dice, 100)};
}

static struct job random_job(struct dice *dice, const struct workload *lab)
{
    struct job job = job_blank();

    job.id = FORMAT("J%zu", lab->jobs.count);
    job.family = dice_below(dice, (unsigned)lab->families.count);
    job.size = 1 + roll(dice, 4);
    job.release = roll(dice, 50);
    job.min_duration = 1 + roll(dice, 20);
    job.due = one_in(dice, 5) ? NO_INTEGER : job.release + roll(dice, 80);
    job.max_duration = one_in(dice, 2) ? NO_INTEGER : job.min_duration + roll(dice, 10);
    job.priority = one_in(dice, 2) ? 1 : 1 + roll(dice, 100);
    job.attended = one_in(dice, 6);
    for (size_t machine = 0; machine < lab->machines.count; machine++)
        if (!one_in(dice, 4))
            *LIST_ADD(arena, job.machines) = machine;
    if (lab->jobs.count && one_in(dice, 3))
        job.after = dice_below(dice, (unsigned)lab->jobs.count);
    job.gap = roll(dice, 5);
    if (one_in(dice, 8)) {
        job.running.machine = dice_below(dice, (unsigned)lab->machines.count);
        job.running.start = roll(dice, 15) - 10;
    }
    if (one_in(dice, 8))
        job.pin = random_placement(dice, lab);
    if (one_in(dice, 3))
        job.announced = random_placement(dice, lab);
    return job;
}

static struct workload random_lab(uint64_t seed)
{
    struct dice dice = {seed};
    struct workload lab = {.weights = {1, 2, 500}, .has_shifts = one_in(&dice, 2)};

    if (!one_in(&dice, 4))
        lab.weights = (struct weights){1, 1, 200, 20, 50, 1, 1};
    for (int64_t count = 1 + roll(&dice, 3); count; count--)
        *LIST_ADD(arena, lab.families) = FORMAT("F%zu", (size_t)count);
    lab.setup_time = random_matrix(&dice, lab.families.count);
    lab.setup_cost = random_matrix(&dice, lab.families.count);
    lab.staffed = random_periods(&dice, roll(&dice, 40), 20, 12);
    for (int64_t count = 1 + roll(&dice, 4); count; count--) {
        struct machine machine = {.id = FORMAT("M%zu", lab.machines.count)};
        machine.capacity = 1 + roll(&dice, 10);
        machine.initial_family = dice_below(&dice, (unsigned)lab.families.count);
        machine.windows = random_periods(&dice, roll(&dice, 6), 150, 20);
        machine.setup_time = one_in(&dice, 2) ? random_matrix(&dice, lab.families.count) : NULL;
        machine.shared = one_in(&dice, 2);
        *LIST_ADD(arena, lab.machines) = machine;
    }
    for (int64_t count = roll(&dice, 30); count; count--) {
        struct job job = random_job(&dice, &lab);
        *LIST_ADD(arena, lab.jobs) = job;
    }
    return lab;
}

/* Ends the test unless the plan is valid. */
static struct tally tally_of(const struct workload *lab, const struct plan *plan)
{
    struct arena *scratch = arena_new();
    struct plan_score score;
    struct tally tally = {0};
    bool is_valid = plan_validate(scratch, lab, plan, &score, &problem);

    arena_free(scratch);
    REQUIRE(is_valid);
    LIST_EACH (job, lab->jobs)
        tally.missing += job->priority;
    LIST_EACH (batch, plan->batches)
        LIST_EACH (job, batch->jobs)
            tally.missing -= lab->jobs.items[*job].priority;
    tally.cost = score.objective;
    return tally;
}

static struct plan solved(const struct workload *lab, int64_t steps, int threads)
{
    struct plan plan;

    REQUIRE(
        plan_solve(arena, lab, (struct search_limits){.steps = steps, .seed = 7, .threads = threads}, &plan, &problem));
    return plan;
}

TEST(plans_are_valid_and_no_worse_than_dispatch)
{
    for (unsigned seed = 1; seed <= LABS; seed++) {
        struct workload lab = random_lab(seed);
        struct plan plan = solved(&lab, STEPS, 1), dispatched;
        REQUIRE(plan_dispatch(arena, &lab, &dispatched, &problem));
        CHECK_THAT(!tally_is_better(tally_of(&lab, &dispatched), tally_of(&lab, &plan)), "lab %u", seed);

        const struct job_outcome *outcomes = plan_explain(arena, &lab, &plan);
        for (size_t i = 0; i < lab.jobs.count; i++) {
            const struct batch *batch = outcomes[i].batch == NO_INDEX ? NULL : plan.batches.items + outcomes[i].batch;
            int64_t due = lab.jobs.items[i].due;
            bool is_fine = batch && (due == NO_INTEGER || batch->start + batch->duration <= due);
            CHECK_THAT(is_fine == (outcomes[i].obstacle == OBSTACLE_NONE), "lab %u, job %zu", seed, i);
        }
    }
}

/* With nothing tied and only the number of late jobs weighed, the search first chooses the punctual jobs. */
TEST(plans_built_around_the_punctual_jobs_are_valid_and_no_worse_than_dispatch)
{
    for (unsigned seed = 1; seed <= LABS; seed++) {
        struct workload lab = random_lab(seed);
        lab.weights = (struct weights){.run_time = 1, .setup_cost = 2, .late_job = 500};
        LIST_EACH (job, lab.jobs) {
            job->after = NO_INDEX;
            job->pin.start = NO_INTEGER;
        }
        REQUIRE(board_new_punctual(arena, &lab));

        struct plan plan = solved(&lab, STEPS, 1), dispatched;
        REQUIRE(plan_dispatch(arena, &lab, &dispatched, &problem));
        CHECK_THAT(!tally_is_better(tally_of(&lab, &dispatched), tally_of(&lab, &plan)), "lab %u", seed);
    }
}

/* The validator's objective also has what the running jobs cost, which no move changes. */
TEST(every_kept_move_leaves_a_valid_plan_at_the_cost_that_the_search_believes)
{
    for (unsigned seed = 1; seed <= LABS; seed++) {
        struct workload lab = random_lab(seed);
        struct board *board = board_new(arena, &lab);
        struct plan plan = board_plan(arena, board);
        struct mover mover = mover_new(board, seed);
        int64_t fixed_cost = tally_of(&lab, &plan).cost;

        for (int step = 0; step < 400 && mover.movable.count; step++) {
            int64_t limit = step % 2 ? NEVER : board->tally.cost + 300;
            if (!mover_propose(&mover) || (step % 3 == 0 && !mover_propose(&mover)) || !board_settle(board, limit)) {
                board_undo(board);
                continue;
            }
            board_keep(board);
            plan = board_plan(arena, board);
            struct tally tally = tally_of(&lab, &plan);
            REQUIRE(tally.cost == board->tally.cost + fixed_cost && tally.missing == board->tally.missing);
        }
    }
}

TEST(replanning_never_does_worse_than_the_announced_plan)
{
    for (unsigned seed = 1; seed <= LABS; seed++) {
        struct workload lab = random_lab(seed);
        struct plan announced = solved(&lab, STEPS, 1);
        LIST_EACH (job, lab.jobs)
            job->announced = job_blank().announced;
        LIST_EACH (batch, announced.batches)
            LIST_EACH (job, batch->jobs)
                lab.jobs.items[*job].announced = (struct placement){batch->machine, batch->start};

        struct plan plan = solved(&lab, 1, 1);
        CHECK_THAT(!tally_is_better(tally_of(&lab, &announced), tally_of(&lab, &plan)), "lab %u", seed);
    }
}

TEST(a_step_limit_repeats_and_more_threads_do_no_worse)
{
    for (unsigned seed = 1; seed <= 10; seed++) {
        struct workload lab = random_lab(seed);
        struct plan first = solved(&lab, STEPS, 1), again = solved(&lab, STEPS, 1), wider = solved(&lab, STEPS, 3);
        CHECK_EQUAL(tally_of(&lab, &again).cost, tally_of(&lab, &first).cost);
        CHECK(!tally_is_better(tally_of(&lab, &first), tally_of(&lab, &wider)));
    }
}
