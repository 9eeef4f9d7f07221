#include "schedules/first_plan.h"

/* Bounds the places tried for all jobs together, so that a huge workload is dispatched quickly too. */
enum { PLACES_TO_TRY = 4000000, FEWEST_PLACES_A_LANE = 3 };

struct turn {
    struct card *card;
    bool is_pinned; /* in time, or leads to a job that is: it goes before others can take its place */
    int64_t time;
};
typedef LIST_OF(struct turn) turn_list;

struct offer {
    struct load *load;
    bool shares_load; /* instead of going after it */
    int64_t end;
};

static int compare_times(const void *left, const void *right)
{
    const struct turn *a = left, *b = right;

    if (a->time != b->time)
        return COMPARE(a->time, b->time);
    return a->card->priority != b->card->priority ? COMPARE(b->card->priority, a->card->priority)
                                                  : COMPARE(a->card, b->card);
}

/* A leader is due in time for its followers, and so comes before them. */
static turn_list turns_by_due_date(struct board *board)
{
    const size_t *order = workload_sequence_order(board->arena, board->workload);
    turn_list turns = {0};

    for (struct card *card = board->cards; card < board->cards + board->card_count; card++)
        *LIST_ADD(board->arena, turns) = (struct turn){card, card->stay.latest_start != NEVER, card->due};
    for (size_t i = turns.count; i--;) {
        const struct turn *turn = &turns.items[order[i]];
        if (!turn->card->leader)
            continue;
        struct turn *leader = &turns.items[turn->card->job->after];
        leader->is_pinned |= turn->is_pinned;
        leader->time = smaller(leader->time, turn->time - turn->card->stay.min_duration - turn->card->job->gap);
    }
    LIST_SORT(turns, compare_times);
    return turns;
}

static bool is_waiting(const struct card *card)
{
    return card->is_movable && !card->load && (!card->leader || card->leader->load);
}

static bool try_offer(struct board *board, struct card *card, struct offer offer)
{
    if (offer.shares_load)
        board_add(board, offer.load, card);
    else
        board_open_load(board, offer.load, card);
    if (!board_settle(board, NEVER)) {
        board_undo(board);
        return false;
    }
    board_keep(board);
    return true;
}

/* Whether the load after `previous` keeps its start, were a card timed so between them. */
static bool leaves_next_alone(const struct board *board, struct load *previous, struct card *card, struct timing timing)
{
    const struct load *next = previous->next;

    if (!next)
        return true;
    if (timing.slot.start > next->timing.slot.start)
        return false;
    struct load trial = {.previous = previous, .lane = previous->lane, .family = card->family, .timing = timing};
    trial.contents.size = card->size;
    /* Each load that would be in the machine with the card must find room. */
    for (const struct load *later = next; later && later->timing.slot.start < timing.slot.end; later = later->next)
        if (later->family != card->family || later->timing.occupied + card->size > later->lane->machine.capacity)
            return false;
    struct stay stay = next->contents.stay;
    stay.earliest_start = stay.latest_start = next->timing.slot.start;
    return board_time_after(board, &trial, next->family, next->contents.size, &stay, &timing);
}

static bool can_ride_along(const struct card *card, const struct stay *stay, const struct load *load)
{
    struct slot slot = load->timing.slot;

    return card_fits(card, load) && slot.start >= stay->earliest_start && slot.start <= stay->latest_start &&
           slot.end - slot.start >= stay->min_duration && slot.end - slot.start <= stay->max_duration &&
           (!stay->attended || load->contents.stay.attended);
}

static void dispatch_card(struct board *board, struct card *card, struct load **last_of_lane, size_t places_a_lane)
{
    struct stay stay = card_stay(card);
    struct offer best = {.end = NEVER}, best_last = best;

    LIST_EACH (machine, card->machines) {
        struct load *load = last_of_lane[*machine];
        while (load->next)
            load = last_of_lane[*machine] = load->next;
        for (size_t tried = 0; tried < places_a_lane; tried++, load = load->previous) {
            struct timing timing;
            if (load->timing.slot.end <= best.end && can_ride_along(card, &stay, load))
                best = (struct offer){load, true, load->timing.slot.end};
            if (load->timing.slot.start < best.end &&
                board_time_after(board, load, card->family, card->size, &stay, &timing)) {
                if (timing.slot.end < best.end && leaves_next_alone(board, load, card, timing))
                    best = (struct offer){load, false, timing.slot.end};
                if (!load->next && timing.slot.end < best_last.end)
                    best_last = (struct offer){load, false, timing.slot.end};
            }
            if (load->is_fixed || load->timing.slot.start < stay.earliest_start)
                break;
        }
    }
    if (best.load && !try_offer(board, card, best) && best_last.load)
        try_offer(board, card, best_last);
}

static struct load **lane_anchors(struct board *board)
{
    struct load **anchors = arena_array(board->arena, board->lane_count, sizeof(struct load *));

    for (size_t i = 0; i < board->lane_count; i++)
        anchors[i] = board->lanes[i].anchor;
    return anchors;
}

static void dispatch(struct board *board, turn_list turns, bool only_pinned)
{
    struct load **last_of_lane = lane_anchors(board);
    size_t choices = 1;

    LIST_EACH (turn, turns)
        choices += turn->card->machines.count;
    LIST_EACH (turn, turns)
        if (is_waiting(turn->card) && (turn->is_pinned || !only_pinned))
            dispatch_card(board, turn->card, last_of_lane, FEWEST_PLACES_A_LANE + PLACES_TO_TRY / choices);
}

void first_plan_dispatch(struct board *board)
{
    turn_list turns = turns_by_due_date(board);

    dispatch(board, turns, true);
    dispatch(board, turns, false);
}

void first_plan_around(struct board *board, const struct board *model)
{
    for (size_t i = 0; i < board->lane_count; i++) {
        struct load *last = board->lanes[i].anchor;
        for (const struct load *load = model->lanes[i].anchor->next; load; load = load->next) {
            const struct card *card = load->contents.first;
            last = board_open_load(board, last, &board->cards[card - model->cards]);
            while ((card = card->next_in_load))
                board_add(board, last, &board->cards[card - model->cards]);
        }
    }
    if (board_settle(board, NEVER))
        board_keep(board);
    else
        board_undo(board);
    first_plan_dispatch(board);
}

/* A pin overrules what was announced. */
static struct placement promised_place(const struct job *job)
{
    return (struct placement){job->pin.machine != NO_INDEX ? job->pin.machine : job->announced.machine,
                              job->pin.start != NO_INTEGER ? job->pin.start : job->announced.start};
}

static turn_list turns_by_promise(struct board *board, turn_list all)
{
    turn_list turns = {0};

    LIST_EACH (turn, all) {
        struct placement place = promised_place(turn->card->job);
        if (turn->card->is_announced && place.machine != NO_INDEX && place.start != NO_INTEGER &&
            card_may_use(turn->card, &board->lanes[place.machine]))
            *LIST_ADD(board->arena, turns) = (struct turn){turn->card, turn->is_pinned, place.start};
    }
    LIST_SORT(turns, compare_times);
    return turns;
}

/* Each machine keeps its order, and a job that cannot start as promised pushes the next ones back. */
static void keep_promises(struct board *board, turn_list turns, bool only_pinned)
{
    struct load **cursors = lane_anchors(board);

    LIST_EACH (turn, turns) {
        struct card *card = turn->card;
        if (!is_waiting(card) || (only_pinned && !turn->is_pinned))
            continue;
        struct load **cursor = &cursors[promised_place(card->job).machine];
        while ((*cursor)->next && (*cursor)->next->timing.slot.start <= turn->time)
            *cursor = (*cursor)->next;
        bool shares_load =
            card_fits(card, *cursor) && promised_place((*cursor)->contents.first->job).start == turn->time;
        board_set_hold(board, card, card->job->announced.start == turn->time);
        if (try_offer(board, card, (struct offer){*cursor, shares_load}))
            *cursor = card->load;
    }
}

void first_plan_best(struct board *board)
{
    turn_list by_due_date = turns_by_due_date(board), by_promise = turns_by_promise(board, by_due_date);
    struct snapshot empty = {0}, best = {0};

    if (!by_promise.count) {
        first_plan_dispatch(board);
        return;
    }
    board_save(board, &empty);
    first_plan_dispatch(board);
    board_save(board, &best);
    /* In order of time, an announced plan that still holds comes out as it was. A new pin needs the first choice. */
    for (int pins_first = 0; pins_first <= 1; pins_first++) {
        board_restore(board, &empty);
        if (pins_first) {
            keep_promises(board, by_promise, true);
            dispatch(board, by_due_date, true);
        }
        keep_promises(board, by_promise, false);
        first_plan_dispatch(board);
        if (!tally_is_better(best.tally, board->tally))
            board_save(board, &best);
    }
    board_restore(board, &best);
}
