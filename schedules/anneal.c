#include "schedules/anneal.h"

#include "schedules/moves.h"

#include <math.h>

#define HOT_LATE 0.3
#define COLD 0.5
#define HOT_LOSS 0.0
#define QUANTILE 0.25

enum { STEPS_A_GLANCE = 128, SAMPLED_MOVES = 400, PERCENT_DOUBLE = 3, ROUNDS_SCALE = 2000 };

struct search {
    struct board *board;
    struct mover mover;
    struct search_limits limits;
    double began;
    int64_t steps, saved_at;
    struct snapshot best;
    double hottest, coldest;
};

/* The share of the limit that is used up. */
static double progress(const struct search *search)
{
    if (search->limits.steps)
        return (double)search->steps / (double)search->limits.steps;
    return (search->limits.clock_seconds() - search->began) / search->limits.seconds;
}

static void note_best(struct search *search)
{
    if (tally_is_better(search->board->tally, search->best.tally)) {
        board_save(search->board, &search->best);
        search->saved_at = search->steps;
    }
}

static void step(struct search *search, double temperature)
{
    struct board *board = search->board;
    struct tally before = board->tally;
    bool is_made = mover_propose(&search->mover);

    /* Two moves at once get past a plan that breaks a rule. */
    if (is_made && random_percent(&search->mover, PERCENT_DOUBLE))
        is_made = mover_propose(&search->mover);
    search->steps++;
    if (is_made && board->tally.missing <= before.missing) {
        /* Drawing the acceptable loss first lets the timing stop as soon as that is exceeded. */
        float chance = (float)((random_bits(&search->mover) >> 40) + 1) * 0x1p-24F;
        int64_t limit = before.cost + (int64_t)fmin(-temperature * logf(chance), (double)NEVER / 2);
        if (board_settle(board, board->tally.missing < before.missing ? NEVER : limit)) {
            board_keep(board);
            /* Saving takes as long as a few steps for every hundred cards. */
            if (search->steps - search->saved_at > (int64_t)board->card_count / 4)
                note_best(search);
            return;
        }
    }
    board_undo(board);
}

static int compare_losses(const void *a, const void *b)
{
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

static void choose_temperatures(struct search *search)
{
    struct board *board = search->board;
    LIST_OF(int64_t) losses = {0};

    for (int i = 0; i < SAMPLED_MOVES && progress(search) < 1; i++) {
        struct tally before = board->tally;
        if (mover_propose(&search->mover) && board->tally.missing == before.missing && board_settle(board, NEVER) &&
            board->tally.cost > before.cost)
            *LIST_ADD(board->arena, losses) = board->tally.cost - before.cost;
        board_undo(board);
    }
    LIST_SORT(losses, compare_losses);
    const struct weights *w = &board->weights;
    double unit = (double)larger(w->run_time, 1);
    search->coldest = COLD * unit;
    search->hottest = fmax(HOT_LATE * (double)w->late_job, search->coldest);
    if (w->late_time && losses.count)
        search->hottest =
            fmax(search->hottest, HOT_LOSS * (double)losses.items[(size_t)((double)losses.count * QUANTILE)]);
}

/* Cools once, until `end` of the limit is used. */
static void cool(struct search *search, double hottest, double end)
{
    double begin = progress(search);

    for (double now = begin; now < end; now = progress(search)) {
        double temperature = hottest * pow(search->coldest / hottest, (now - begin) / (end - begin));
        if (search->board->tally.missing || search->mover.unplaced.count)
            mover_review(&search->mover);
        for (int i = 0; i < STEPS_A_GLANCE; i++)
            step(search, temperature);
    }
    note_best(search);
}

void anneal(struct board *board, struct search_limits limits, double began)
{
    struct search search = {.board = board, .mover = mover_new(board, limits.seed), .limits = limits, .began = began};

    if (!search.mover.movable.count || (!limits.steps && !(limits.seconds > 0)))
        return;
    board_save(board, &search.best);
    choose_temperatures(&search);
    double cards = (double)search.mover.movable.count;
    int rounds = (int)fmin(40, 1 + ROUNDS_SCALE / (cards * cards));
    for (int round = 1; round <= rounds; round++)
        cool(&search, search.hottest * (rounds > 1 && round % 2 ? 4 : 1), 0.97 * round / rounds);
    board_restore(board, &search.best);
    cool(&search, search.coldest, 1);
    board_restore(board, &search.best);
}
