#include "support/edids.h"

#include "common/file.h"
#include "edid/forms.h"

/* How a form spells an image: a row is `opening`, its address, and its bytes. */
struct spelling {
    const char *form, *before, *opening;
    int address_digits;
    const char *after_address, *before_byte, *after_byte, *closing, *after;
    size_t row_bytes;
};

enum { PLAIN, ONE_LINE, I2CDUMP, XRANDR, REGISTRY };
static const struct spelling spellings[] = {
    [PLAIN] = {"plain hex", "", "", 0, "", "", " ", "\n", "", 16},
    [ONE_LINE] = {"plain hex", "", "", 0, "", "", "", "", "\n", 16},
    [I2CDUMP] = {"i2cdump", "", "", 2, ": ", "", " ", "   .abcdef012345678\n", "", 16},
    [XRANDR] = {"xrandr output", "eDP-1 connected\n\tEDID:\n", "\t\t", 0, "", "", "", "\n", "\tBACKLIGHT: 40\n", 16},
    [REGISTRY] = {"Windows .reg", "[Panel]\n\"EDID\"=hex:", "", 0, "", "", ",", "\\\n", "\n", 25},
    {"Phoenix .dat", "EDID BYTES:\n", "", 2, " |", " ", "", "\n", "", 16},
    {"xxd", "", "", 8, ": ", "", "", "  ........\n", "", 8},
    {"hex dump", "", "", 6, " ", " ", "", "\n", "", 16},
    {"Xorg log", "", "[ 7.5] (II) intel(0): \t", 0, "", "", "", "\n", "[ 7.6] (II) intel(0): Done\n", 16},
    {"edid-decode output", "edid-decode (hex):\n\n", "", 0, "", "", " ", "\n", "\n-----\nBlock 0\n", 16},
    {"C array", "uint8_t edid[] = {\n", "", 0, "", "0x", ", ", "/* 0x12, */\n", "};\n", 12},
    {"plain hex", "", "Jan 05 08:00:00 bench kernel: \t[00] GOOD ", 0, "", "", " ", "\n", "", 16},
    {"plain hex", "", "\033[1;31m", 0, "", "", "\033[K ", "\033[0m\n", "", 16},
};

static const char *spelled(const struct spelling *how, struct edid_image image)
{
    struct buffer text = {.arena = arena};

    buffer_text(&text, how->before);
    for (size_t i = 0; i < image.size; i++) {
        if (i % how->row_bytes == 0)
            buffer_format(&text, "%s%s%s", how->opening,
                          how->address_digits ? FORMAT("%0*zx", how->address_digits, i) : "", how->after_address);
        buffer_format(&text, "%s%02x%s", how->before_byte, image.bytes[i], how->after_byte);
        if ((i + 1) % how->row_bytes == 0 || i + 1 == image.size)
            buffer_text(&text, how->closing);
    }
    buffer_text(&text, how->after);
    return buffer_string(&text);
}

static struct edid_image sample(unsigned product_code)
{
    return sealed(sample_edid(product_code));
}

static struct edid_image any_image(struct dice *dice)
{
    size_t size = 128 * (1 + (size_t)dice_below(dice, 3));
    uint8_t *bytes = arena_alloc(arena, size);

    memcpy(bytes, sample_edid(0), 8);
    for (size_t i = 8; i < size; i++)
        bytes[i] = (uint8_t)dice_below(dice, 256);
    bytes[126] = (uint8_t)(size / 128 - 1);
    sealed(bytes);
    return (struct edid_image){bytes, size};
}

static struct bytes bytes_of(const char *text)
{
    return (struct bytes){text, strlen(text)};
}

static struct bytes seed(const char *name)
{
    struct buffer content = {.arena = arena};

    REQUIRE(file_read(FORMAT("%s/tests/fuzz/edid/%s", SOURCE_DIR, name), 1 << 16, &content, &problem));
    return (struct bytes){content.bytes, content.size};
}

static struct edid_file check_reads(struct bytes content, int64_t index, struct edid_image wanted)
{
    struct edid_file file;

    REQUIRE(edid_read(arena, content, index, &file, &problem));
    CHECK_TEXT(edid_to_hex(arena, file.image), edid_to_hex(arena, wanted));
    return file;
}

static const char *refusal(const char *text)
{
    return edid_read(arena, bytes_of(text), NO_INTEGER, &(struct edid_file){0}, &problem) ? "accepted" : problem.detail;
}

static const char *replaced(const char *text, const char *old, const char *new)
{
    const char *place = strstr(text, old);

    REQUIRE(place);
    return FORMAT("%.*s%s%s", (int)(place - text), text, new, place + strlen(old));
}

/* With a heading, so that byte N is on line N + 2. */
static const char *table(struct edid_image image, char delimiter)
{
    struct buffer text = {.arena = arena};

    buffer_text(&text, "Address, field and values\n");
    for (size_t i = 0; i < image.size; i++) {
        buffer_format(&text, "%02zX%cField %zu%c%02X%c", i, delimiter, i, delimiter, image.bytes[i], delimiter);
        for (int bit = 7; bit >= 0; bit--)
            buffer_format(&text, "%d", image.bytes[i] >> bit & 1);
        buffer_format(&text, "%c%d\n", delimiter, image.bytes[i]);
    }
    return buffer_string(&text);
}

TEST(any_image_is_read_from_every_spelling)
{
    struct dice dice = {3};

    for (int round = 0; round < 40; round++) {
        struct edid_image image = any_image(&dice);
        for (size_t i = 0; i < COUNT_OF(spellings); i++)
            CHECK_TEXT(check_reads(bytes_of(spelled(&spellings[i], image)), NO_INTEGER, image).form, spellings[i].form);
        CHECK_TEXT(check_reads(bytes_of(table(image, "\t|;, "[round % 5])), NO_INTEGER, image).form, "datasheet table");
        for (enum edid_format format = EDID_RAW; format <= EDID_INTEL_HEX; format++)
            check_reads(edid_write(arena, image, format), NO_INTEGER, image);
    }
}

TEST(data_that_looks_like_a_header_or_a_ruler_is_kept)
{
    static const uint8_t ruler[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    static const size_t offsets[] = {32, 100, 128, 144, 243};

    for (size_t i = 0; i < 2 * COUNT_OF(offsets); i++) {
        uint8_t bytes[256] = {0};
        struct edid_image image = {bytes, sizeof bytes};
        memcpy(bytes, sample_edid(1), 128);
        memcpy(bytes + offsets[i / 2], i % 2 ? ruler : sample_edid(1), offsets[i / 2] < 240 ? 16 : 8);
        bytes[126] = 1;
        sealed(bytes);
        for (size_t how = 0; how < COUNT_OF(spellings); how++)
            check_reads(bytes_of(spelled(&spellings[how], image)), NO_INTEGER, image);
    }
}

TEST(a_changed_or_lost_byte_is_refused_in_every_spelling)
{
    struct dice dice = {4};

    for (int round = 0; round < 128; round++) {
        uint8_t *changed = sample_edid(1), *shorter = sample_edid(1);
        changed[round] ^= (uint8_t)(1 + dice_below(&dice, 255));
        memmove(shorter + round, shorter + round + 1, (size_t)(127 - round));
        for (size_t i = 0; i < COUNT_OF(spellings); i++) {
            const char *why = refusal(spelled(&spellings[i], (struct edid_image){changed, 128}));
            CHECK_CONTAINS(why, round < 8 ? "expected" : "checksum at byte 127");
            why = refusal(spelled(&spellings[i], (struct edid_image){shorter, 127}));
            CHECK_CONTAINS(why, round < 8 ? "byte" : "127 bytes");
        }
    }
}

/* As PowerShell saves it. A line that ended in CR LF gets a second CR. */
static struct bytes as_utf16(struct bytes text)
{
    struct buffer wide = {.arena = arena};

    buffer_text(&wide, "\xFF\xFE");
    for (size_t i = 0; i < text.size; i++) {
        if (text.start[i] == '\n')
            buffer_add(&wide, "\r", 2);
        buffer_add(&wide, (char[]){text.start[i], 0}, 2);
    }
    return (struct bytes){wide.bytes, wide.size};
}

TEST(the_fuzzer_s_seeds_are_read_in_any_encoding)
{
    static const char *const seeds[][3] = {
        {"intel.ihex", "two.bin", "Intel HEX"},
        {"motorola.s19", "two.bin", "S-records"},
        {"override.inf", "two.bin", "Windows .inf"},
        {"quantum-data.xml", "two.bin", "Quantum Data XML"},
        {"hexdump.txt", "two.bin", "hex dump"},
        {"edid-decode.txt", "two.bin", "edid-decode output"},
        {"xxd.txt", "two.bin", "xxd"},
        {"i2cdump.txt", "one.bin", "i2cdump"},
        {"phoenix.dat", "one.bin", "Phoenix .dat"},
        {"table.csv", "one.bin", "datasheet table"},
        {"table.txt", "one.bin", "datasheet table"},
        {"xorg.txt", "one.bin", "Xorg log"},
    };

    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        struct bytes text = seed(seeds[i][0]), raw = seed(seeds[i][1]);
        struct edid_image image = {(const uint8_t *)raw.start, raw.size};
        CHECK_TEXT(check_reads(text, NO_INTEGER, image).form, seeds[i][2]);
        check_reads(as_utf16(text), NO_INTEGER, image);
        check_reads(bytes_of(FORMAT("\xEF\xBB\xBF%.*s", (int)text.size, text.start)), NO_INTEGER, image);
    }
}

TEST(what_follows_the_declared_length_is_left_out_with_a_note)
{
    const char *const codes[] = {"padding", "mirror", "trailing-data"};
    uint8_t bytes[3][256];

    memset(bytes, 0xFF, sizeof bytes);
    memcpy(bytes[1] + 128, sample_edid(1), 128);
    bytes[2][200] = 7;
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        memcpy(bytes[i], sample_edid(1), 128);
        finding_list findings = check_reads((struct bytes){(char *)bytes[i], 256}, NO_INTEGER, sample(1)).findings;
        REQUIRE(findings.count == 1);
        CHECK_TEXT(findings.items[0].code, codes[i]);
        CHECK_EQUAL(findings.items[0].offset, 128);
    }
}

TEST(several_displays_need_an_index_and_repeats_do_not)
{
    const char *first = spelled(&spellings[XRANDR], sample(1)), *second = spelled(&spellings[XRANDR], sample(2));
    struct bytes both = bytes_of(FORMAT("%s%s%s", first, second, first));

    check_reads(bytes_of(FORMAT("%s%s", first, first)), NO_INTEGER, sample(1));
    CHECK_CONTAINS(refusal(both.start), "1 is AUO 0001 at line 3, 2 is AUO 0002 at line 14");
    check_reads(both, 2, sample(2));
    CHECK_REFUSED(edid_read(arena, both, 3, &(struct edid_file){0}, &problem), "holds 2 EDIDs");
}

TEST(a_display_damaged_in_its_header_is_not_passed_over)
{
    CHECK_CONTAINS(refusal(FORMAT("\"EDID\"=hex:00,ff,zz\n%s", spelled(&spellings[REGISTRY], sample(1)))),
                   "1 is damaged at line 1");
}

TEST(a_damaged_dump_is_refused_with_its_line)
{
    const char *plain = spelled(&spellings[PLAIN], sample(1)), *dump = spelled(&spellings[I2CDUMP], sample(1));

    CHECK_CONTAINS(refusal(replaced(plain, "7c 2e", "7c 2O")), "line 4: found \"2O\" after 55 bytes");
    CHECK_CONTAINS(refusal(replaced(dump, "7c 2e", "XX XX")), "line 4: the row stops at \"XX XX");
    CHECK_CONTAINS(refusal(replaced(dump, "\n30:", "\n40:")), "line 4: the row's address is 40");
    CHECK_CONTAINS(refusal(replaced(spelled(&spellings[ONE_LINE], sample(1)), "7c2e", "7c2")), "255 hex digits");
    CHECK_CONTAINS(refusal("HKR,EDID_OVERRIDE,\"1\",0x01,0x02\n"), "line 1: block 1 comes after 0 bytes");
    CHECK_CONTAINS(refusal("{0, 255, 255, 255, 255, 255, 255, 0,\n256}"), "line 2: found \"256}\" after 8 bytes");
    CHECK_CONTAINS(refusal("Dear all,\n"), "no EDID in these 10 bytes");
    CHECK_CONTAINS(refusal(""), "no EDID in these 0 bytes");
}

TEST(damaged_records_are_refused_with_their_line)
{
    CHECK_CONTAINS(refusal(":0100000000FE\n"), "line 1: the record's checksum is 0xFE; its bytes need 0xFF");
    CHECK_CONTAINS(refusal(":0100000000FF\n"), "expected the end record");
    CHECK_CONTAINS(refusal(":0100000000FF\n:0100030000FC\n"), "line 2: no record holds addresses 0x0001 to 0x0002");
    CHECK_CONTAINS(refusal(":0100000000FF\n:0100000000FF\n"), "line 2: address 0x0000 is given twice");
    CHECK_CONTAINS(refusal("S104000000FB\nS5030002FA\n"), "line 2: the file counts 2 data records, but has 1");
}

TEST(a_table_s_bad_row_is_named)
{
    const char *text = table(sample(1), '\t');

    CHECK_CONTAINS(refusal(replaced(text, "\t7C\t", "\t7D\t")),
                   "line 56: the columns of row 0x36 (byte 54) disagree: hex gives 0x7D (125), binary gives 0x7C");
    CHECK_CONTAINS(refusal(replaced(text, "\t7C\t", "\tTBD\t")), "line 56: row 0x36 (byte 54) is");
    CHECK_CONTAINS(refusal(replaced(table(sample(1), ';'), "0;00;", "0;;")), "line 2: row 0x00 (byte 0) is");
    CHECK_CONTAINS(refusal(replaced(text, "36\tField 54\t7C\t01111100\t124\n", "")), "a readable row 0x36 next");
}

TEST(a_table_may_have_page_breaks_and_cells_of_several_lines)
{
    const char *text = replaced(table(sample(1), '\t'), "Field 54", "\"Pixel clock,\nlow byte\"");

    text = replaced(replaced(text, "\n40\t", "\n\nPage 31 of 33\n40\t"), "Field 21", "15.4\" wide");
    check_reads(bytes_of(text), NO_INTEGER, sample(1));
}

TEST(asterisks_cannot_spell_more_than_a_file_may_hold)
{
    struct buffer text = {.arena = arena};

    for (int i = 0; i < 100; i++)
        buffer_text(&text, "0000 00 ff ff ff ff ff ff 00\n*\nfff8\n");
    CHECK_CONTAINS(refusal(text.bytes), "expected at most 4194304");
}

TEST(what_is_written_is_what_other_tools_write)
{
    struct bytes raw = seed("two.bin"), intel = edid_write(arena, sample(1), EDID_INTEL_HEX);
    struct bytes hex = edid_write(arena, (struct edid_image){(const uint8_t *)raw.start, raw.size}, EDID_HEX);

    CHECK_TEXT(RUN_WITH_INPUT(hex.start, "edid-decode").output,
               RUN("edid-decode", scratch_file("two.bin", raw.start, raw.size)).output);
    /* 0x10 + 6 * 0xFF + 0x06 + 0xAF + 0x01 = 0x6C0 */
    CHECK_CONTAINS(intel.start, ":1000000000FFFFFFFFFFFF0006AF01000000000040\n:10001000");
    CHECK_TEXT(intel.start + 8 * 44, ":00000001FF\n");
}
