#include "support/edids.h"

#include "edid/stamp.h"

#include <inttypes.h>

static struct edid_stamp any_stamp(struct dice *dice)
{
    char *text = arena_alloc(arena, EDID_TEXT_CHARACTERS + 1);

    for (unsigned i = 0, length = 1 + dice_below(dice, EDID_TEXT_CHARACTERS); i < length; i++)
        text[i] = (CAPITALS DIGITS)[dice_below(dice, 36)];
    struct edid_stamp stamp = {1 + (int64_t)dice_below(dice, UINT32_MAX), text};
    stamp.week = 1 + dice_below(dice, 53);
    stamp.year = 1990 + dice_below(dice, 35);
    return stamp;
}

TEST(stamping_changes_only_its_own_bytes)
{
    struct dice dice = {5};

    for (int round = 0; round < 2000; round++) {
        size_t size = EDID_BLOCK_BYTES * (1 + (size_t)dice_below(&dice, 3));
        size_t text_at = 54 + 18 * (size_t)dice_below(&dice, 4);
        uint8_t *golden = arena_alloc(arena, size);
        struct edid_stamp stamp = any_stamp(&dice);
        unsigned chosen = dice_below(&dice, 16);
        struct edid_image stamped = {0};
        unsigned sum = 0;
        int strays = 0;

        for (size_t i = 0; i < size; i++)
            golden[i] = i < 8 ? sample_edid(0)[i] : (uint8_t)dice_below(&dice, 256);
        memcpy(golden + text_at, (uint8_t[]){0, 0, 0, 0xFF, 0}, 5);
        sealed(golden);
        stamp =
            (struct edid_stamp){chosen & 1 ? stamp.serial_number : NO_INTEGER, chosen & 2 ? stamp.serial_text : NULL,
                                chosen & 4 ? stamp.week : NO_INTEGER, chosen & 8 ? stamp.year : NO_INTEGER};
        REQUIRE(edid_stamp(arena, (struct edid_image){golden, size}, stamp, &stamped, &problem) &&
                stamped.size == size);
        for (size_t i = 0; i < size; i++) {
            bool is_its_own = i == 127 || (chosen & 1 && i >= 12 && i < 16) || (chosen & 4 && i == 16) ||
                              (chosen & 8 && i == 17) || (chosen & 2 && i >= text_at + 5 && i < text_at + 18);
            strays += !is_its_own && stamped.bytes[i] != golden[i];
            sum += i < 128 ? stamped.bytes[i] : 0;
        }
        CHECK_THAT(strays == 0 && sum % 256 == 0, "round %d: %d stray bytes, sum %u", round, strays, sum % 256);
    }
}

TEST(edid_decode_reads_what_was_stamped)
{
    struct dice dice = {6};

    for (int round = 0; round < 40; round++) {
        struct edid_stamp stamp = any_stamp(&dice);
        struct edid_image stamped = {0};
        REQUIRE(edid_stamp(arena, sealed(sample_edid(1)), stamp, &stamped, &problem));
        const char *read =
            RUN("edid-decode", scratch_file("stamped.bin", (const char *)stamped.bytes, stamped.size)).output;
        CHECK_CONTAINS(read, FORMAT("Serial Number: %" PRId64 "\n", stamp.serial_number));
        CHECK_CONTAINS(read, FORMAT("Serial Number: '%s'", stamp.serial_text));
        CHECK_CONTAINS(read, FORMAT("Made in: week %" PRId64 " of %" PRId64, stamp.week, stamp.year));
        CHECK(!strstr(read, "should be 0x"));
    }
}

TEST(what_an_edid_cannot_hold_is_not_stamped)
{
    uint8_t *bare = sample_edid(1);
    struct edid_image stamped;

    bare[75] = 0xFE;
    CHECK_REFUSED(edid_stamp(arena, sealed(bare), (struct edid_stamp){1, "A", 1, 2000}, &stamped, &problem),
                  "no serial descriptor");
    CHECK_REFUSED(
        edid_stamp(arena, sealed(bare), (struct edid_stamp){INT64_C(1) << 32, NULL, 1, 2000}, &stamped, &problem),
        "serial_number");
    CHECK_REFUSED(edid_stamp(arena, sealed(bare), (struct edid_stamp){1, NULL, 1, 1989}, &stamped, &problem),
                  "year is 1989");
}
