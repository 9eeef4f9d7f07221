/* The random changes that the search tries. */
#pragma once

#include "schedules/board.h"

typedef LIST_OF(struct card *) card_list;

struct mover {
    struct board *board;
    uint64_t random_state;
    card_list movable;
    card_list unplaced;   /* as of the last mover_review */
    card_list *by_family; /* each in order of due date */
    size_t *family_rank;  /* of each card, in its list */
    uint8_t wheel[256];   /* the kinds of move, each as often as it is to be tried */
};

struct mover mover_new(struct board *board, uint64_t seed);

/* Notes which cards are unplaced. */
void mover_review(struct mover *mover);

/* Edits the board. False where the move came to nothing; what it had edited must then be undone. */
bool mover_propose(struct mover *mover);

/* SplitMix64. */
static inline uint64_t random_bits(struct mover *mover)
{
    uint64_t bits = mover->random_state += UINT64_C(0x9E3779B97F4A7C15);

    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

static inline size_t random_below(struct mover *mover, size_t limit)
{
    return (size_t)(((unsigned __int128)random_bits(mover) * limit) >> 64);
}

static inline bool random_percent(struct mover *mover, size_t percent)
{
    return random_below(mover, 100) < percent;
}

/* move_targets.c: where a card might go. */

/* A load, on one of the card's machines, to put it after. */
struct load *target_place(struct mover *mover, const struct card *card);
/* The same, on the lane and near the time. */
struct load *target_near(struct mover *mover, struct lane *lane, int64_t time);
/* Another load that the card matches, and that has room if it `must_fit`; or NULL. */
struct load *target_host(struct mover *mover, const struct card *card, bool must_fit);
/* A card of the same family with a similar due date. */
struct card *target_relative(struct mover *mover, const struct card *card);
struct card *target_member(struct mover *mover, const struct load *load);
struct lane *target_lane(struct mover *mover, const struct card *card);
