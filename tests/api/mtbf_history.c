/* The bounds here are R's, from qchisq. */
#include "support/factory.h"

TEST(the_bound_drops_at_a_failure_and_ends_at_the_verdict)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A31G", 5);

    CHECK_EQUAL(dig_count(EXPECT(200, GET("/v1/models/%s/mtbf/history", model)), "items"), 0);
    RECORD(started_run(model, "room-temp-life", new_panels(model, "0A30G", 35)), "finish", 2000, "");
    const char *run = started_run(model, "room-temp-life", panels);
    RECORD(run, "failure", 1000, failure_of(panels.items[0], "inverter"));
    RECORD(run, "finish", 2000, "");

    const cJSON *history = EXPECT(200, GET("/v1/models/%s/mtbf/history", model));
    const cJSON *before = dig_item(history, "items", "at", "2025-02-16T15:59:59Z");
    const cJSON *after = dig_item(history, "items", "at", at_hour(1000));
    const cJSON *last = dig(history, FORMAT("items.%d", dig_count(history, "items") - 1));
    CHECK_EQUAL(dig_number(history, "claim_hours"), 30000);
    CHECK_NEAR(dig_number(before, "lower_bound_hours"), 40000 / log(10), 1e-6);
    CHECK_EQUAL(dig_number(after, "unit_hours"), 40000);
    CHECK_EQUAL(dig_number(after, "failures"), 1);
    CHECK_NEAR(dig_number(last, "lower_bound_hours"), 20309.944301904, 1e-10);
    CHECK_EQUAL(dig_number(last, "lower_bound_hours"),
                dig_number(GET("/v1/models/%s/mtbf", model).json, "lower_bound_hours"));
    CHECK_CONTAINS(GET("/v1/models/%s/mtbf/history?control_code=0a30g&format=csv", model).body, ",70000,0,30400.6");
    CHECK_TEXT(GET("/v1/models/%s/control-codes", model).body,
               JSON("{'items':[{'control_code':'0A30G','panels':%d},{'control_code':'0A31G','panels':5}]}", 35));
}

TEST(many_failures_are_thinned_but_all_counted)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 70);
    const char *run = started_run(model, "room-temp-life", panels);

    for (size_t i = 0; i < panels.count; i++)
        RECORD(run, "failure", (double)i + 1, failure_of(panels.items[i], "inverter"));
    const cJSON *history = GET("/v1/models/%s/mtbf/history", model).json;
    int count = dig_count(history, "items");
    CHECK(count > 60 && count <= 121);
    CHECK_EQUAL(dig_number(history, FORMAT("items.%d.failures", count - 1)), 70);
    CHECK_EQUAL(dig_number(history, FORMAT("items.%d.unit_hours", count - 1)), 35 * 71);
}
