/* The changes that the search tries. Each yields false where it came to nothing, perhaps after some edits. */
#pragma once

#include "schedules/mover.h"

/* What a workload must have for a kind of move to be of use. */
enum need { NEEDS_NOTHING, NEEDS_BATCHES, NEEDS_SHARING, NEEDS_SEQUENCES, NEEDS_ANNOUNCEMENTS, NEED_COUNT };

struct move_kind {
    bool (*make)(struct mover *mover, struct card *card); /* of a placed card */
    unsigned share;
    enum need need;
};

extern const struct move_kind move_kinds[];
extern const size_t move_kind_count;

/* An unplaced card comes in, as it is or at the expense of a neighbour, which moves or is left out. */
bool move_bring_in(struct mover *mover, struct card *card);

/* move_targets.c: where a card might go. */

/* A load, on one of the card's machines, to put it after. */
struct load *target_place(struct mover *mover, const struct card *card);
/* The same, on the lane and near the time. */
struct load *target_near(struct mover *mover, struct lane *lane, int64_t time);
/* A load of its family, on one of its machines, to put it after; or NULL. */
struct load *target_company(struct mover *mover, const struct card *card);
/* Another load that the card matches, and that has room if it `must_fit`; or NULL. */
struct load *target_host(struct mover *mover, const struct card *card, bool must_fit);
/* A card of the same family with a similar due date. */
struct card *target_relative(struct mover *mover, const struct card *card);
struct card *target_member(struct mover *mover, const struct load *load);
struct lane *target_lane(struct mover *mover, const struct card *card);
