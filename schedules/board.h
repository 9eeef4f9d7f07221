/* The planning board: a plan in the making. Each machine has a lane of loads (batches) in order, and each load starts
 * as early as that order allows. A change is a few edits, then board_settle, then board_keep or board_undo. Only the
 * loads that a change reaches are timed again. */
#pragma once

#include "schedules/calendar.h"
#include "schedules/planner.h"

/* Lower is better, and `missing` decides first. */
struct tally {
    int64_t missing; /* the priorities of unplaced jobs */
    int64_t cost;
    int64_t left_out_time; /* the durations of unplaced cards: the less, the easier they are to fit in */
    int64_t moved;         /* cards off their announced places, which `cost` has paid for */
};

/* A job as the search sees it. */
struct card {
    struct load *load; /* NULL while it is unplaced */
    struct card *next_in_load;
    bool holds; /* does not start before its announced start */

    bool is_movable; /* neither running nor without a place in any plan */
    bool is_announced;
    struct tally absence; /* what it adds to the board's tally while it is unplaced */
    size_t family;
    int64_t size, release, due, priority;
    int64_t late_fee, late_rate;
    struct stay stay;
    const struct job *job;
    struct card *leader, *first_follower, *next_follower; /* by `after` */
    index_list machines;                                  /* those that it can really use */
    uint64_t machine_bits[(WORKLOAD_MAX_MACHINES + 63) / 64];
};

/* The sum of a load's cards. */
struct contents {
    struct card *first;
    size_t count;
    int64_t size;
    struct stay stay;
    int64_t first_due, last_due;
    int64_t late_base, late_rate; /* with every card late, it costs base + rate * end */
    int64_t release_sum;
    bool has_leaders, has_followers, has_announced;
};

struct timing {
    struct slot slot;
    int64_t busy_until; /* the last end in the lane so far */
    int64_t occupied;   /* no more slots are taken just after its start */
    int64_t cost;
    uint64_t change; /* the last one that saved this timing */
    int32_t moved;
    uint8_t passes; /* how often that change has timed it */
    bool joins;
    bool is_due;    /* waits to be timed */
    bool is_edited; /* and its times so far mean nothing */
};

/* On a shared machine each card is a load of its own, so that it comes out when it is done. */
struct load {
    struct load *previous, *next;
    struct lane *lane; /* NULL while it is spare */
    size_t family;
    struct timing timing;
    struct contents contents;
    uint64_t change; /* the last one that saved this load */
    bool is_fixed;   /* the machine's initial state, or a running job */
};

typedef LIST_OF(struct load *) load_list;

struct lane {
    size_t index;
    struct machine machine;
    const int64_t *setup_time;
    struct load *anchor; /* the last fixed load */
    int64_t free_from;   /* running jobs let nothing start earlier */
    load_list order;
    bool order_is_stale;
};

struct saved_load {
    struct load *load, was;
};

struct saved_timing {
    struct load *load;
    struct timing was;
};

struct saved_card {
    struct card *card, *next_in_load;
    struct load *load;
    bool holds;
};

struct board {
    struct arena *arena;
    const struct workload *workload;
    struct weights weights;
    struct calendar calendar;
    size_t family_count, card_count, lane_count, load_count;
    const int64_t *setup_cost;
    int64_t quiet_from; /* what ends later costs the same whenever it ends */
    bool sheds_late;    /* see board_new_punctual */
    struct card *cards;
    struct lane *lanes;
    struct load *loads, *spare;
    struct tally tally;

    /* The change under way. */
    uint64_t change;
    struct tally tally_before;
    struct load *spare_before;
    struct saved_load *saved_loads;
    struct saved_timing *saved_timings;
    size_t saved_load_count, saved_timing_count;
    LIST_OF(struct saved_card) saved_cards;
    load_list promising, postponed; /* loads to time: those that may lower the cost, and the rest */
};

/* A board's state, to return to. */
struct snapshot {
    struct tally tally;
    struct load *loads, *spare;
    struct saved_card *cards;
};

/* board_setup.c */

/* Only the running jobs are on it. The workload has been checked. */
struct board *board_new(struct arena *arena, const struct workload *workload);

/* A board for one question only: which jobs can be on time together? It takes no card that is bound to be late, a card
 * that becomes late falls off it, and an unplaced one costs about what it would if late. NULL where that question does
 * not stand alone, because it matters how late a job is or jobs are tied to each other or to a time. */
struct board *board_new_punctual(struct arena *arena, const struct workload *workload);

struct plan board_plan(struct arena *arena, const struct board *board);

/* board.c. Whoever edits sees to families, machines and capacity; board_settle sees to all that concerns time. */

struct load *board_open_load(struct board *board, struct load *previous, struct card *card);
void board_add(struct board *board, struct load *load, struct card *card);
/* Its load goes with its last card. Yields the load after which one in the same place would go. */
struct load *board_remove(struct board *board, struct card *card);
void board_move_load(struct board *board, struct load *load, struct load *previous);
void board_set_hold(struct board *board, struct card *card, bool holds);

void board_keep(struct board *board);
void board_undo(struct board *board);

/* A zeroed snapshot may be saved to. */
void board_save(const struct board *board, struct snapshot *snapshot);
void board_restore(struct board *board, const struct snapshot *snapshot);

/* The lane's anchor and the loads after it, in `order`. */
void board_list_lane(struct board *board, struct lane *lane);
/* The last load of the lane that starts before `time`, or its anchor. */
struct load *board_load_before(struct board *board, struct lane *lane, int64_t time);

/* board_timing.c */

/* False if the edits break a rule, or seem to take the cost above the limit. They must then be undone. */
bool board_settle(struct board *board, int64_t cost_limit);

/* Where a load would run after `previous`. */
bool board_time_after(const struct board *board, const struct load *previous, size_t family, int64_t size,
                      const struct stay *stay, struct timing *timing);

/* The card's own stay, once its leader and its hold are taken into account. */
struct stay card_stay(const struct card *card);

static inline bool tally_is_better(struct tally a, struct tally b)
{
    return a.missing != b.missing ? a.missing < b.missing : a.cost < b.cost;
}

static inline bool card_may_use(const struct card *card, const struct lane *lane)
{
    return card->machine_bits[lane->index / 64] >> lane->index % 64 & 1;
}

/* Whether it could share the load, had the load room. */
static inline bool card_matches(const struct card *card, const struct load *load)
{
    return card->family == load->family && !load->is_fixed && !load->lane->machine.shared &&
           card->stay.min_duration <= load->contents.stay.max_duration &&
           card->stay.max_duration >= load->contents.stay.min_duration && card_may_use(card, load->lane);
}

static inline bool card_fits(const struct card *card, const struct load *load)
{
    return card_matches(card, load) && load->contents.size + card->size <= load->lane->machine.capacity;
}

/* LIST_ADD for the inner loops: it calls nothing while there is room, and does not zero. */
#define LIST_PUSH(arena, list) ((list).count < (list).capacity ? &(list).items[(list).count++] : LIST_ADD(arena, list))
