#include "support/test.h"

#include "common/shape_read.h"
#include "shipping/serial_pattern.h"

static bool take(const char *json, struct serial_pattern *pattern)
{
    json = double_quoted(json);
    return shape_parse(arena, &serial_pattern_shape, json, strlen(json), pattern, &problem);
}

/* The weeks are those of `date +%g%V`. */
TEST(dates_and_counters_are_spelled_right_around_new_year)
{
    static const struct {
        const char *pattern, *alphabet;
        struct local_time day;
        int64_t number;
        const char *serial;
    } cases[] = {
        {"CN0GR45212345{ppid_date}{counter}", "base36", {2007, 11, 20}, 1, "CN0GR452123457BK0001"},
        {"{ppid_date}{counter}A00", "base36", {2019, 12, 31}, 35, "9CV000ZA00"},
        {"W{yyww}{counter}", "decimal", {2024, 12, 29}, 9999, "W24529999"},
        {"W{yyww}{counter}", "base34", {2024, 12, 30}, 18, "W2501000J"},
        {"W{yyww}{counter}", "base34", {2027, 1, 3}, 34, "W26530010"},
        {"{yymmdd}{counter}", "decimal", {2027, 1, 3}, 7, "2701030007"},
    };
    struct serial_pattern pattern;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        REQUIRE(take(
            FORMAT("{'pattern':'%s','counter_length':4,'counter_alphabet':'%s'}", cases[i].pattern, cases[i].alphabet),
            &pattern));
        CHECK_TEXT(
            serial_pattern_spell(arena, &pattern, serial_pattern_stem(arena, &pattern, cases[i].day), cases[i].number),
            cases[i].serial);
    }
    CHECK_REFUSED(take("{'pattern':'A{year}{counter}','counter_length':4}", &pattern), "any of {ppid_date}");
    CHECK_REFUSED(take("{'pattern':'A','counter_length':4}", &pattern), "one {counter}");
    CHECK_REFUSED(take("{'pattern':'A{counter}','counter_length':2,'last':100}", &pattern), "at most 99");
}
