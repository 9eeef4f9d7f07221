#include "support/test.h"

#include "calendar/calendar.h"
#include "common/shape_read.h"

static bool parse(const char *json, struct calendar *calendar)
{
    return shape_parse(arena, &calendar_shape, double_quoted(json), strlen(json), calendar, &problem);
}

static const char *staffed(const char *json, const char *from, const char *until)
{
    struct calendar calendar;
    struct span limits;

    REQUIRE(parse(json, &calendar) && timestamp_parse(from, &limits.from) && timestamp_parse(until, &limits.until));
    return spans_text(arena,
                      calendar_staffed(arena, &calendar, time_zone_open(arena, calendar.time_zone, &problem), limits));
}

/* Berlin's clocks went forward at 01:00 UTC on 30 March 2025, and back at 01:00 UTC on 26 October. */
TEST(shifts_keep_to_the_wall_clock_across_its_changes)
{
    const char *days =
        "{'time_zone':'Europe/Berlin','lab_shifts':[{'days':['fri','mon'],'start':'08:00','end':'17:00'}]}";
    const char *nights = "{'time_zone':'Europe/Berlin','lab_shifts':[{'days':['sat'],'start':'22:00','end':'06:00'}]}";
    const char *early = "{'time_zone':'Europe/Berlin','lab_shifts':[{'days':['sun'],'start':'02:30','end':'04:00'}]}";

    CHECK_TEXT(staffed(days, "2025-03-28T00:00:00Z", "2025-04-01T00:00:00Z"),
               "{[2025-03-28T07:00:00Z,2025-03-28T16:00:00Z),[2025-03-31T06:00:00Z,2025-03-31T15:00:00Z)}");
    CHECK_TEXT(staffed(nights, "2025-03-28T00:00:00Z", "2025-04-01T00:00:00Z"),
               "{[2025-03-29T21:00:00Z,2025-03-30T04:00:00Z)}");
    CHECK_TEXT(staffed(nights, "2025-10-26T00:00:00Z", "2025-10-28T00:00:00Z"),
               "{[2025-10-26T00:00:00Z,2025-10-26T05:00:00Z)}");
    CHECK_TEXT(staffed(early, "2025-03-28T00:00:00Z", "2025-04-01T00:00:00Z"),
               "{[2025-03-30T01:00:00Z,2025-03-30T02:00:00Z)}");
}

TEST(shifts_join_and_none_starts_on_a_holiday)
{
    CHECK_TEXT(staffed("{'time_zone':'Asia/Taipei','holidays':[{'date':'2025-01-28','last_date':'2025-01-30'}],"
                       "'lab_shifts':[{'days':['mon','tue','wed','thu','fri'],'start':'08:00','end':'20:00'},"
                       "{'days':['mon','tue'],'start':'20:00','end':'02:00'}]}",
                       "2025-01-26T00:00:00Z", "2025-02-02T00:00:00Z"),
               "{[2025-01-27T00:00:00Z,2025-01-27T18:00:00Z),[2025-01-31T00:00:00Z,2025-01-31T12:00:00Z)}");
    CHECK_TEXT(staffed("{'time_zone':'Pacific/Auckland','holidays':[{'date':'2025-01-01'}]}", "2024-12-30T00:00:00Z",
                       "2025-01-03T00:00:00Z"),
               "{[2024-12-30T00:00:00Z,2024-12-31T11:00:00Z),[2025-01-01T11:00:00Z,2025-01-03T00:00:00Z)}");
}

TEST(a_bad_calendar_names_its_field)
{
    static const char *const cases[][2] = {
        {"{'time_zone':'Mars/Base'}", "time_zone"},
        {"{'time_zone':'UTC','lab_shifts':[{'days':['monday'],'start':'08:00','end':'17:00'}]}",
         "lab_shifts[0].days[0]"},
        {"{'time_zone':'UTC','lab_shifts':[{'days':['mon'],'start':'8 am','end':'17:00'}]}", "lab_shifts[0].start"},
        {"{'time_zone':'UTC','lab_shifts':[{'days':['mon'],'start':'08:00','end':'08:00'}]}", "a whole day is"},
        {"{'time_zone':'UTC','holidays':[{'date':'2025-02-29'}]}", "holidays[0].date"},
        {"{'time_zone':'UTC','holidays':[{'date':'2025-02-20','last_date':'2025-02-19'}]}", "holidays[0].last_date"},
    };
    struct calendar calendar;

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_REFUSED(parse(cases[i][0], &calendar), cases[i][1]);
}
