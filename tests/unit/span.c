#include "support/test.h"

#include "common/span.h"

/* Bit n stands for the microsecond n. */
static uint32_t bits_of(span_list set)
{
    uint32_t bits = 0;

    LIST_EACH (span, set)
        CHECK(span->from < span->until && (span == set.items || span[-1].until < span->from));
    for (timestamp moment = 0; moment < 32; moment++)
        bits |= (uint32_t)(spans_find(set, moment) != NULL) << moment;
    return bits;
}

static span_list random_set(struct dice *dice, uint32_t *bits)
{
    span_list spans = {0};

    *bits = 0;
    for (unsigned count = dice_below(dice, 6); count; count--) {
        unsigned from = dice_below(dice, 25);
        unsigned length = dice_below(dice, 7);
        *LIST_ADD(arena, spans) = (struct span){from, from + length};
        *bits |= ((1U << length) - 1) << from;
    }
    return spans_merge(arena, spans);
}

TEST(sets_of_spans_agree_with_sets_of_bits)
{
    struct dice dice = {1};

    for (int round = 0; round < 300; round++) {
        uint32_t a_bits;
        uint32_t b_bits;
        span_list a = random_set(&dice, &a_bits);
        span_list b = random_set(&dice, &b_bits);
        CHECK_EQUAL(bits_of(spans_union(arena, a, b)), a_bits | b_bits);
        CHECK_EQUAL(bits_of(spans_intersect(arena, a, b)), a_bits & b_bits);
        CHECK_EQUAL(bits_of(spans_subtract(arena, a, b)), a_bits & ~b_bits);
        CHECK_EQUAL(timestamp_add_hours(0, spans_hours(a, 16)), __builtin_popcount(a_bits & 0xffff));
    }
}
