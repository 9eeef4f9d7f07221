/* The bounds here are R's, from qchisq. */
#include "support/factory.h"

static const cJSON *mtbf_of(const char *model)
{
    return EXPECT(200, GET("/v1/models/%s/mtbf", model));
}

#define CHECK_TOTALS(model, unit_hours, failures)                                                                      \
    (CHECK_NEAR(dig_number(mtbf_of(model), "unit_hours"), (unit_hours), 1e-12),                                        \
     CHECK_EQUAL(dig_number(mtbf_of(model), "failures"), (failures)))

static const cJSON *left_out(const char *model, const char *reason)
{
    return dig_item(mtbf_of(model), "left_out", "reason", reason);
}

TEST(thirty_five_panels_for_2000_hours_demonstrate_the_claim_until_one_more_fails)
{
    const char *model = new_model();

    CHECK_TEXT(dig_text(mtbf_of(model), "verdict"), "undecided");
    RECORD(started_run(model, "room-temp-life", new_panels(model, "0A30G", 35)), "finish", 2000, "");
    const cJSON *reply = mtbf_of(model);
    CHECK_NEAR(dig_number(reply, "lower_bound_hours"), 30400.6137332276, 1e-10);
    CHECK_TEXT(dig_text(reply, "verdict"), "demonstrated");
    CHECK_EQUAL(dig_number(reply, "counted.0.panels"), 35);

    text_list panels = new_panels(model, "0A30G", 5);
    const char *run = started_run(model, "room-temp-life", panels);
    RECORD(run, "failure", 1000, failure_of(panels.items[0], "inverter"));
    RECORD(run, "abort", 2000, "");
    reply = mtbf_of(model);
    CHECK_NEAR(dig_number(reply, "lower_bound_hours"), 20309.944301904, 1e-10);
    CHECK_TEXT(dig_text(reply, "verdict"), "undecided");
    CHECK_NEAR(dig_number(reply, "more_unit_hours_needed"), 116691.605096023 - 79000, 1e-10);
    CHECK_TEXT(dig_text(reply, "counted_failures.0.panel"), panels.items[0]);
}

TEST(each_test_earns_and_counts_by_its_conditions)
{
    /* Two panels for 10 h, of which one fails after 4. */
    static const struct {
        const char *test, *cause;
        double unit_hours, failures;
        const char *left_out;
    } cases[] = {
        {"thb", "backlight", 14, 0, "backlight"},
        {"high-temp-operation", "unknown", 14, 1, NULL},
        {"low-temp-operation", "electronics", 0, 1, "cold"},
        {"high-temp-storage", "electronics", 0, 0, "unpowered"},
        {"thermal-shock", "cell", 0, 0, "unpowered"},
        {"vibration", "mechanical", 0, 0, "unpowered"},
        {"on-off", "inverter", 7, 1, "switched_off"},
        {"hot-start", "inverter", 2 * 25 / 60.0, 1, "switched_off"},
        {"cold-start", "inverter", 0, 1, "cold"},
        {"esd", "electronics", 0, 0, "esd"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *model = new_model();
        text_list panels = new_panels(model, "0A30G", 2);
        const char *run = started_run(model, cases[i].test, panels);
        RECORD(run, "failure", 4, failure_of(panels.items[0], cases[i].cause));
        RECORD(run, "finish", 10, "");
        CHECK_TOTALS(model, cases[i].unit_hours, cases[i].failures);
        CHECK_THAT(cases[i].left_out ? left_out(model, cases[i].left_out) != NULL
                                     : !dig_count(mtbf_of(model), "left_out"),
                   "what %s left out", cases[i].test);
        CHECK_TEXT(dig_text(mtbf_of(model), "verdict"), "undecided");
    }
}

TEST(an_open_run_earns_only_up_to_its_last_evidence)
{
    const char *model = new_model();
    const char *run = started_run(model, "room-temp-life", new_panels(model, "0A30G", 2));

    CHECK_TOTALS(model, 0, 0);
    CHECK(left_out(model, "no_evidence"));
    long inspection = RECORD(run, "inspection", 500, "");
    CHECK_TOTALS(model, 1000, 0);
    RECORD(run, "void", 9000, FORMAT("'event':%ld,'reason':'not done'", inspection));
    CHECK_TOTALS(model, 0, 0);
    RECORD(run, "pause", 100, "");
    RECORD(run, "inspection", 600, "");
    CHECK_TOTALS(model, 200, 0);
    CHECK_EQUAL(dig_number(left_out(model, "paused"), "unit_hours"), 1000);
}

TEST(a_failure_at_an_unknown_moment_stops_the_hours_at_the_last_good_inspection)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 3);
    const char *run = started_run(model, "room-temp-life", panels);

    RECORD(run, "failure", 100, FORMAT("%s,'moment_unknown':true", failure_of(panels.items[0], "backlight")));
    RECORD(run, "inspection", 500, "");
    RECORD(run, "inspection", 1000, "");
    long failure =
        RECORD(run, "failure", 1000, FORMAT("%s,'moment_unknown':true", failure_of(panels.items[1], "unknown")));
    RECORD(run, "finish", 2000, "");
    CHECK_TOTALS(model, 0 + 500 + 2000, 1);

    RECORD(run, "failure", 2100, FORMAT("%s,'reason':'found at teardown'", failure_of(panels.items[2], "electronics")));
    CHECK_TOTALS(model, 0 + 500 + 1000, 2);
    RECORD(run, "reclassify", 2200, FORMAT("'event':%ld,'cause':'backlight','reason':'cracked lamp'", failure));
    CHECK_TOTALS(model, 1500, 1);
}

TEST(only_room_temperature_runs_can_refute)
{
    static const char *const cases[][2] = {{"thb", "undecided"}, {"room-temp-life", "refuted"}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *model = new_model();
        text_list panels = new_panels(model, "0A30G", 3);
        const char *run = started_run(model, cases[i][0], panels);
        LIST_EACH (serial, panels)
            RECORD(run, "failure", 1000, failure_of(*serial, "electronics"));
        const cJSON *reply = mtbf_of(model);
        CHECK_TEXT(dig_text(reply, "verdict"), cases[i][1]);
        CHECK_NEAR(dig_number(reply, "more_unit_hours_needed"), 200423.492047676 - 3000, 1e-10);
        if (i)
            CHECK_NEAR(dig_number(reply, "upper_bound_hours"), 2722.16167508475, 1e-10);
    }
}

TEST(a_failed_panel_earns_nothing_in_a_later_run)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 2);
    const char *later = new_run(model, "room-temp-life", panels);
    const char *earlier = started_run(model, "thb", panels);

    RECORD(earlier, "finish", 250, "");
    RECORD(later, "start", 300, "");
    RECORD(later, "finish", 1300, "");
    CHECK_TOTALS(model, 2500, 0);
    RECORD(earlier, "failure", 100,
           FORMAT("%s,'reason':'from the logger'", failure_of(panels.items[0], "electronics")));
    CHECK_TOTALS(model, 100 + 1250, 1);
    CHECK_EQUAL(dig_number(left_out(model, "failed_earlier"), "unit_hours"), 1000);
}

TEST(hours_and_failures_move_with_a_panel_whose_model_is_corrected)
{
    const char *model = new_model();
    const char *true_model = new_model();
    text_list panels = new_panels(model, "0A30G", 2);
    const char *run = started_run(model, "thb", panels);

    RECORD(run, "failure", 100, failure_of(panels.items[0], "electronics"));
    RECORD(run, "finish", 250, "");
    EXPECT(201, POST(FORMAT("/v1/panels/%s/corrections", panels.items[0]), "{'model':'%s','reason':'mixed tray'}",
                     true_model));
    CHECK_TOTALS(model, 250, 0);
    CHECK_TOTALS(true_model, 100, 1);
    CHECK_EQUAL(dig_number(left_out(model, "other_model"), "failures"), 1);
}

TEST(a_run_that_went_unwatched_far_beyond_its_test_is_flagged)
{
    const char *model = new_model();

    RECORD(started_run(model, "thb", new_panels(model, "0A30G", 1)), "finish", 260, "");
    CHECK_EQUAL(dig_count(mtbf_of(model), "warnings"), 0);
    RECORD(started_run(model, "thb", new_panels(model, "0A30G", 1)), "finish", 8760, "");
    CHECK_CONTAINS(dig_text(mtbf_of(model), "warnings.0"), "ran for 8,760 h between two records");
}

TEST(closing_a_forgotten_run_earns_nothing_until_its_real_end_is_given)
{
    for (const char *const *type = ARGUMENTS("abort", "finish"); *type; type++) {
        const char *model = new_model();
        const char *run = started_run(model, "thb", new_panels(model, "0A30G", 2));
        RECORD(run, "inspection", 100, "");
        double end = dig_number(EXPECT(201, POST(FORMAT("%s/events", run), "{'type':'%s'}", *type)), "id");
        CHECK_TOTALS(model, 200, 0);
        CHECK(left_out(model, "no_evidence"));
        CHECK_CONTAINS(GET("%s", run).body, FORMAT("until a retime of event %.0f", end));
        RECORD(run, "retime", 0, FORMAT("'event':%.0f,'new_at':'%s','reason':'logbook'", end, at_hour(250)));
        CHECK(!strstr(GET("%s", run).body, "long silence"));
        CHECK_TOTALS(model, 500, 0);
    }
}

TEST(an_inspection_of_one_panel_vouches_for_that_panel_alone)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 3);
    const char *run = started_run(model, "room-temp-life", panels);

    RECORD(run, "remove", 1, FORMAT("'panel':'%s'", panels.items[0]));
    RECORD(run, "inspection", 2000, FORMAT("'panel':'%s'", panels.items[0]));
    RECORD(run, "inspection", 500, FORMAT("'panel':'%s'", panels.items[1]));
    CHECK_TOTALS(model, 1 + 500 + 1, 0);
}

TEST(correcting_the_finish_makes_no_hours_out_of_what_was_seen_after_it)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 3);
    const char *run = started_run(model, "room-temp-life", panels);
    long finish = RECORD(run, "finish", 1900, "");

    RECORD(run, "failure", 1900, FORMAT("%s,'reason':'final inspection'", failure_of(panels.items[0], "backlight")));
    RECORD(run, "failure", 1990, FORMAT("%s,'reason':'teardown'", failure_of(panels.items[1], "backlight")));
    RECORD(run, "retime", 0, FORMAT("'event':%ld,'new_at':'%s','reason':'typo'", finish, at_hour(2000)));
    CHECK_TOTALS(model, 2000, 0);
    RECORD(run, "inspection", 9000, "");
    RECORD(run, "void", 0, FORMAT("'event':%ld,'reason':'wrong run'", finish));
    CHECK_TOTALS(model, 1990, 0);
}

TEST(hours_that_are_only_in_doubt_cannot_refute)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 1);
    const char *run = started_run(model, "room-temp-life", panels);

    RECORD(run, "failure", 4000, FORMAT("%s,'moment_unknown':true", failure_of(panels.items[0], "unknown")));
    CHECK_TOTALS(model, 0, 1);
    CHECK_NEAR(dig_number(mtbf_of(model), "upper_bound_hours"), 4000 / -log(0.9), 1e-10);
    CHECK_TEXT(dig_text(mtbf_of(model), "verdict"), "undecided");
}

TEST(a_bad_control_code_stands_out_and_the_trend_shows_when)
{
    const char *model = new_model();
    text_list bad = new_panels(model, "0B30G", 5);
    const char *run = started_run(model, "room-temp-life", bad);

    RECORD(started_run(model, "room-temp-life", new_panels(model, "0A30G", 10)), "finish", 2000, "");
    for (size_t i = 0; i < 4; i++)
        RECORD(run, "failure", 1900 + 20 * (double)i, failure_of(bad.items[i], "inverter"));
    RECORD(run, "finish", 2000, "");

    const cJSON *reply = mtbf_of(model);
    const cJSON *worse = dig_item(reply, "by_control_code", "control_code", "0B30G");
    CHECK_EQUAL(dig_number(worse, "unit_hours"), 9720);
    CHECK_NEAR(dig_number(worse, "p_value"), pow(9720 / 29720.0, 4), 1e-9);
    CHECK(cJSON_IsTrue(dig(worse, "stands_out")) && cJSON_IsFalse(dig(reply, "by_control_code.0.stands_out")));
    CHECK_TEXT(dig_text(worse, "verdict"), "refuted");
    CHECK_EQUAL(dig_number(GET("/v1/models/%s/mtbf?control_code=0a30g", model).json, "unit_hours"), 20000);

    CHECK_TEXT(dig_text(reply, "drift"), "worsening");
}

TEST(an_engineers_acceleration_shows_beside_the_plain_figure)
{
    const char *model = new_model();
    const char *path = FORMAT("/v1/models/%s", model);

    RECORD(started_run(model, "thb", new_panels(model, "0A30G", 2)), "finish", 2000, "");
    CHECK(cJSON_IsNull(dig(mtbf_of(model), "accelerated")));
    const char *body = FORMAT("%s%s", JSON("{'acceleration':{'activation_energy_ev':0.7,'humidity_exponent':3},"),
                              GET("%s", path).body + 1);
    EXPECT(200, SEND(.method = "PUT", .path = path, .body = body));

    const cJSON *reply = mtbf_of(model);
    CHECK_NEAR(dig_number(reply, "accelerated.unit_hours"), 4000 * 25.29527847884, 1e-9);
    CHECK_TEXT(dig_text(reply, "accelerated.verdict"), "demonstrated");
    CHECK_CONTAINS(dig_text(reply, "accelerated.assumption"), "0.7 eV");
    CHECK_TEXT(dig_text(reply, "verdict"), "undecided");

    /* Air of 25 C and 50 % has 12.8 % at 50 C, by the steam tables. */
    RECORD(started_run(model, "high-temp-operation", new_panels(model, "0A30G", 1)), "finish", 250, "");
    CHECK_NEAR(dig_number(mtbf_of(model), "accelerated.factors.1.factor"), 8.22998670693 * pow(12.83 / 50, 3), 0.02);
}
