/* Figures from digests, against plain SQL on the records themselves. */
#include "support/line.h"

#include <stdlib.h>

#define EVERY_DAY "'days':['mon','tue','wed','thu','fri','sat','sun']"
#define FIGURE(...) EXPECT(200, GET("/v1/figures/" __VA_ARGS__))
#define CALENDAR(zone)                                                                                                 \
    "{'time_zone':'" zone "','line_shifts':[{'name':'early'," EVERY_DAY ",'start':'06:30','end':'14:00'},"             \
    "{'name':'night'," EVERY_DAY ",'start':'22:00','end':'06:30'}]}"

static double counted(const char *statement)
{
    return strtod(shared_sql(statement), NULL);
}

static void await_digests(const char *zone)
{
    const char *is_done =
        FORMAT("SELECT NOT EXISTS (TABLE digest_change) AND NOT EXISTS (SELECT FROM step_record s WHERE"
               " at < '2025-01-01' AND NOT EXISTS (SELECT FROM digest WHERE span @> s.at AND cuts ~ '%s'))",
               zone);

    AWAIT(text_equal(shared_sql(is_done), "t"));
}

static double sum_of(const cJSON *figure, const char *name)
{
    const cJSON *item;
    double sum = 0;

    cJSON_ArrayForEach (item, dig(figure, "items"))
        sum += dig_number(item, name);
    return sum;
}

static void check_scope(const char *query, const char *condition)
{
    const char *records = FORMAT(" FROM step_record s WHERE %s", condition);
    const char *values = FORMAT(" FROM (SELECT v, abs(v - lag(v) OVER (ORDER BY at, id)) AS moved FROM (SELECT at, id,"
                                " (figures ->> 'gap_mm')::float8 AS v %s AND try = 1) v) v",
                                records);

    for (size_t i = 0; i < 3; i++) {
        const cJSON *yield = FIGURE("yield?%s%s", query, ((const char *[]){"", "&by=day", "&by=control_code"})[i]);
        CHECK_EQUAL(sum_of(yield, "panels"), counted(FORMAT("SELECT count(*) %s AND try = 1", records)));
        CHECK_EQUAL(sum_of(yield, "passed_first"),
                    counted(FORMAT("SELECT count(*) %s AND try = 1 AND result = 'passed'", records)));
        CHECK_EQUAL(sum_of(yield, "passed_finally"), counted(FORMAT("SELECT count(*) %s AND try = 1 AND panel_id IN"
                                                                    " (SELECT id FROM panel WHERE stage = 'finished')",
                                                                    records)));
    }
    for (size_t i = 0; i < 2; i++) {
        const cJSON *period;
        cJSON_ArrayForEach (period, dig(FIGURE("throughput?%s&by=%s", query, i ? "day" : "week"), "items"))
            CHECK_EQUAL(dig_number(period, "finished"),
                        counted(FORMAT("SELECT count(*) %s AND result = 'passed' AND at >= '%s' AND at < '%s'", records,
                                       dig_text(period, "from"), dig_text(period, "until"))));
    }
    const cJSON *capability = FIGURE("capability?%s&quantity=gap_mm", query);
    CHECK(dig_number(capability, "items.0.n") > 2);
    CHECK_EQUAL(dig_number(capability, "items.0.n"), counted(FORMAT("SELECT count(*) %s", values)));
    CHECK_NEAR(dig_number(capability, "items.0.sigma_overall"), counted(FORMAT("SELECT stddev_samp(v) %s", values)),
               1e-9);
    CHECK_NEAR(dig_number(capability, "items.0.sigma_within"), counted(FORMAT("SELECT avg(moved) / 1.128 %s", values)),
               1e-9);
    CHECK_EQUAL(
        dig_number(capability, "histogram.0.count"),
        counted(FORMAT("SELECT count(*) %s WHERE v < %.17g", values, dig_number(capability, "histogram.0.until"))));
}

static void check_scopes(const char *model, const char *zone)
{
    const char *all = FORMAT("model=%s&from=2024-10-23&until=2024-10-31", model);

    check_scope(all, "at < '2025-01-01'");
    check_scope(FORMAT("%s&control_code=0B30G", all), "at < '2025-01-01' AND control_code = '0B30G'");
    check_scope(FORMAT("%s&shift=early", all),
                FORMAT("at < '2025-01-01' AND (at AT TIME ZONE '%s')::time BETWEEN '06:30' AND '13:59:59'", zone));
    check_scope(FORMAT("model=%s&from=2024-10-25T09:10:00Z&until=2024-10-28T17:00:00Z", model),
                "at >= '2024-10-25T09:10:00Z' AND at < '2024-10-28T17:00:00Z'");
}

/* Times that are in no order, at whole half hours so that some lie on a change of shift and some coincide. */
static const char *try_once(const char *model, unsigned number)
{
    const char *serial = FORMAT("DIGEST%06u", number);
    timestamp at = INT64_C(1729728000) * MICROSECONDS_PER_SECOND + (number * 7919 % 149) * MICROSECONDS_PER_HOUR;

    EXPECT(201, POST("/v1/panels", "{'serial':'%s','model':'%s','control_code':'%s','at':'2024-01-01T00:00:00Z'}",
                     serial, model, number % 3 ? "0A30G" : "0B30G"));
    STEP(serial, "a",
         FORMAT("'at':'%s','values':{'gap_mm':%g}%s",
                timestamp_text(at + number % 2 * 30 * MICROSECONDS_PER_MINUTE).text,
                1000 + (number * number * 31 % 997) / 1009.0, number % 5 ? "" : ",'defect':'mura'"));
    return serial;
}

TEST(figures_are_the_same_with_digests_and_after_late_records)
{
    use_own_server();
    const char *model = new_model_with_route("[{'step':'a'}]");
    EXPECT(200, PUT("/v1/calendar", CALENDAR("Europe/Berlin")));
    const char *failed = try_once(model, 0);
    for (unsigned number = 1; number < 160; number++)
        try_once(model, number);
    await_digests("Berlin");
    check_scopes(model, "Europe/Berlin");

    try_once(model, 160);
    EXPECT(201, POST("/v1/repairs", "{'serial':'%s','action':'cleaned'}", failed));
    STEP(failed, "a", "");
    check_scopes(model, "Europe/Berlin");
    EXPECT(200, PUT("/v1/calendar", CALENDAR("Asia/Kathmandu")));
    check_scopes(model, "Asia/Kathmandu");
    await_digests("Kathmandu");
    check_scopes(model, "Asia/Kathmandu");

    /* That they are used at all. */
    shared_sql("UPDATE digest_flow SET started = 2 * started");
    CHECK_EQUAL(dig_number(FIGURE("throughput?by=shift&from=2024-10-01&until=2024-11-30"), "started"), 2 * 161);
}
