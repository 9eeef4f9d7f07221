#include "support/test.h"

TEST(times_need_an_offset_and_a_real_date)
{
    static const struct {
        const char *text;
        int64_t microseconds; /* from `date -d TEXT +%s` */
    } valid[] = {
        {"2025-01-06T08:00:00+08:00", 1736121600000000},      {"2025-01-06t00:00:00z", 1736121600000000},
        {"2025-01-05 18:30:00-0530", 1736121600000000},       {"2024-02-29T23:59:59.25Z", 1709251199250000},
        {"2025-01-06 00:00:00.1234567+00", 1736121600123456},
    };
    static const char *const invalid[] = {
        "2025-01-06T08:00:00",
        "2025-02-29T00:00:00Z",
        "2025-13-01T00:00:00Z",
        "2025-01-00T00:00:00Z",
        "2025-01-06T24:00:00Z",
        "2025-01-06",
        "2025-01-06T08:00:00Zx",
        "2025-01-06T08:00:00+08:",
        "",
        "now",
        "2025-1-6T08:00:00Z",
        "2025-01-06T08:00:00.Z",
    };
    timestamp moment;

    for (size_t i = 0; i < COUNT_OF(valid); i++)
        CHECK_THAT(timestamp_parse(valid[i].text, &moment) && moment == valid[i].microseconds, "%s", valid[i].text);
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        CHECK_THAT(!timestamp_parse(invalid[i], &moment), "%s was accepted", invalid[i]);
    CHECK_TEXT(timestamp_text(1709251199250000).text, "2024-02-29T23:59:59.250Z");
    CHECK_TEXT(timestamp_text(-1).text, "1969-12-31T23:59:59.999999Z");
}

TEST(the_week_is_the_iso_week_around_new_year)
{
    CHECK_TEXT(timestamp_week(1735516800 * MICROSECONDS_PER_SECOND).text, "25/01"); /* 2024-12-30 */
    CHECK_TEXT(timestamp_week(1609632000 * MICROSECONDS_PER_SECOND).text, "20/53"); /* 2021-01-03 */
}

TEST(numbers_are_read_strictly_and_written_exactly)
{
    static const char *const invalid[] = {"", "nan", "inf", "0x10", " 1", "1 ", "1,5", "1e999", "1..2", "-"};
    double number;

    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        CHECK_THAT(!text_to_number(invalid[i], &number), "%s was accepted", invalid[i]);
    CHECK_TEXT(text_exact(0.1).text, "0.1");
    CHECK_TEXT(text_exact(0.1 + 0.2).text, "0.30000000000000004");
    CHECK_TEXT(text_exact(9007199254740991.0).text, "9007199254740991");
    CHECK_TEXT(text_grouped(30400.61, 1).text, "30,400.6");
    CHECK_TEXT(text_grouped(-999999.96, 1).text, "-1,000,000");
    CHECK_TEXT(text_grouped(-0.01, 1).text, "0");
    CHECK_TEXT(text_grouped(100, 0).text, "100");
}

TEST(a_quoted_value_cannot_hide_or_flood)
{
    char flood[1000] = "";

    memset(flood, 'x', sizeof flood - 1);
    CHECK_TEXT(text_quote("a\n\x1B[2J\xFF\xC3\xA9").text, "\"a\\x0A\\x1B[2J\\xFF\xC3\xA9\"");
    CHECK_CONTAINS(text_quote(flood).text, "xx...\"");
}
