/* The budget is spent in rounds, each a fall of the temperature, and then on polishing the best plan of them all. */
#include "schedules/anneal.h"

#include "schedules/first_plan.h"
#include "schedules/mover.h"

#include <math.h>

enum { STEPS_A_GLANCE = 128, PERCENT_DOUBLE_MOVES = 1 };

/* A small lab freezes long before its time is up, so it gets more rounds. A round's need grows as jobs squared. */
enum { MOST_ROUNDS = 40, JOB_PAIRS_IN_ALL_ROUNDS = 4000, PUNCTUAL_STEPS_A_JOB_PAIR = 200 };

/* Shares of the budget, of a round, and of a cooling. */
static const double rounds_share = 0.97, punctual_share = 0.55, making_room_share = 0.7;

/* Temperatures are multiples of a cost in the workload, so that the scale of its weights does not matter. */
static const double hottest_per_late_job = 0.3, coldest_per_running_job = 0.08, coldest_of_all = 0.2;
static const double reheating_factor = 4, polishing_factor = 0.05;
static const double punctual_hottest_per_fee = 0.25, punctual_coldest_per_fee = 0.08, after_punctual_per_fee = 0.05;
static const double moving_per_moved_job = 0.3;

/* Leaving out a short job in place of a long one is worth this many times the difference in run time. */
static const double making_room_per_run_time = 15;

struct budget {
    struct search_limits limits;
    double began;
    int64_t steps;
};

struct search {
    struct board *board;
    struct budget *budget;
    struct mover mover;
    struct snapshot empty, best;
    int64_t saved_at_step;
    double hottest, coldest;
};

enum purpose {
    TO_EXPLORE,
    TO_REPAIR, /* ends as soon as no more is unplaced than in the best plan */
    TO_POLISH,
};

/* One fall of the temperature. It ends when `end_share` of the budget is used, or after `most_steps`. */
struct cooling {
    enum purpose purpose;
    double from, to;
    double end_share, most_steps;
};

static double used_share(const struct budget *budget)
{
    if (budget->limits.steps)
        return (double)budget->steps / (double)budget->limits.steps;
    return (budget->limits.clock_seconds() - budget->began) / budget->limits.seconds;
}

static void note_best(struct search *search)
{
    if (tally_is_better(search->board->tally, search->best.tally)) {
        board_save(search->board, &search->best);
        search->saved_at_step = search->budget->steps;
    }
}

static bool lacks_jobs(const struct search *search)
{
    return search->board->tally.missing > search->best.tally.missing;
}

/* Drawing the acceptable loss first lets the timing stop as soon as that is exceeded. */
static bool settles_acceptably(struct search *search, struct tally before, double temperature, double room_worth)
{
    struct board *board = search->board;

    if (board->tally.missing != before.missing)
        return board->tally.missing < before.missing && board_settle(board, NEVER);
    double luck = -logf((float)((random_bits(&search->mover) >> 40) + 1) * 0x1p-24F), most = (double)NEVER / 2;
    double loss = temperature * luck + room_worth * (double)(before.left_out_time - board->tally.left_out_time);
    if (!board_settle(board, before.cost + (int64_t)(loss > most ? most : loss < -most ? -most : loss)))
        return false;
    /* An announced plan that has melted seldom forms again, so leaving it is judged at a temperature of its own. */
    return board->tally.moved <= before.moved || !board->weights.moved_job ||
           (double)(board->tally.cost - before.cost) <= moving_per_moved_job * luck * (double)board->weights.moved_job;
}

static void step(struct search *search, double temperature, double room_worth)
{
    struct board *board = search->board;
    struct tally before = board->tally;
    bool is_made = mover_propose(&search->mover);

    /* Two moves at once get past a plan that breaks a rule. */
    if (is_made && random_percent(&search->mover, PERCENT_DOUBLE_MOVES))
        is_made = mover_propose(&search->mover);
    search->budget->steps++;
    if (!is_made || !settles_acceptably(search, before, temperature, room_worth)) {
        board_undo(board);
        return;
    }
    board_keep(board);
    /* Saving takes as long as a few steps for every hundred cards. */
    if (search->budget->steps - search->saved_at_step > (int64_t)board->card_count / 4)
        note_best(search);
}

static void cool(struct search *search, struct cooling cooling)
{
    double begin_share = used_share(search->budget);
    double room_worth = making_room_per_run_time * (double)search->board->weights.run_time;
    int64_t steps_a_review = STEPS_A_GLANCE * (1 + (int64_t)search->board->card_count / STEPS_A_GLANCE);

    for (int64_t steps = 0; begin_share < cooling.end_share; steps += STEPS_A_GLANCE) {
        double share = fmax((used_share(search->budget) - begin_share) / (cooling.end_share - begin_share),
                            (double)steps / cooling.most_steps);
        if (share >= 1 || (cooling.purpose == TO_REPAIR && !lacks_jobs(search)))
            break;
        bool makes_room = cooling.purpose == TO_REPAIR || (cooling.purpose == TO_EXPLORE && share < making_room_share);
        double temperature = cooling.from * pow(cooling.to / cooling.from, share);
        if (steps % steps_a_review == 0)
            mover_review(&search->mover);
        for (int i = 0; i < STEPS_A_GLANCE; i++)
            step(search, temperature, makes_room ? room_worth : 0);
    }
    note_best(search);
}

/* From what a typical job costs when it is late by its own length, down to a small part of what it costs to run. */
static void choose_temperatures(struct search *search)
{
    const struct weights *weights = &search->board->weights;
    double count = (double)search->mover.movable.count, lateness = 0, running = 0;

    LIST_EACH (card, search->mover.movable) {
        double duration = (double)(*card)->stay.min_duration;
        lateness += ((double)(*card)->late_fee + (double)(*card)->late_rate * duration) / count;
        running += (double)(weights->run_time + weights->wait_time) * duration / count;
    }
    search->coldest = fmax(coldest_per_running_job * running, coldest_of_all);
    search->hottest = fmax(hottest_per_late_job * (lateness + running + (double)weights->setup_cost), search->coldest);
}

static struct search search_new(struct board *board, struct budget *budget)
{
    struct search search = {.board = board, .budget = budget, .mover = mover_new(board, budget->limits.seed)};

    board_save(board, &search.empty);
    return search;
}

/* Chooses the jobs that are on time, which is quick without the others in the way, and fits the others around them.
 * Yields the temperature at which to go on: one that keeps most of that choice, unless it had to be given up. */
static double start_from_punctual_jobs(struct search *search, struct search *punctual, double begin_share,
                                       double end_share)
{
    double fee = (double)search->board->weights.late_job, jobs = (double)punctual->mover.movable.count;
    double chosen_share = begin_share + punctual_share * (end_share - begin_share);
    double warm = fmax(search->coldest, after_punctual_per_fee * fee);

    board_restore(punctual->board, &punctual->empty);
    board_save(punctual->board, &punctual->best);
    cool(punctual, (struct cooling){TO_EXPLORE, punctual_hottest_per_fee * fee, punctual_coldest_per_fee * fee,
                                    chosen_share, PUNCTUAL_STEPS_A_JOB_PAIR * jobs * jobs});
    board_restore(punctual->board, &punctual->best);
    board_restore(search->board, &search->empty);
    first_plan_around(search->board, punctual->board);
    cool(search, (struct cooling){TO_REPAIR, search->hottest, warm, (chosen_share + end_share) / 2, INFINITY});
    if (!lacks_jobs(search))
        return warm;
    board_restore(search->board, &search->best);
    return search->hottest;
}

void anneal(struct board *board, struct search_limits limits, double began)
{
    struct budget budget = {limits, began};
    struct search search = search_new(board, &budget), punctual = {0};

    first_plan_best(board);
    if (!search.mover.movable.count || (!limits.steps && !(limits.seconds > 0)))
        return;
    board_save(board, &search.best);
    choose_temperatures(&search);
    struct board *punctual_board = board_new_punctual(board->arena, board->workload);
    if (punctual_board)
        punctual = search_new(punctual_board, &budget);

    double jobs = (double)search.mover.movable.count;
    int rounds = (int)fmin(MOST_ROUNDS, 1 + JOB_PAIRS_IN_ALL_ROUNDS / (jobs * jobs));
    for (int round = 0; round < rounds; round++) {
        /* Rounds start in different ways, so that they do not all end in the same trap. */
        double end_share = rounds_share * (round + 1) / rounds;
        double from = search.hottest * (round % 4 == 1 ? reheating_factor : 1);
        if (round % 2 == 0 && punctual.mover.movable.count)
            from = start_from_punctual_jobs(&search, &punctual, rounds_share * round / rounds, end_share);
        cool(&search, (struct cooling){TO_EXPLORE, from, search.coldest, end_share, INFINITY});
    }
    board_restore(board, &search.best);
    cool(&search, (struct cooling){TO_POLISH, search.coldest, polishing_factor * search.coldest, 1, INFINITY});
    board_restore(board, &search.best);
}
