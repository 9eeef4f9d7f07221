/* From a workload to a board, and from a board to a plan. */
#include "schedules/board.h"

/* With no setup, because a load before it may make that shorter than the machine's initial state does. */
static bool could_ever_use(const struct board *board, const struct card *card, size_t machine)
{
    struct slot slot = {.start = card->stay.earliest_start};

    return job_suits(board->workload, card->job, machine) &&
           calendar_fit(&board->calendar, &board->lanes[machine].machine.windows, &card->stay, 0, &slot) &&
           (!board->sheds_late || (card->due != NEVER && slot.end <= card->due));
}

static void write_card(struct board *board, size_t index)
{
    const struct job *job = &board->workload->jobs.items[index];
    struct card *card = &board->cards[index];
    bool has_due = job->due != NO_INTEGER;

    *card = (struct card){.is_announced = job->announced.machine != NO_INDEX || job->announced.start != NO_INTEGER,
                          .family = job->family,
                          .size = job->size,
                          .release = job->release,
                          .due = has_due ? job->due : NEVER,
                          .priority = job->priority,
                          .late_fee = has_due ? job->priority * board->weights.late_job : 0,
                          .late_rate = has_due ? job->priority * board->weights.late_time : 0,
                          .stay = stay_of(job),
                          .job = job};
    if (job_is_running(job))
        return;
    /* A late job still has to run, though it will probably share that time with another. */
    if (board->sheds_late)
        card->absence.cost = card->late_fee + board->weights.run_time * job->min_duration / 2;
    else
        card->absence = (struct tally){.missing = job->priority, .left_out_time = job->min_duration};
    board->tally.missing += card->absence.missing;
    board->tally.cost += card->absence.cost;
    board->tally.left_out_time += card->absence.left_out_time;
    if (job->after != NO_INDEX) {
        card->leader = &board->cards[job->after];
        card->next_follower = card->leader->first_follower;
        card->leader->first_follower = card;
        if (!card->leader->is_movable && !job_is_running(card->leader->job))
            return;
    }
    LIST_EACH (machine, job->machines) {
        if (!card_may_use(card, &board->lanes[*machine]) && could_ever_use(board, card, *machine)) {
            card->machine_bits[*machine / 64] |= UINT64_C(1) << *machine % 64;
            *LIST_ADD(board->arena, card->machines) = *machine;
        }
    }
    card->is_movable = card->machines.count > 0;
}

static struct load *add_fixed_load(struct board *board, struct lane *lane, size_t family, struct timing timing)
{
    struct load *load = board->spare;

    board->spare = load->next;
    *load = (struct load){.previous = lane->anchor, .lane = lane, .family = family, .timing = timing, .is_fixed = true};
    if (lane->anchor)
        lane->anchor->next = load;
    return lane->anchor = load;
}

struct running {
    int64_t end;
    struct card *card;
};

static int compare_running(const void *left, const void *right)
{
    const struct running *a = left, *b = right;

    return a->end != b->end ? COMPARE(a->end, b->end) : COMPARE(a->card, b->card);
}

/* In order of their ends, so that the anchor has the family that the machine is left in. What they cost is the same in
 * every plan, and is left out. */
static void place_running_jobs(struct board *board)
{
    LIST_OF(struct running) all = {0};

    for (struct card *card = board->cards; card < board->cards + board->card_count; card++)
        if (job_is_running(card->job))
            *LIST_ADD(board->arena, all) = (struct running){calendar_running_end(&board->calendar, card->job), card};
    LIST_SORT(all, compare_running);
    LIST_EACH (running, all) {
        struct card *card = running->card;
        struct lane *lane = &board->lanes[card->job->running.machine];
        struct timing timing = {.slot = {card->job->running.start, running->end},
                                .busy_until = running->end,
                                .occupied = lane->anchor->timing.occupied + card->size};
        lane->free_from = larger(lane->free_from, timing.slot.start);
        if (lane->anchor->family != card->family)
            lane->free_from = larger(lane->free_from, lane->anchor->timing.busy_until);
        card->load = add_fixed_load(board, lane, card->family, timing);
        card->load->contents = (struct contents){.first = card, .count = 1, .size = card->size};
    }
}

static bool weighs_times(const struct weights *weights)
{
    return weights->late_time || weights->wait_time || weights->moved_job || weights->moved_time;
}

static int64_t quiet_from(const struct board *board)
{
    int64_t last_due = -NEVER;

    if (weighs_times(&board->weights))
        return NEVER;
    for (const struct card *card = board->cards; card < board->cards + board->card_count; card++)
        if (card->due != NEVER && card->release + card->stay.min_duration <= card->due)
            last_due = larger(last_due, card->due);
    return last_due;
}

static struct board *set_up(struct arena *arena, const struct workload *workload, bool sheds_late)
{
    struct board *board = arena_alloc(arena, sizeof *board);
    size_t families = workload->families.count, loads = workload->jobs.count + workload->machines.count + 1;
    const int64_t *zeros = arena_array(arena, families * families, sizeof *zeros);
    const int64_t *setup_time = workload->setup_time ? workload->setup_time : zeros;

    *board = (struct board){.arena = arena,
                            .workload = workload,
                            .weights = workload->weights,
                            .calendar = calendar_of(arena, workload),
                            .family_count = families,
                            .card_count = workload->jobs.count,
                            .lane_count = workload->machines.count,
                            .load_count = loads,
                            .setup_cost = workload->setup_cost ? workload->setup_cost : zeros,
                            .sheds_late = sheds_late,
                            .cards = arena_array(arena, workload->jobs.count, sizeof(struct card)),
                            .lanes = arena_array(arena, workload->machines.count, sizeof(struct lane)),
                            .loads = arena_array(arena, loads, sizeof(struct load)),
                            .saved_loads = arena_array(arena, loads, sizeof(struct saved_load)),
                            .saved_timings = arena_array(arena, loads, sizeof(struct saved_timing))};
    board->spare = board->loads;
    for (size_t i = 0; i + 1 < loads; i++)
        board->loads[i].next = &board->loads[i + 1];
    for (size_t i = 0; i < board->lane_count; i++) {
        const struct machine *machine = &workload->machines.items[i];
        board->lanes[i] = (struct lane){.index = i,
                                        .machine = *machine,
                                        .setup_time = machine->setup_time ? machine->setup_time : setup_time,
                                        .free_from = -NEVER,
                                        .order_is_stale = true};
        add_fixed_load(board, &board->lanes[i], machine->initial_family,
                       (struct timing){.slot = {-NEVER, -NEVER}, .busy_until = -NEVER});
    }
    const size_t *order = workload_sequence_order(arena, workload);
    for (size_t i = 0; i < board->card_count; i++)
        write_card(board, order[i]);
    place_running_jobs(board);
    board->quiet_from = quiet_from(board);
    board_keep(board);
    return board;
}

struct board *board_new(struct arena *arena, const struct workload *workload)
{
    return set_up(arena, workload, false);
}

struct board *board_new_punctual(struct arena *arena, const struct workload *workload)
{
    LIST_EACH (job, workload->jobs)
        if (job->after != NO_INDEX || job->pin.start != NO_INTEGER)
            return NULL;
    return weighs_times(&workload->weights) || !workload->weights.late_job ? NULL : set_up(arena, workload, true);
}

static int compare_indexes(const void *a, const void *b)
{
    return COMPARE(*(const size_t *)a, *(const size_t *)b);
}

struct plan board_plan(struct arena *arena, const struct board *board)
{
    struct plan plan = {0};

    for (size_t machine = 0; machine < board->lane_count; machine++) {
        /* The first loads are the machines' initial states. */
        for (const struct load *load = board->loads[machine].next; load; load = load->next) {
            struct slot slot = load->timing.slot;
            struct batch batch = {.machine = machine, .start = slot.start, .duration = slot.end - slot.start};
            for (const struct card *card = load->contents.first; card; card = card->next_in_load)
                *LIST_ADD(arena, batch.jobs) = (size_t)(card - board->cards);
            LIST_SORT(batch.jobs, compare_indexes);
            *LIST_ADD(arena, plan.batches) = batch;
        }
    }
    return plan;
}
