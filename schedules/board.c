/* Editing the board, and taking edits back. */
#include "schedules/board.h"

#include <string.h>

static void save_load(struct board *board, struct load *load)
{
    if (load->change == board->change)
        return;
    struct saved_load *saved = &board->saved_loads[board->saved_load_count++];
    saved->load = load;
    saved->was = *load;
    /* Loads are restored after timings, so one that is edited while it settles needs the timing from before. */
    for (size_t i = board->saved_timing_count; load->timing.change == board->change && i--;) {
        if (board->saved_timings[i].load == load) {
            saved->was.timing = board->saved_timings[i].was;
            break;
        }
    }
    load->change = board->change;
}

static struct saved_card card_state(struct card *card)
{
    return (struct saved_card){card, card->next_in_load, card->load, card->holds};
}

static void save_card(struct board *board, struct card *card)
{
    *LIST_PUSH(board->arena, board->saved_cards) = card_state(card);
}

static void restore_card(const struct saved_card *saved)
{
    saved->card->next_in_load = saved->next_in_load;
    saved->card->load = saved->load;
    saved->card->holds = saved->holds;
}

static void disturb(struct board *board, struct load *load)
{
    save_load(board, load);
    if (!load->timing.is_due)
        *LIST_PUSH(board->arena, board->promising) = load;
    load->timing.is_due = true;
}

static void link_load(struct board *board, struct load *load, struct load *previous)
{
    save_load(board, previous);
    disturb(board, load);
    load->timing.is_edited = true;
    load->lane = previous->lane;
    load->previous = previous;
    load->next = previous->next;
    previous->next = load;
    if (load->next) {
        disturb(board, load->next);
        load->next->previous = load;
    }
}

static void unlink_load(struct board *board, struct load *load)
{
    save_load(board, load);
    save_load(board, load->previous);
    load->previous->next = load->next;
    if (load->next) {
        disturb(board, load->next);
        load->next->previous = load->previous;
    }
}

static inline void count_in(struct contents *contents, const struct card *card)
{
    struct stay *stay = &contents->stay;

    contents->count++;
    contents->size += card->size;
    stay->earliest_start = larger(stay->earliest_start, card->stay.earliest_start);
    if (card->holds)
        stay->earliest_start = larger(stay->earliest_start, card->job->announced.start);
    stay->latest_start = smaller(stay->latest_start, card->stay.latest_start);
    stay->min_duration = larger(stay->min_duration, card->stay.min_duration);
    stay->max_duration = smaller(stay->max_duration, card->stay.max_duration);
    stay->attended |= card->stay.attended;
    contents->first_due = smaller(contents->first_due, card->due);
    contents->last_due = larger(contents->last_due, card->due);
    contents->late_base += card->late_fee - card->late_rate * card->due;
    contents->late_rate += card->late_rate;
    contents->release_sum += card->release;
    contents->has_leaders |= card->leader != NULL;
    contents->has_followers |= card->first_follower != NULL;
    contents->has_announced |= card->is_announced;
}

static void recount(struct load *load, struct card *first)
{
    struct contents contents = {.first = first,
                                .stay = {.earliest_start = -NEVER, .latest_start = NEVER, .max_duration = NEVER},
                                .first_due = NEVER,
                                .last_due = -NEVER};

    for (const struct card *card = first; card; card = card->next_in_load)
        count_in(&contents, card);
    load->contents = contents;
}

void board_add(struct board *board, struct load *load, struct card *card)
{
    disturb(board, load);
    load->timing.is_edited = true;
    save_card(board, card);
    card->load = load;
    card->next_in_load = load->contents.first;
    load->contents.first = card;
    count_in(&load->contents, card);
    board->tally.missing -= card->absence.missing;
    board->tally.cost -= card->absence.cost;
    board->tally.left_out_time -= card->absence.left_out_time;
}

struct load *board_open_load(struct board *board, struct load *previous, struct card *card)
{
    struct load *load = board->spare;

    save_load(board, load);
    board->spare = load->next;
    load->family = card->family;
    load->timing = (struct timing){.slot = previous->timing.slot};
    recount(load, NULL);
    link_load(board, load, previous);
    board_add(board, load, card);
    return load;
}

struct load *board_remove(struct board *board, struct card *card)
{
    struct load *load = card->load;
    struct card *first = load->contents.first;

    save_card(board, card);
    card->load = NULL;
    board->tally.missing += card->absence.missing;
    board->tally.cost += card->absence.cost;
    board->tally.left_out_time += card->absence.left_out_time;
    if (load->contents.count == 1) {
        unlink_load(board, load);
        board->tally.cost -= load->timing.cost;
        board->tally.moved -= load->timing.moved;
        load->timing.is_due = false;
        load->lane = NULL;
        load->next = board->spare;
        board->spare = load;
        return load->previous;
    }
    disturb(board, load);
    load->timing.is_edited = true;
    if (first == card) {
        first = card->next_in_load;
    } else {
        struct card *before = first;
        while (before->next_in_load != card)
            before = before->next_in_load;
        save_card(board, before);
        before->next_in_load = card->next_in_load;
    }
    recount(load, first);
    return load;
}

void board_move_load(struct board *board, struct load *load, struct load *previous)
{
    if (previous == load)
        return;
    unlink_load(board, load);
    link_load(board, load, previous);
}

void board_set_hold(struct board *board, struct card *card, bool holds)
{
    save_card(board, card);
    card->holds = holds;
    if (card->load) {
        disturb(board, card->load);
        recount(card->load, card->load->contents.first);
    }
}

static void begin_change(struct board *board)
{
    board->change++;
    board->tally_before = board->tally;
    board->spare_before = board->spare;
    board->saved_load_count = board->saved_timing_count = board->saved_cards.count = 0;
    board->promising.count = board->postponed.count = 0;
}

void board_keep(struct board *board)
{
    for (size_t i = 0; i < board->saved_load_count; i++) {
        const struct saved_load *saved = &board->saved_loads[i];
        if (saved->was.lane && saved->was.next != saved->load->next)
            saved->was.lane->order_is_stale = true;
    }
    begin_change(board);
}

void board_undo(struct board *board)
{
    for (size_t i = 0; i < board->saved_timing_count; i++)
        board->saved_timings[i].load->timing = board->saved_timings[i].was;
    for (size_t i = 0; i < board->saved_load_count; i++)
        *board->saved_loads[i].load = board->saved_loads[i].was;
    for (size_t i = board->saved_cards.count; i--;)
        restore_card(&board->saved_cards.items[i]);
    board->tally = board->tally_before;
    board->spare = board->spare_before;
    begin_change(board);
}

void board_save(const struct board *board, struct snapshot *snapshot)
{
    if (!snapshot->loads) {
        snapshot->loads = arena_array(board->arena, board->load_count, sizeof *snapshot->loads);
        snapshot->cards = arena_array(board->arena, board->card_count, sizeof *snapshot->cards);
    }
    snapshot->tally = board->tally;
    snapshot->spare = board->spare;
    memcpy(snapshot->loads, board->loads, board->load_count * sizeof *board->loads);
    for (size_t i = 0; i < board->card_count; i++)
        snapshot->cards[i] = card_state(&board->cards[i]);
}

void board_restore(struct board *board, const struct snapshot *snapshot)
{
    board->tally = snapshot->tally;
    board->spare = snapshot->spare;
    memcpy(board->loads, snapshot->loads, board->load_count * sizeof *board->loads);
    for (size_t i = 0; i < board->card_count; i++)
        restore_card(&snapshot->cards[i]);
    for (size_t i = 0; i < board->lane_count; i++)
        board->lanes[i].order_is_stale = true;
    begin_change(board);
}

void board_list_lane(struct board *board, struct lane *lane)
{
    if (!lane->order_is_stale)
        return;
    lane->order.count = 0;
    for (struct load *load = lane->anchor; load; load = load->next)
        *LIST_PUSH(board->arena, lane->order) = load;
    /* A list made in the middle of a change may be undone with it. */
    lane->order_is_stale = board->saved_load_count > 0;
}

struct load *board_load_before(struct board *board, struct lane *lane, int64_t time)
{
    board_list_lane(board, lane);
    struct load **first = lane->order.items;
    for (size_t count = lane->order.count; count > 1; count -= count / 2)
        first += first[count / 2]->timing.slot.start < time ? count / 2 : 0;
    /* The change under way may have taken it away. */
    while ((*first)->lane != lane)
        first--;
    return *first;
}
