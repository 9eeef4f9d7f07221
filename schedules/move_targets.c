/* Nearly every place is a bad one for a given card, so the choice leans towards those that might not be. */
#include "schedules/moves.h"

enum { HOSTS_TO_TRY = 12, NEAR_RELATIVES = 12 };
enum { PERCENT_NEARBY = 40, PERCENT_ON_TIME = 35, PERCENT_COMPANY = 50, PERCENT_FORWARD = 70, PERCENT_OUTSIDE = 80 };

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

static struct load *place_on(struct mover *mover, const struct card *card, struct lane *lane)
{
    struct stay stay = card_stay(card);
    int64_t last_start = smaller(card->due - stay.min_duration, stay.latest_start);
    size_t choice = random_below(mover, 100);
    /* A board that sheds late cards has no use for a late place. */
    bool aims_on_time = mover->board->sheds_late || choice < PERCENT_NEARBY + PERCENT_ON_TIME;

    if (choice < PERCENT_NEARBY && card->load)
        return target_near(mover, lane, card->load->timing.slot.start);
    if (aims_on_time && last_start >= stay.earliest_start) {
        size_t slack = card->due == NEVER ? 0 : (size_t)(last_start - stay.earliest_start);
        return target_near(mover, lane, stay.earliest_start + (int64_t)random_below(mover, slack + 1));
    }
    return anywhere_from(mover, lane, stay.earliest_start);
}

struct load *target_company(struct mover *mover, const struct card *card)
{
    struct load *load = target_relative(mover, card)->load;

    if (!load || load == card->load || !card_may_use(card, load->lane))
        return NULL;
    /* Behind a load that starts later, it would wait for no reason. */
    int64_t ready = card_stay(card).earliest_start;
    while (load->timing.joins && load->timing.slot.start > ready && random_percent(mover, PERCENT_FORWARD))
        load = load->previous;
    while (load->next && load->next->timing.joins && load->next->timing.slot.start < ready)
        load = load->next;
    return load;
}

/* Another family between loads that are in a machine together would part them, so it goes before or after them all. */
static struct load *outside_company(struct mover *mover, struct load *place)
{
    bool goes_first = random_percent(mover, 50);

    while (place->next && place->next->timing.joins && !(goes_first && place->is_fixed))
        place = goes_first ? place->previous : place->next;
    return place;
}

struct load *target_place(struct mover *mover, const struct card *card)
{
    struct lane *lane = target_lane(mover, card);

    if (!lane->machine.shared)
        return place_on(mover, card, lane);
    struct load *place = random_percent(mover, PERCENT_COMPANY) ? target_company(mover, card) : NULL;
    if (!place)
        place = place_on(mover, card, lane);
    return place->family != card->family && random_percent(mover, PERCENT_OUTSIDE) ? outside_company(mover, place)
                                                                                   : place;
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
