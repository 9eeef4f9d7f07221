#include "support/tables.h"
#include "support/test.h"

#include <stdlib.h>

static const struct time_options no_options;

TEST(numbers_are_read_as_people_write_them)
{
    static const struct table_case cases[] = {
        {"1,234.5", "1234.5"},
        {"1.234,5", "1234.5"},
        {"1 234,5", "1234.5"},
        {"1\u202F234,5", "1234.5"},
        {"1'234.5", "1234.5"},
        {"1’234", "1234"},
        {"1,234,567", "1234567"},
        {"1.234.567", "1234567"},
        {"1,23,456", "123456"},
        {"0,123", "0.123"},
        {"1234.567", "1234.567"},
        {"1,5E+03", "1500"},
        {"1.234e-2", "0.01234"},
        {"\u22125.5", "-5.5"},
        {"１２．５", "12.5"},
        {"+.5", "0.5"},
        {"5.", "5"},
        {"'12", "12"},
        {"Inf", "inf"},
        {"-∞", "-inf"},
    };
    static const char *const invalid[] = {"NaN", "nan", "0x10", "1e999", "1e",      "1..2",    "12 34", "1,23.5", "-",
                                          "10²", "<5",  "5%",   "5 kg",  "1.2.345", "0 123,4", "(5)",   "1-2"};

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_TEXT(SHOWN(FORMAT("x;value\nx;%s\n", cases[i].content)), cases[i].wanted);
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        CHECK_TEXT(SHOWN(FORMAT("x;value\nx;1\nx;%s\n", invalid[i])),
                   FORMAT("line 3: value is \"%s\"; expected a number", invalid[i]));
    CHECK_CONTAINS(SHOWN("hours\nInf\n"), "expected a number");
    CHECK_CONTAINS(SHOWN("hours\nNA\n"), "expected a number");
}

TEST(any_number_may_show_the_decimal_mark)
{
    static const struct table_case cases[] = {
        {"hours;value\n1.234;1\n5;0,5\n", "1234 1 / 5 0.5"},
        {"hours;value\n1,234;1\n5;0,5\n", "1.234 1 / 5 0.5"},
        {"hours\tvalue\n1,234\t1\n5\t0.970\n", "1234 1 / 5 0.97"},
        {"hours,value\n\"1,234\",1.234\n", "1234 1.234"},
        {"hours,value\n\"1,5\",1\n2,3\n4,5\n", "1.5 1 / 2 3 / 4 5"},
    };

    check_tables(cases, COUNT_OF(cases), no_options);
}

TEST(an_open_decimal_mark_is_never_guessed)
{
    static const struct table_case cases[] = {
        {"hours,value\n5,1\n\"1,234\",1\n",
         "line 3: hours is \"1,234\", which is ambiguous: give --decimal point if it "
         "means 1234, or --decimal comma if it means 1.234"},
        {"hours;value\n1.234;1\n", "ambiguous"},
        {"hours\tx\n1.234\t0.5\n", "ambiguous"},
        {"hours\n1,234\n", "ambiguous"},
        {"hours;value\n1.5;1\n2;2,5\n", "line 3: value is \"2,5\", but \"1.5\" on line 2 shows a decimal point"},
    };

    check_tables_refused(cases, COUNT_OF(cases), no_options);
    CHECK_CONTAINS(SHOWN("hours\n1,234\n", .is_for_api = true), "give decimal=point");
    CHECK_TEXT(SHOWN("hours\n1,234\n", .options.decimal = DECIMAL_POINT), "1234");
    CHECK_TEXT(SHOWN("hours,value\n1.234,\"1,234\"\n", .options.decimal = DECIMAL_COMMA), "1234 1.234");
    CHECK_CONTAINS(SHOWN("hours\n1.5\n", .options.decimal = DECIMAL_COMMA), "as --decimal comma says");
}

TEST(numbers_are_rounded_as_by_strtod)
{
    struct dice dice = {7};
    struct buffer content = {.arena = arena};
    text_list numbers = {0};

    buffer_text(&content, "hours\n0.5\n");
    for (int i = 0; i < 5000; i++) {
        char *number = arena_alloc(arena, 32);
        unsigned size = 2 + dice_below(&dice, 22);
        for (unsigned at = 0; at < size; at++)
            number[at] = (char)('0' + dice_below(&dice, 10));
        number[dice_below(&dice, size + 1)] = '.';
        *LIST_ADD(arena, numbers) = number;
        buffer_format(&content, "%s\n", number);
    }
    SHOWN(content.bytes);
    REQUIRE(!problem.kind && shown_table.row_count == numbers.count + 1);
    for (size_t i = 0; i < numbers.count; i++)
        CHECK_THAT(shown_columns[1].numbers[i + 1] == strtod(numbers.items[i], NULL), "%s", numbers.items[i]);
}
