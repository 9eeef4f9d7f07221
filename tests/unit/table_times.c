#include "support/tables.h"
#include "support/test.h"

#include "common/time_zone.h"

static const struct time_options utc = {.time_zone = "UTC"};
static const struct time_options berlin = {.time_zone = "Europe/Berlin"};

TEST(times_are_read_as_loggers_and_spreadsheets_spell_them)
{
    static const char *const spellings[] = {
        "2025-01-16T07:30:00Z",
        "2025-01-16t02:30:00.000-05:00",
        "2025-01-16 15:30:00",
        "2025-01-16 13:00 +0530",
        "2025-01-16 07:30 UTC",
        "2025/1/16 15:30",
        "2025.01.16 15.30.00",
        "20250116T153000",
        "20250116153000",
        "16.01.2025 15:30:00,0",
        "16/01/2025 15h30",
        "1/16/2025 3:30:00 PM",
        "01/16/25 03:30 p.m.",
        "15:30 16-01-2025",
        "16-Jan-25 15:30",
        "January 16th, 2025 at 3:30pm",
        "Thu, 16 Jan 2025 07:30:00 GMT",
        "Thu Jan 16 15:30:00 2025",
        "Thu Jan 16 2025 08:30:00 GMT+0100",
        "2025/1/16 下午 03:30:00",
        "2025年1月16日 15時30分",
        "2025年01月16日 星期四 15时30分00秒",
        "２０２５年１月１６日(木) 午後3:30",
    };

    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        check_tables(&(struct table_case){FORMAT("at;x\n%s;\n", spellings[i]), "2025-01-16T07:30:00Z"}, 1,
                     (struct time_options){.time_zone = "Asia/Taipei"});
}

TEST(the_file_shows_the_order_of_dates_and_may_name_the_zone)
{
    static const struct table_case cases[] = {
        {"at\n01/02/2024\n13/02/2024\n", "2024-02-01T00:00:00Z / 2024-02-13T00:00:00Z"},
        {"at\n01/02/2024\n01/13/2024\n", "2024-01-02T00:00:00Z / 2024-01-13T00:00:00Z"},
        {"at\n03/03/2024 12:05 AM\n", "2024-03-03T00:05:00Z"},
        {"at\n13/01/24\n15/01/24\n", "2024-01-13T00:00:00Z / 2024-01-15T00:00:00Z"},
        {"at\n24/01/13\n24/01/15\n", "2024-01-13T00:00:00Z / 2024-01-15T00:00:00Z"},
        {"at\n31.12.99 24:00\n", "2000-01-01T00:00:00Z"},
        {"Date,Time,value\n2024-02-29,8:00:01.25,1\n", "1 2024-02-29T08:00:01.250Z"},
        {"Time (UTC+8)\n2024-02-29 08:00\n", "2024-02-29T00:00:00Z"},
    };

    check_tables(cases, COUNT_OF(cases), utc);
    CHECK_TEXT(SHOWN("at\n01/02/03\n", .time_options = {DATES_DAY_FIRST, "Z"}), "2003-02-01T00:00:00Z");
    CHECK_TEXT(SHOWN("at\n01/02/03\n", .time_options = {DATES_MONTH_FIRST, "Z"}), "2003-01-02T00:00:00Z");
    CHECK_TEXT(SHOWN("at\n01/02/03\n", .time_options = {DATES_YEAR_FIRST, "Z"}), "2001-02-03T00:00:00Z");
}

TEST(a_doubtful_time_is_refused)
{
    static const struct table_case cases[] = {
        {"at\n01/02/2024\n", "line 2: at is \"01/02/2024\", which is ambiguous: give --date-order day-first or "
                             "--date-order month-first"},
        {"at\n24/01/13\n", "give --date-order day-first or --date-order year-first"},
        {"at\n13/01/2024\n01/13/2024\n", "line 3: at is \"01/13/2024\", but \"13/01/2024\" on line 2"},
        {"at\n2025-02-29\n", "expected a date and time"},
        {"at\n2025-01-06 25:00\n", "expected a date and time"},
        {"at\n2025-01-06 13:00 AM\n", "expected a date and time"},
        {"at\n2025-01-06 08:00 CST\n", "expected a date and time"},
        {"at\n2025-01-06 8\n", "expected a date and time"},
        {"at\n08:00:00\n", "expected a date and time"},
        {"at\n45365.35\n", "expected a date and time"},
        {"at\n2024-03-31 02:30\n", "which a clock change skips in Europe/Berlin"},
        {"at\n2024-10-27 01:30\n2024-10-27 02:30\n2024-10-27 03:30\n",
         "line 3: at is 2024-10-27 02:30:00, which a clock change repeats"},
        {"at\n2024-10-27 02:30\n2024-10-27 02:30\n", "repeats"},
    };

    check_tables_refused(cases, COUNT_OF(cases), berlin);
    CHECK_CONTAINS(SHOWN("at\n2025-01-06 08:00\n"), "give its time zone, as in --time-zone Asia/Taipei");
    CHECK_CONTAINS(SHOWN("at\n01/13/2024\n", .time_options = {DATES_DAY_FIRST, "Z"}), "--date-order day-first");
}

/* Berlin went from +02:00 to +01:00 at 01:00 UTC on that day. */
TEST(the_order_of_rows_settles_a_repeated_hour)
{
#define DAY "\n2024-10-27 "
    static const struct table_case cases[] = {
        {"at" DAY "02:00" DAY "02:30" DAY "02:00" DAY "02:30",
         "2024-10-27T00:00:00Z / 2024-10-27T00:30:00Z / 2024-10-27T01:00:00Z / 2024-10-27T01:30:00Z"},
        {"at" DAY "03:00" DAY "02:10" DAY "02:50" DAY "01:50",
         "2024-10-27T02:00:00Z / 2024-10-27T01:10:00Z / 2024-10-27T00:50:00Z / 2024-10-26T23:50:00Z"},
        {"at" DAY "01:00" DAY "02:00" DAY "02:00" DAY "03:00",
         "2024-10-26T23:00:00Z / 2024-10-27T00:00:00Z / 2024-10-27T01:00:00Z / 2024-10-27T02:00:00Z"},
    };

    check_tables(cases, COUNT_OF(cases), berlin);
}

TEST(a_time_zone_converts_both_ways)
{
    const struct time_zone *zone = time_zone_open(arena, "America/New_York", &problem);
    timestamp moments[2];

    REQUIRE(zone);
    CHECK_EQUAL(time_zone_to_utc(zone, (struct local_time){2024, 3, 10, 2, 30}, moments), 0);
    REQUIRE(time_zone_to_utc(zone, (struct local_time){2050, 7, 1, 12}, moments) == 1);
    CHECK_TEXT(timestamp_text(moments[0]).text, "2050-07-01T16:00:00Z");
    REQUIRE(time_zone_to_utc(zone, (struct local_time){2024, 11, 3, 1, 30}, moments) == 2);
    CHECK_TEXT(timestamp_text(moments[0]).text, "2024-11-03T05:30:00Z");
    CHECK_TEXT(timestamp_text(moments[1]).text, "2024-11-03T06:30:00Z");

    struct local_time local = time_zone_to_local(zone, moments[1] + 5);
    CHECK(local.day == 3 && local.hour == 1 && local.minute == 30 && local.microsecond == 5 && local.weekday == 7);
    local = time_zone_to_local(time_zone_open(arena, "UTC+5:45", &problem), -1);
    CHECK(local.year == 1970 && local.hour == 5 && local.minute == 44 && local.microsecond == 999999);
}

TEST(a_time_zone_is_a_name_or_an_offset_and_never_a_path)
{
    static const char *const invalid[] = {
        "", "/usr/share/zoneinfo/UTC", "Asia/../UTC", "Asia", "localtime", "CST+8", "Mars/Olympus", "+25:00", "+8x"};

    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        CHECK_REFUSED(time_zone_open(arena, invalid[i], &problem), "expected an IANA name");
    CHECK_REFUSED(time_zone_open(arena, " 08:00", &problem), "+ is %2B");
}
