#include "support/edids.h"

#include "edid/diff.h"

static const char *differences_text(struct edid_image first, struct edid_image second)
{
    struct buffer text = {.arena = arena};
    edid_difference_list differences;

    REQUIRE(edid_diff(arena, first, second, &differences, &problem));
    LIST_EACH (difference, differences)
        if (strcmp(difference->field, "checksum") != 0)
            buffer_format(&text, "%s: %s > %s\n", difference->field, difference->first ? difference->first : "none",
                          difference->second ? difference->second : "none");
    return buffer_string(&text);
}

static const char *after_setting(size_t offset, uint8_t byte)
{
    uint8_t *bytes = sample_edid(1);

    bytes[offset] = byte;
    return differences_text(sealed(sample_edid(1)), sealed(bytes));
}

TEST(a_difference_names_its_field_and_both_values)
{
    CHECK_TEXT(after_setting(10, 1), "");
    CHECK_TEXT(after_setting(10, 2), "product_code: 1 > 2\n");
    CHECK_TEXT(after_setting(17, 18), "year: 2007 > 2008\n");
    CHECK_TEXT(after_setting(35, 0x21), "established_timings: none > 640x480@60, 800x600@60\n");
    CHECK_CONTAINS(after_setting(54, 0x7D), "preferred.pixel_clock_khz: 119000 > 119010\n");
    CHECK(!strstr(after_setting(54, 0x7D), "descriptors[0].timing"));
    CHECK_CONTAINS(after_setting(95, 'B'), "descriptors[2].text: AUO > BUO\n");
}

TEST(bits_of_no_field_are_shown_as_bytes)
{
    CHECK_TEXT(after_setting(38, 0), "bytes[38]: 01 > 00\n");
    CHECK_TEXT(after_setting(20, 0x82), "bytes[20]: 80 > 82\n");
}

TEST(no_changed_bit_goes_unreported)
{
    struct dice dice = {8};

    for (size_t offset = 8; offset < 127; offset++) {
        uint8_t byte = (uint8_t)(sample_edid(1)[offset] ^ 1U << dice_below(&dice, 8));
        CHECK_THAT(*after_setting(offset, byte), "byte %zu as %02X", offset, byte);
    }
}

TEST(an_extension_that_one_image_lacks_is_reported)
{
    uint8_t bytes[256] = {[128] = 0x02, [255] = 0xFE};

    memcpy(bytes, sample_edid(1), 128);
    bytes[126] = 1;
    struct edid_image base = sealed(bytes);
    CHECK_CONTAINS(differences_text(base, (struct edid_image){bytes, 256}), "extensions[0].name: none > CTA-861\n");
    CHECK_TEXT(differences_text((struct edid_image){bytes, 130}, base), "trailing_bytes: 0200 > none\n");
}

TEST(an_unsound_image_is_not_compared)
{
    edid_difference_list differences;

    CHECK_REFUSED(
        edid_diff(arena, sealed(sample_edid(1)), (struct edid_image){sample_edid(1), 100}, &differences, &problem),
        "100 bytes");
}
