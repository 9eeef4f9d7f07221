#include "schedules/moves.h"

enum { LONGEST_RUN = 8, MOST_FOLLOWERS_MOVED = 6, RELATIVES_TO_TRY = 8, PERCENT_KEEP_NEIGHBOUR = 50 };

/* Takes the card off the board, and yields what is left to go after: `place` itself may go with the card. */
static struct load *lift(struct board *board, struct card *card, struct load *place)
{
    struct load *left = card->load ? board_remove(board, card) : NULL;

    return place->lane ? place : left;
}

static void put_in(struct board *board, struct card *card, struct load *host)
{
    lift(board, card, host);
    board_add(board, host, card);
}

static struct load *put_after(struct board *board, struct card *card, struct load *place)
{
    return board_open_load(board, lift(board, card, place), card);
}

static bool load_may_use(const struct load *load, const struct lane *lane)
{
    if (lane == load->lane)
        return true;
    if (load->contents.size > lane->machine.capacity || (lane->machine.shared && load->contents.count > 1))
        return false;
    for (const struct card *card = load->contents.first; card; card = card->next_in_load)
        if (!card_may_use(card, lane))
            return false;
    return true;
}

static bool join_load(struct mover *mover, struct card *card)
{
    struct load *host = target_host(mover, card, true);

    if (host)
        put_in(mover->board, card, host);
    return host;
}

static bool go_alone(struct mover *mover, struct card *card)
{
    put_after(mover->board, card, target_place(mover, card));
    return true;
}

static bool go_elsewhere(struct mover *mover, struct card *card)
{
    return join_load(mover, card) || go_alone(mover, card);
}

static bool swap_cards(struct mover *mover, struct card *card)
{
    struct board *board = mover->board;
    struct load *home = card->load, *host = target_host(mover, card, false);

    if (!host)
        return false;
    struct card *other = target_member(mover, host);
    if (!card_may_use(other, home->lane) ||
        host->contents.size + card->size - other->size > host->lane->machine.capacity ||
        home->contents.size + other->size - card->size > home->lane->machine.capacity)
        return false;
    bool was_alone = home->contents.count == 1;
    home = board_remove(board, card);
    board_add(board, host, card);
    board_remove(board, other);
    if (was_alone)
        board_open_load(board, home, other);
    else if (card_fits(other, home))
        board_add(board, home, other);
    else
        return false;
    return true;
}

/* The card takes another's place in a load, and that one looks for a new one. */
static bool displace_card(struct mover *mover, struct card *card)
{
    struct load *host = target_host(mover, card, false);

    if (!host)
        return false;
    struct card *other = target_member(mover, host);
    if (host->contents.size + card->size - other->size > host->lane->machine.capacity)
        return false;
    put_in(mover->board, card, host);
    return go_elsewhere(mover, other);
}

static bool move_load(struct mover *mover, struct card *card)
{
    struct load *load = card->load, *place = target_place(mover, card);

    if (place == load || place == load->previous || !load_may_use(load, place->lane))
        return false;
    board_move_load(mover->board, load, place);
    return true;
}

/* Loads of one family that follow each other save setups, which moving them one by one would lose. */
static bool move_run(struct mover *mover, struct card *card)
{
    struct load *load = card->load, *place = target_place(mover, card);
    bool is_one_family = random_percent(mover, 70);
    size_t count = is_one_family ? LONGEST_RUN : 2 + random_below(mover, 3);

    for (size_t i = 1;
         is_one_family && i < count && !load->previous->is_fixed && load->previous->family == card->family; i++)
        load = load->previous;
    if (place == load->previous)
        return false;
    for (; count && load && (!is_one_family || load->family == card->family); count--) {
        struct load *next = load->next;
        if (load == place || !load_may_use(load, place->lane))
            return false;
        board_move_load(mover->board, load, place);
        place = load;
        load = next;
    }
    return true;
}

static bool swap_loads(struct mover *mover, struct card *card)
{
    struct load *load = card->load, *other = target_place(mover, card), *place = load->previous;

    other = other->next ? other->next : other;
    if (other == load || other->is_fixed || !load_may_use(load, other->lane) || !load_may_use(other, load->lane))
        return false;
    if (other == place) {
        board_move_load(mover->board, other, load);
        return true;
    }
    board_move_load(mover->board, load, other);
    board_move_load(mover->board, other, place);
    return true;
}

/* Every card of the load that fits goes to one other load. */
static bool merge_loads(struct mover *mover, struct card *card)
{
    struct load *host = target_host(mover, card, true);

    for (struct card *member = card->load->contents.first, *next; host && member; member = next) {
        next = member->next_in_load;
        if (card_fits(member, host))
            put_in(mover->board, member, host);
    }
    return host;
}

static bool scatter_load(struct mover *mover, struct card *card)
{
    for (struct card *member = card->load->contents.first, *next; member; member = next) {
        next = member->next_in_load;
        if (!join_load(mover, member) && !join_load(mover, member))
            return false;
    }
    return true;
}

/* The card leaves its load with those that are as urgent, as short, or as late to arrive. */
static bool split_load(struct mover *mover, struct card *card)
{
    struct load *home = card->load;
    size_t criterion = random_below(mover, 3);

    if (home->contents.count < 2)
        return false;
    struct load *place = random_percent(mover, 50) ? target_place(mover, card) : criterion == 2 ? home : home->previous;
    struct load *load = put_after(mover->board, card, place);
    for (struct card *member = home->contents.first, *next; member; member = next) {
        next = member->next_in_load;
        bool is_alike = criterion == 0   ? member->due <= card->due
                        : criterion == 1 ? member->stay.min_duration <= card->stay.min_duration
                                         : member->release >= card->release;
        if (is_alike && card_fits(member, load))
            put_in(mover->board, member, load);
    }
    return true;
}

/* Brings in late relatives that the load would have on time. */
static void fill_load(struct mover *mover, struct load *load, const struct card *card, int64_t start)
{
    for (int tried = 0; tried < RELATIVES_TO_TRY; tried++) {
        struct card *other = target_relative(mover, card);
        int64_t duration = larger(load->contents.stay.min_duration, other->stay.min_duration);
        if (other->load && other->load != load && other->load->timing.slot.end > other->due &&
            other->release <= start && start + duration <= other->due && card_fits(other, load))
            put_in(mover->board, other, load);
    }
}

/* A new load, which may also send its neighbour away to make time for itself. */
static bool gather_load(struct mover *mover, struct card *card)
{
    struct load *place = target_place(mover, card);
    struct stay stay = card_stay(card);
    struct timing timing;

    if (place->timing.is_edited || !board_time_after(mover->board, place, card->family, card->size, &stay, &timing) ||
        timing.slot.end > card->due)
        return false;
    struct load *load = put_after(mover->board, card, place);
    if (!load->lane->machine.shared)
        fill_load(mover, load, card, timing.slot.start);
    if (!load->next || random_percent(mover, PERCENT_KEEP_NEIGHBOUR))
        return true;
    return move_load(mover, load->next->contents.first);
}

/* The card moves, and its followers go to where they can start soon after it. */
static bool move_sequence(struct mover *mover, struct card *card)
{
    struct load *place = target_place(mover, card);
    struct stay stay = card_stay(card);

    for (int moved = 0; moved < MOST_FOLLOWERS_MOVED; moved++) {
        int64_t start = larger(stay.earliest_start, place->lane->machine.shared && place->family == card->family
                                                        ? place->timing.slot.start
                                                        : place->timing.slot.end);
        put_after(mover->board, card, place);
        card = card->first_follower;
        if (!card || !card->is_movable)
            break;
        stay.earliest_start = larger(card->stay.earliest_start, start + stay.min_duration + card->job->gap);
        stay.min_duration = card->stay.min_duration;
        place =
            target_near(mover, card->load && random_percent(mover, 50) ? card->load->lane : target_lane(mover, card),
                        stay.earliest_start);
    }
    return true;
}

static bool go_as_announced(struct mover *mover, struct card *card)
{
    struct board *board = mover->board;
    struct placement announced = card->job->announced;
    struct lane *lane = announced.machine == NO_INDEX ? card->load->lane : &board->lanes[announced.machine];

    if (announced.start == NO_INTEGER)
        return false;
    if (!card_may_use(card, lane) || (lane == card->load->lane && card->load->timing.slot.start == announced.start)) {
        board_set_hold(board, card, !card->holds);
        return true;
    }
    struct load *place = board_load_before(board, lane, announced.start + 1);
    board_set_hold(board, card, true);
    if (place != card->load && place->timing.slot.start == announced.start && card_fits(card, place))
        put_in(board, card, place);
    else
        put_after(board, card, place);
    return true;
}

/* Nothing may follow an unplaced job, so only the last of a sequence can be left out. */
static bool leave_out(struct board *board, struct card *card)
{
    for (const struct card *follower = card->first_follower; follower; follower = follower->next_follower)
        if (follower->load)
            return false;
    board_remove(board, card);
    return true;
}

/* An unplaced card comes in, as it is or at the expense of a neighbour, which moves or is left out. */
static bool bring_in(struct mover *mover, struct card *card)
{
    size_t choice = random_below(mover, 4);

    if (card->leader && !card->leader->load)
        return false;
    if (choice == 0)
        return random_percent(mover, 50) ? go_elsewhere(mover, card) : move_sequence(mover, card);
    struct load *host = choice == 1 ? target_host(mover, card, false) : NULL;
    if (host) {
        struct card *other = target_member(mover, host);
        board_add(mover->board, host, card);
        return host->contents.size - other->size <= host->lane->machine.capacity &&
               (random_percent(mover, 50) ? go_elsewhere(mover, other) : leave_out(mover->board, other));
    }
    struct load *load = put_after(mover->board, card, target_place(mover, card));
    struct load *neighbour = random_percent(mover, 50) ? load->next : load->previous;
    if (!neighbour || neighbour->is_fixed)
        return true;
    struct card *other = target_member(mover, neighbour);
    return random_percent(mover, 50) ? move_load(mover, other) : leave_out(mover->board, other);
}

enum need { NEEDS_NOTHING, NEEDS_BATCHES, NEEDS_SEQUENCES, NEEDS_ANNOUNCEMENTS, NEED_COUNT };

static const struct {
    bool (*make)(struct mover *mover, struct card *card);
    unsigned share;
    enum need need;
} kinds[] = {
    {join_load, 20, NEEDS_BATCHES},
    {swap_cards, 15, NEEDS_BATCHES},
    {displace_card, 5, NEEDS_BATCHES},
    {merge_loads, 5, NEEDS_BATCHES},
    {scatter_load, 3, NEEDS_BATCHES},
    {split_load, 4, NEEDS_BATCHES},
    {gather_load, 10, NEEDS_NOTHING},
    {go_alone, 8, NEEDS_NOTHING},
    {move_load, 12, NEEDS_NOTHING},
    {move_run, 4, NEEDS_NOTHING},
    {swap_loads, 10, NEEDS_NOTHING},
    {move_sequence, 8, NEEDS_SEQUENCES},
    {go_as_announced, 10, NEEDS_ANNOUNCEMENTS},
};

static void fill_wheel(struct mover *mover)
{
    bool is_met[NEED_COUNT] = {[NEEDS_NOTHING] = true};
    size_t total = 0, sum = 0, filled = 0;

    LIST_EACH (each, mover->movable) {
        const struct card *card = *each;
        is_met[NEEDS_SEQUENCES] |= card->leader != NULL;
        is_met[NEEDS_ANNOUNCEMENTS] |= card->is_announced;
        LIST_EACH (index, card->machines) {
            const struct machine *machine = &mover->board->lanes[*index].machine;
            is_met[NEEDS_BATCHES] |= !machine->shared && machine->capacity >= 2 * card->size;
        }
    }
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
        total += is_met[kinds[kind].need] ? kinds[kind].share : 0;
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
        for (sum += is_met[kinds[kind].need] ? kinds[kind].share : 0; filled * total < sum * COUNT_OF(mover->wheel);)
            mover->wheel[filled++] = (uint8_t)kind;
}

static int compare_due_dates(const void *left, const void *right)
{
    const struct card *a = *(struct card *const *)left, *b = *(struct card *const *)right;

    return a->due != b->due ? COMPARE(a->due, b->due) : COMPARE(a, b);
}

struct mover mover_new(struct board *board, uint64_t seed)
{
    struct mover mover = {.board = board,
                          .random_state = seed,
                          .by_family = arena_array(board->arena, board->family_count, sizeof(card_list)),
                          .family_rank = arena_array(board->arena, board->card_count, sizeof(size_t))};

    mover.random_state = random_bits(&mover);
    for (struct card *card = board->cards; card < board->cards + board->card_count; card++)
        if (card->is_movable)
            *LIST_ADD(board->arena, mover.movable) = card;
    LIST_SORT(mover.movable, compare_due_dates);
    LIST_EACH (card, mover.movable) {
        card_list *family = &mover.by_family[(*card)->family];
        mover.family_rank[*card - board->cards] = family->count;
        *LIST_ADD(board->arena, *family) = *card;
    }
    fill_wheel(&mover);
    return mover;
}

void mover_review(struct mover *mover)
{
    mover->unplaced.count = 0;
    LIST_EACH (card, mover->movable)
        if (!(*card)->load)
            *LIST_PUSH(mover->board->arena, mover->unplaced) = *card;
}

bool mover_propose(struct mover *mover)
{
    const card_list *cards = mover->unplaced.count && random_percent(mover, 10) ? &mover->unplaced : &mover->movable;
    struct card *card = cards->items[random_below(mover, cards->count)];

    if (!card->load)
        return bring_in(mover, card);
    if (card->holds && random_percent(mover, 50))
        board_set_hold(mover->board, card, false);
    return kinds[mover->wheel[random_below(mover, COUNT_OF(mover->wheel))]].make(mover, card);
}
