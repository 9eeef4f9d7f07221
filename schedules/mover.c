#include "schedules/moves.h"

enum { PERCENT_UNPLACED = 10, PERCENT_TROUBLE = 65, PERCENT_ITSELF = 20 };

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
            is_met[NEEDS_SHARING] |= machine->shared;
            is_met[NEEDS_BATCHES] |= !machine->shared && machine->capacity >= 2 * card->size;
        }
    }
    for (size_t kind = 0; kind < move_kind_count; kind++)
        total += is_met[move_kinds[kind].need] ? move_kinds[kind].share : 0;
    for (size_t kind = 0; kind < move_kind_count; kind++)
        for (sum += is_met[move_kinds[kind].need] ? move_kinds[kind].share : 0;
             filled * total < sum * COUNT_OF(mover->wheel);)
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
    mover->unplaced.count = mover->troubled.count = 0;
    LIST_EACH (card, mover->movable) {
        if (!(*card)->load)
            *LIST_PUSH(mover->board->arena, mover->unplaced) = *card;
        else if ((*card)->load->timing.moved || ((*card)->late_rate && (*card)->load->timing.slot.end > (*card)->due))
            *LIST_PUSH(mover->board->arena, mover->troubled) = *card;
    }
}

static struct card *any_of(struct mover *mover, card_list cards)
{
    return cards.items[random_below(mover, cards.count)];
}

/* A lab's trouble is usually on a few of its machines, so troubled cards and their rivals are chosen more often. */
static struct card *choose_card(struct mover *mover)
{
    if (mover->unplaced.count && random_percent(mover, PERCENT_UNPLACED))
        return any_of(mover, mover->unplaced);
    if (!mover->troubled.count || !random_percent(mover, PERCENT_TROUBLE))
        return any_of(mover, mover->movable);
    struct card *card = any_of(mover, mover->troubled);
    if (random_percent(mover, PERCENT_ITSELF))
        return card;
    struct load *load = target_place(mover, card);
    return load->is_fixed ? card : target_member(mover, load);
}

bool mover_propose(struct mover *mover)
{
    struct card *card = choose_card(mover);

    if (!card->load)
        return move_bring_in(mover, card);
    if (card->holds && random_percent(mover, 50))
        board_set_hold(mover->board, card, false);
    return move_kinds[mover->wheel[random_below(mover, COUNT_OF(mover->wheel))]].make(mover, card);
}
