#include "schedules/moves.h"

enum { LONGEST_RUN = 32, LONGEST_UNSHARED_RUN = 6, MOST_FOLLOWERS_MOVED = 6 };
enum { RELATIVES_TO_TRY = 8, JOINS_TO_TRY = 2 };
enum { PERCENT_GREEDY = 30, PERCENT_GATHER = 30, PERCENT_WITH_FOLLOWERS = 30, PERCENT_KEEP_NEIGHBOUR = 50 };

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

/* Loads that follow each other on a lane. */
struct run {
    struct load *items[LONGEST_RUN];
    size_t count;
};

/* The load with its neighbours of the same family, on either side or both. Together they save setups and share time,
 * which moving them one by one would lose. */
static void find_run(struct mover *mover, struct load *load, struct run *run)
{
    size_t sides = random_below(mover, 4), most = load->lane->machine.shared ? LONGEST_RUN : LONGEST_UNSHARED_RUN;
    const struct load *last = sides == 0 ? load : NULL;

    for (size_t i = 1; sides != 1 && i < most && !load->previous->is_fixed && load->previous->family == load->family;
         i++)
        load = load->previous;
    for (run->count = 0; run->count < most; load = load->next) {
        run->items[run->count++] = load;
        if (load == last || !load->next || load->next->family != load->family)
            break;
    }
}

static bool run_has(const struct run *run, const struct load *load)
{
    for (size_t i = 0; i < run->count; i++)
        if (run->items[i] == load)
            return true;
    return false;
}

static bool put_run_after(struct board *board, const struct run *run, struct load *place)
{
    for (size_t i = 0; i < run->count; place = run->items[i++]) {
        if (!load_may_use(run->items[i], place->lane))
            return false;
        board_move_load(board, run->items[i], place);
    }
    return true;
}

static bool move_run(struct mover *mover, struct card *card)
{
    struct load *place = target_place(mover, card);
    struct run run;

    find_run(mover, card->load, &run);
    return place != run.items[0]->previous && !run_has(&run, place) && put_run_after(mover->board, &run, place);
}

static bool swap_runs(struct mover *mover, struct card *card)
{
    struct load *other = target_place(mover, card);
    struct run ours, theirs;

    other = other->next ? other->next : other;
    if (other->is_fixed || other->lane == card->load->lane)
        return false;
    find_run(mover, card->load, &ours);
    find_run(mover, other, &theirs);
    struct load *our_place = ours.items[0]->previous, *their_place = theirs.items[0]->previous;
    return put_run_after(mover->board, &ours, their_place) && put_run_after(mover->board, &theirs, our_place);
}

/* Clears a run from its machine: each load finds company on another. */
static bool scatter_run(struct mover *mover, struct card *card)
{
    const struct lane *lane = card->load->lane;
    struct run run;

    find_run(mover, card->load, &run);
    for (size_t i = 0; i < run.count; i++) {
        struct load *place = NULL;
        for (int tried = 0; tried < RELATIVES_TO_TRY && (!place || place->lane == lane); tried++)
            place = target_company(mover, run.items[i]->contents.first);
        if (!place || !load_may_use(run.items[i], place->lane))
            return false;
        board_move_load(mover->board, run.items[i], place);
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
        for (int tried = 1; !join_load(mover, member); tried++)
            if (tried == JOINS_TO_TRY)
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

/* Brings in relatives that the load would have on time: late and unplaced ones, and now and then any. */
static void fill_load(struct mover *mover, struct load *load, const struct card *card, int64_t start)
{
    bool is_greedy = random_percent(mover, PERCENT_GREEDY);

    for (int tried = 0; tried < RELATIVES_TO_TRY; tried++) {
        struct card *other = target_relative(mover, card);
        int64_t duration = larger(load->contents.stay.min_duration, other->stay.min_duration);
        if ((other->load ? other->load != load && (other->load->timing.slot.end > other->due || is_greedy)
                         : !other->leader) &&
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
    if (!load->next || mover->board->sheds_late || random_percent(mover, PERCENT_KEEP_NEIGHBOUR))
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

bool move_bring_in(struct mover *mover, struct card *card)
{
    size_t choice = random_below(mover, 4);

    if (card->leader && !card->leader->load)
        return false;
    if (mover->board->sheds_late && random_percent(mover, PERCENT_GATHER))
        return gather_load(mover, card);
    if (choice == 0)
        return random_percent(mover, PERCENT_WITH_FOLLOWERS) && card->first_follower ? move_sequence(mover, card)
                                                                                     : go_elsewhere(mover, card);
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

const struct move_kind move_kinds[] = {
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
    {swap_runs, 3, NEEDS_SHARING},
    {scatter_run, 3, NEEDS_SHARING},
};

const size_t move_kind_count = COUNT_OF(move_kinds);
