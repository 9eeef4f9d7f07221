/* Chooses a card and a kind of move at random, and makes the move. */
#pragma once

#include "schedules/board.h"

typedef LIST_OF(struct card *) card_list;

struct mover {
    struct board *board;
    uint64_t random_state;
    card_list movable;
    card_list unplaced, troubled; /* as of the last mover_review; troubled is late or moved */
    card_list *by_family;         /* each in order of due date */
    size_t *family_rank;          /* of each card, in its list */
    uint8_t wheel[256];           /* the kinds of move, each as often as it is to be tried */
};

struct mover mover_new(struct board *board, uint64_t seed);

/* Notes which cards are unplaced or troubled, so that they get more attention. */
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
