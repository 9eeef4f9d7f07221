#include "support/tables.h"
#include "support/test.h"

#include "common/csv_write.h"

struct sample {
    const char *note;
    double value;
    int64_t count;
    timestamp at;
    bool is_good;
    const char *secret;
    text_list tags;
};
typedef LIST_OF(struct sample) sample_list;

static const struct field sample_fields[] = {
    {AS_TEXT(struct sample, note), .optional = true},
    {AS_NUMBER(struct sample, value), .optional = true},
    {AS_INTEGER(struct sample, count), .optional = true},
    {AS_TIME(struct sample, at), .optional = true},
    {AS_BOOLEAN(struct sample, is_good), .optional = true},
    {AS_TEXT(struct sample, secret), .hidden = true},
    {AS_TEXTS(struct sample, tags)},
    {0},
};
static const struct shape sample_shape = {SHAPE_OF(sample)};

static const char *written(sample_list samples)
{
    struct buffer output = {.arena = arena};

    csv_write_list(&output, &sample_shape, &samples);
    return output.bytes;
}

TEST(an_export_has_numbers_as_numbers_and_no_formula)
{
    struct sample samples[] = {
        {"=1+1", -0.5, -3, 1736121600000000, true, "hidden"},
        {"a \"b\", c", NAN, NO_INTEGER, NO_TIME},
        {"bad \xFF", 1e-7, 0, NO_TIME},
    };

    CHECK_TEXT(written((sample_list){samples, COUNT_OF(samples)}), "\uFEFFnote,value,count,at,is_good\r\n"
                                                                   "\"'=1+1\",-0.5,-3,2025-01-06T00:00:00Z,true\r\n"
                                                                   "\"a \"\"b\"\", c\",,,,false\r\n"
                                                                   "bad \uFFFD,1e-07,0,,false\r\n");
}

TEST(any_exported_text_is_read_back_unchanged)
{
    static const char *const pieces[] = {"=", "+", "-", "@", "\t", "\r", "\n", "'",      "\"", ",",
                                         ";", "|", " ", "#", "NA", "a",  "1",  "\u00A0", "燈"};
    struct dice dice = {3};
    sample_list samples = {0};

    for (int i = 0; i < 3000; i++) {
        struct buffer note = {.arena = arena};
        for (unsigned size = 1 + dice_below(&dice, 5); size; size--)
            buffer_text(&note, pieces[dice_below(&dice, COUNT_OF(pieces))]);
        *LIST_ADD(arena, samples) = (struct sample){note.bytes, dice_uniform(&dice) - 0.5, i, (timestamp)i * 1234567};
    }
    SHOWN(written(samples));
    REQUIRE(!problem.kind && shown_table.row_count == samples.count);
    for (size_t i = 0; i < samples.count; i++) {
        CHECK_TEXT(shown_columns[5].texts[i], samples.items[i].note);
        CHECK(shown_columns[2].numbers[i] == samples.items[i].value &&
              shown_columns[4].times[i] == samples.items[i].at);
    }
}
