/* Timing and pricing the loads that a change has reached.
 *
 * A change ripples down its lanes, and across lanes from leaders to followers. Most changes are refused, so the ripples
 * that can lower the cost are followed first. The rest are followed only while the cost stays within the limit. */
#include "schedules/board.h"

#include <stdlib.h>

/* A load that is timed more often than this waits, through other lanes, for itself. */
enum { MOST_PASSES = 8 };

/* The first moment from `time` at which the loads up to `previous` leave room. None of them starts later. */
static int64_t wait_for_room(const struct load *previous, int64_t size, int64_t time, int64_t *occupied)
{
    int64_t capacity = previous->lane->machine.capacity;

    *occupied = previous->timing.occupied + size;
    while (*occupied > capacity) {
        int64_t next_end = NEVER;
        *occupied = size;
        for (const struct load *load = previous; load->timing.busy_until > time; load = load->previous) {
            if (load->timing.slot.end > time) {
                *occupied += load->contents.size;
                next_end = smaller(next_end, load->timing.slot.end);
            }
        }
        if (*occupied > capacity)
            time = next_end;
    }
    return time;
}

static bool time_joining(const struct board *board, const struct load *previous, int64_t size, const struct stay *stay,
                         int64_t ready, struct timing *timing)
{
    const struct timing *before = &previous->timing;

    if (ready > before->busy_until)
        return false;
    timing->slot.start = wait_for_room(previous, size, larger(ready, before->slot.start), &timing->occupied);
    timing->slot.window = before->slot.window;
    return calendar_fit(&board->calendar, &previous->lane->machine.windows, stay, 0, &timing->slot) &&
           timing->slot.start <= before->busy_until;
}

__attribute__((always_inline)) static inline bool time_after(const struct board *board, const struct load *previous,
                                                             size_t family, int64_t size, const struct stay *stay,
                                                             int64_t ready, struct timing *timing)
{
    const struct lane *lane = previous->lane;
    int64_t busy_until = previous->timing.busy_until;
    bool may_join = lane->machine.shared && previous->family == family;

    timing->joins = may_join && time_joining(board, previous, size, stay, larger(ready, lane->free_from), timing);
    if (timing->joins) {
        timing->busy_until = larger(busy_until, timing->slot.end);
        timing->cost = board->weights.run_time * (timing->busy_until - busy_until);
        return true;
    }
    size_t changeover = previous->family * board->family_count + family;
    int64_t setup_time = lane->setup_time[changeover];
    struct slot slot = {.start = larger(ready, busy_until + setup_time), .window = previous->timing.slot.window};
    if (!calendar_fit(&board->calendar, &lane->machine.windows, stay, setup_time, &slot))
        return false;
    timing->slot = slot;
    timing->busy_until = slot.end;
    timing->occupied = size;
    timing->cost =
        board->weights.run_time * (slot.end - slot.start) + board->weights.setup_cost * board->setup_cost[changeover];
    return true;
}

bool board_time_after(const struct board *board, const struct load *previous, size_t family, int64_t size,
                      const struct stay *stay, struct timing *timing)
{
    return time_after(board, previous, family, size, stay, stay->earliest_start, timing);
}

/* An edited leader has no end yet, and calls its followers once it has. */
static int64_t after_leader(const struct card *card)
{
    const struct load *load = card->leader ? card->leader->load : NULL;

    return load && !load->timing.is_edited ? load->timing.slot.end + card->job->gap : -NEVER;
}

struct stay card_stay(const struct card *card)
{
    struct stay stay = card->stay;

    stay.earliest_start = larger(stay.earliest_start, after_leader(card));
    if (card->holds)
        stay.earliest_start = larger(stay.earliest_start, card->job->announced.start);
    return stay;
}

static void charge_for_moving(struct board *board, struct load *load)
{
    for (const struct card *card = load->contents.first; card; card = card->next_in_load) {
        struct placement announced = card->job->announced;
        int64_t shift = announced.start == NO_INTEGER ? 0 : llabs(load->timing.slot.start - announced.start);
        if (shift || (announced.machine != NO_INDEX && announced.machine != load->lane->index)) {
            load->timing.cost += board->weights.moved_job + board->weights.moved_time * shift;
            load->timing.moved++;
            board->tally.moved++;
        }
    }
}

static inline int64_t cost_of_cards(const struct board *board, const struct load *load)
{
    const struct contents *contents = &load->contents;
    int64_t end = load->timing.slot.end;
    int64_t cost =
        board->weights.wait_time * ((int64_t)contents->count * load->timing.slot.start - contents->release_sum);

    if (end > contents->last_due)
        cost += contents->late_base + contents->late_rate * end;
    else if (end > contents->first_due)
        for (const struct card *card = contents->first; card; card = card->next_in_load)
            cost += end > card->due ? card->late_fee + card->late_rate * (end - card->due) : 0;
    return cost;
}

static inline void save_timing(struct board *board, struct load *load)
{
    if (load->timing.change == board->change)
        return;
    struct saved_timing *saved = &board->saved_timings[board->saved_timing_count++];
    saved->load = load;
    saved->was = load->timing;
    load->timing.change = board->change;
    load->timing.passes = 0;
}

static void enqueue(struct board *board, load_list *queue, struct load *load)
{
    save_timing(board, load);
    if (!load->timing.is_due)
        *LIST_PUSH(board->arena, *queue) = load;
    load->timing.is_due = true;
}

static void call_followers(struct board *board, const struct load *load, bool may_be_earlier)
{
    for (const struct card *card = load->contents.first; card; card = card->next_in_load) {
        for (const struct card *follower = card->first_follower; follower; follower = follower->next_follower) {
            if (follower->load && after_leader(follower) > follower->load->timing.slot.start)
                enqueue(board, &board->postponed, follower->load);
            else if (follower->load && may_be_earlier)
                enqueue(board, &board->promising, follower->load);
        }
    }
}

static inline bool retime(struct board *board, struct load *load)
{
    const struct contents *contents = &load->contents;
    struct timing *timing = &load->timing;
    int64_t ready = contents->stay.earliest_start, old_cost = timing->cost, old_end = timing->slot.end;
    bool was_edited = timing->is_edited;

    save_timing(board, load);
    for (const struct card *card = contents->has_leaders ? contents->first : NULL; card; card = card->next_in_load) {
        if (card->leader && card->leader->load == load)
            return false;
        ready = larger(ready, after_leader(card));
    }
    if ((contents->has_leaders && ++timing->passes > MOST_PASSES) ||
        !time_after(board, load->previous, load->family, contents->size, &contents->stay, ready, timing))
        return false;
    board->tally.moved -= timing->moved;
    timing->moved = 0;
    if (!board->sheds_late) {
        timing->cost += cost_of_cards(board, load);
        if (contents->has_announced)
            charge_for_moving(board, load);
    }
    timing->is_due = timing->is_edited = false;
    board->tally.cost += timing->cost - old_cost;
    if (contents->has_followers && (was_edited || timing->slot.end != old_end))
        call_followers(board, load, was_edited || timing->slot.end < old_end);
    return true;
}

/* Takes out the load that comes first in time, so that few are timed twice. */
static struct load *dequeue(load_list *queue)
{
    struct load *first = NULL;
    size_t kept = 0;

    for (size_t i = 0; i < queue->count; i++) {
        struct load *load = queue->items[i];
        if (!load->timing.is_due)
            continue;
        queue->items[kept++] = load;
        while (load->previous->timing.is_due)
            load = load->previous;
        if (!first || load->previous->timing.slot.start < first->previous->timing.slot.start)
            first = load;
    }
    queue->count = kept;
    return first;
}

static bool is_promising(const struct board *board, const struct lane *lane)
{
    for (size_t i = 0; i < board->promising.count; i++)
        if (board->promising.items[i]->timing.is_due && board->promising.items[i]->lane == lane)
            return true;
    return false;
}

static void shed_most_urgent(struct board *board, struct load *load)
{
    struct card *card = load->contents.first;

    while (card->due != load->contents.first_due)
        card = card->next_in_load;
    if (load->next)
        enqueue(board, &board->promising, load->next);
    board_remove(board, card);
}

/* Times the loads from this one on, until one stays as it was. A survey postpones what cannot lower the cost. */
static bool ripple(struct board *board, struct load *load, bool is_survey, int64_t cost_limit)
{
    for (;; load = load->next) {
        struct slot old = load->timing.slot;
        bool joined = load->timing.joins;

        if (!retime(board, load))
            return false;
        const struct timing *timing = &load->timing;
        if (board->sheds_late && timing->slot.end > load->contents.first_due) {
            shed_most_urgent(board, load);
            return board->tally.cost <= cost_limit;
        }
        if (!load->next)
            return true;
        if (load->next->timing.is_due)
            continue;
        /* Those who follow a joining load also depend on the loads before it. */
        bool sees_past = joined || timing->joins;
        if (timing->slot.end == old.end && timing->slot.start == old.start && !sees_past)
            return true;
        if (timing->slot.end == old.end && !load->lane->machine.shared)
            return true;
        bool is_quiet = smaller(timing->slot.end, old.end) > board->quiet_from;
        bool is_pushed = timing->slot.end > old.end;
        if (!is_survey && board->tally.cost > cost_limit && (is_quiet || is_pushed))
            return false;
        if (is_survey && (is_quiet || (is_pushed && !is_promising(board, load->lane)))) {
            enqueue(board, &board->postponed, load->next);
            return true;
        }
    }
}

bool board_settle(struct board *board, int64_t cost_limit)
{
    /* Without a limit every ripple is followed anyway, and in order of time none meets a stale neighbour. */
    bool is_survey = cost_limit < NEVER && !board->sheds_late;

    for (;;) {
        struct load *load = dequeue(&board->promising);
        if (!load) {
            is_survey = false;
            if (board->tally.cost > cost_limit)
                return false;
            load = dequeue(&board->postponed);
        }
        if (!load)
            return true;
        if (!ripple(board, load, is_survey, cost_limit))
            return false;
    }
}
