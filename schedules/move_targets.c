/* Nearly every place is a bad one for a given card, so the choice leans towards those that might not be. */
#include "schedules/moves.h"

enum { HOSTS_TO_TRY = 12, NEAR_RELATIVES = 12, PERCENT_NEARBY = 40, PERCENT_ON_TIME = 35 };

struct lane *target_lane(struct mover *mover, const struct card *card)
{
    return &mover->board->lanes[card->machines.items[random_below(mover, card->machines.count)]];
}

struct card *target_member(struct mover *mover, const struct load *load)
{
    struct card *card = load->contents.first;

    for (size_t skipped = random_below(mover, load->contents.count); skipped; skipped--)
        card = card->next_in_load;
    return card;
}

struct card *target_relative(struct mover *mover, const struct card *card)
{
    const card_list *family = &mover->by_family[card->family];
    size_t rank = mover->family_rank[card - mover->board->cards];
    size_t first = rank > NEAR_RELATIVES ? rank - NEAR_RELATIVES : 0;
    size_t end = rank + NEAR_RELATIVES < family->count ? rank + NEAR_RELATIVES + 1 : family->count;

    return family->items[first + random_below(mover, end - first)];
}

struct load *target_near(struct mover *mover, struct lane *lane, int64_t time)
{
    struct load *load = board_load_before(mover->board, lane, time);
    uint64_t bits = random_bits(mover);
    bool forwards = bits & 1;

    for (bits >>= 1; bits & 1; bits >>= 1) {
        if (forwards ? !load->next : load->is_fixed)
            break;
        load = forwards ? load->next : load->previous;
    }
    return load;
}

static struct load *anywhere_from(struct mover *mover, struct lane *lane, int64_t time)
{
    board_list_lane(mover->board, lane);
    struct load *load = lane->order.items[random_below(mover, lane->order.count)];
    if (load->lane == lane && (!load->next || load->next->timing.slot.end >= time))
        return load;
    load = lane->order.items[random_below(mover, lane->order.count)];
    return load->lane == lane ? load : lane->anchor;
}

struct load *target_place(struct mover *mover, const struct card *card)
{
    struct lane *lane = target_lane(mover, card);
    struct stay stay = card_stay(card);
    int64_t last_start = smaller(card->due - stay.min_duration, stay.latest_start);
    size_t choice = random_below(mover, 100);

    if (choice < PERCENT_NEARBY && card->load)
        return target_near(mover, lane, card->load->timing.slot.start);
    if (choice < PERCENT_NEARBY + PERCENT_ON_TIME && last_start >= stay.earliest_start) {
        size_t slack = card->due == NEVER ? 0 : (size_t)(last_start - stay.earliest_start);
        return target_near(mover, lane, stay.earliest_start + (int64_t)random_below(mover, slack + 1));
    }
    return anywhere_from(mover, lane, stay.earliest_start);
}

static bool is_host(const struct card *card, const struct load *load, bool must_fit)
{
    return load != card->load && (must_fit ? card_fits(card, load) : card_matches(card, load)) &&
           load->timing.slot.end > card->stay.earliest_start;
}

struct load *target_host(struct mover *mover, const struct card *card, bool must_fit)
{
    struct load *later = target_place(mover, card), *earlier = later;

    if (later->lane->machine.shared)
        return NULL;
    for (int tried = 0; tried < HOSTS_TO_TRY; tried += 2) {
        if (later->next && is_host(card, later = later->next, must_fit))
            return later;
        if (is_host(card, earlier, must_fit))
            return earlier;
        if (!earlier->is_fixed)
            earlier = earlier->previous;
    }
    return NULL;
}
