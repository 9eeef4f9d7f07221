#include "support/process.h"

#include "common/shape_write.h"
#include "reliability/analyses.h"

#define HEADING "unit,hours,value,temperature_c\n"

static const cJSON *analyse_by(const char *table, enum path path, double threshold)
{
    struct lamp_request request;
    struct lamp_report report;

    shape_clear(&lamp_request_shape, &request);
    request.options.terms.claim = 10000;
    request.options.terms.threshold = threshold;
    request.options.view = (struct lamp_view){path, .curves = true};
    if (!analyse_lamp_table(arena, (struct bytes){table, strlen(table)}, &request, false, &report, &problem))
        return NULL;
    const char *json = shape_json(arena, &lamp_report_shape, &report);
    return json_parse(arena, json, strlen(json), &problem);
}

static const cJSON *analyse(const char *table)
{
    return analyse_by(table, PATH_EXPONENTIAL, 0.5);
}

/* Lamps that halve in about `life_hours`, give or take a tenth, read nine times with a little noise. */
static const char *lamps(const char *name, int count, double life_hours, double exponent, double test_hours,
                         double temperature_c)
{
    struct buffer rows = {.arena = arena};
    struct dice dice = {9};

    for (int unit = 0; unit < count; unit++) {
        double own_life = life_hours * (0.9 + 0.2 * unit / count);
        for (int i = 0; i <= 8; i++) {
            double hours = test_hours * i / 8;
            buffer_format(&rows, "%s%d,%g,%.4f,%g\n", name, unit, hours,
                          pow(0.5, pow(hours / own_life, exponent)) + 0.002 * (dice_uniform(&dice) - 0.5),
                          temperature_c);
        }
    }
    return rows.bytes;
}

TEST(paths_are_least_squares_lines_as_in_r)
{
    static const char ratios[] = "unit,hours,value\nA,0,1\nA,500,0.962\nA,1000,0.931\nA,1500,0.889\nA,2000,0.861\n";
    static const char raw[] =
        "Serial;Time (h);Luminance (cd/m2)\nA;2000;172,2\nA;0;200\nA;500;192,4\nA;1000;186,2\nA;1500;177,8\n";

    CHECK_NEAR(dig_number(analyse(ratios), "units.0.life_hours"), 9164.63183194, 1e-9);
    CHECK_NEAR(dig_number(analyse(ratios), "units.0.l70_hours"), 4716.75038226, 1e-9);
    CHECK_NEAR(dig_number(analyse_by(ratios, PATH_LINEAR, 0.5), "units.0.life_hours"), 7105.41310541, 1e-9);
    CHECK_NEAR(dig_number(analyse(raw), "units.0.life_hours"), 9164.63183194, 1e-9);
    CHECK_NEAR(dig_number(analyse_by("unit,hours,value\nA,0,1\nA,100,1.01\n", PATH_LINEAR, 1.1), "units.0.life_hours"),
               1000, 1e-9);
}

TEST(a_curve_follows_the_chosen_path_to_the_threshold)
{
    const cJSON *report =
        analyse_by(HEADING "A,0,1,25\nA,1000,0.9,25\nA,2000,0.8,25\nA,3000,0.7,25\n", PATH_LINEAR, 0.5);

    CHECK_NEAR(dig_number(report, "curves.0.fitted.6.value"), 0.75, 1e-9);
    CHECK_NEAR(dig_number(report, "curves.0.fitted.12.hours"), 5000, 1e-9);
}

TEST(the_stretched_path_recovers_its_exponent)
{
    struct buffer table = {.arena = arena};

    buffer_text(&table, "unit,hours,value\n");
    for (int hours = 0; hours <= 3000; hours += 500)
        buffer_format(&table, "A,%d,%.15f\n", hours, exp(-pow(hours / 40000.0, 0.6)));
    const cJSON *report = analyse_by(table.bytes, PATH_STRETCHED, 0.5);
    CHECK_NEAR(dig_number(report, "units.0.stretched_exponent"), 0.6, 1e-5);
    CHECK_NEAR(dig_number(report, "units.0.life_hours"), 40000 * pow(log(2), 1 / 0.6), 1e-5);
}

TEST(a_unit_that_does_not_dim_has_no_life_and_the_result_says_so)
{
    const cJSON *report =
        analyse(FORMAT(HEADING "%sflat,0,1,25\nflat,1000,1,25\nflat,2000,1,25\n", lamps("A", 5, 30000, 1, 2000, 25)));

    CHECK(cJSON_IsNull(dig(report, "units.5.life_hours")));
    CHECK_TEXT(dig_text(report, "units.5.status"), "not_dimming");
    CHECK_EQUAL(dig_number(report, "groups.0.units_with_life"), 5);
    CHECK_CONTAINS(dig_text(report, "notes.0"), "No projected life for unit flat");
}

TEST(a_projection_is_trusted_only_to_six_times_the_test)
{
    const cJSON *long_enough = analyse(FORMAT(HEADING "%s", lamps("A", 10, 50000, 1, 2000, 25)));
    const cJSON *too_short =
        analyse(FORMAT(HEADING "%s%s", lamps("A", 30, 50000, 1, 1000, 25), lamps("B", 1, 50000, 1, 9000, 25)));

    CHECK_TEXT(dig_text(long_enough, "verdict"), "demonstrated");
    CHECK_EQUAL(dig_number(long_enough, "lower_bound_hours"), 12000);
    CHECK_CONTAINS(dig_text(long_enough, "statement"), "B10 is more than 12,000 h");
    CHECK(dig_number(long_enough, "units.0.life_hours") > 40000);
    CHECK_TEXT(dig_text(too_short, "verdict"), "undecided");
    CHECK_CONTAINS(dig_text(too_short, "missing.0"), "Readings to at least 1,667 h");
}

TEST(the_most_cautious_path_that_fits_decides)
{
    /* So short a test cannot tell the paths apart, and the straight line is the first to halve. */
    const cJSON *unclear = analyse(FORMAT(HEADING "%s", lamps("A", 6, 12500, 1, 400, 25)));
    const cJSON *speeding_up = analyse(FORMAT(HEADING "%s", lamps("A", 10, 7000, 2, 2000, 25)));

    CHECK(cJSON_IsTrue(dig(dig_item(unclear, "paths", "path", "exponential"), "adequate")));
    CHECK_TEXT(dig_text(unclear, "decided_by.path"), "linear");
    CHECK(dig_number(speeding_up, "groups.0.weibull.b10.lower") > 15000);
    CHECK_TEXT(dig_text(speeding_up, "decided_by.path"), "stretched");
    CHECK_TEXT(dig_text(speeding_up, "verdict"), "refuted");
}

TEST(what_was_observed_outweighs_what_is_projected)
{
    const char *good = lamps("A", 9, 90000, 1, 6000, 25);
    const cJSON *crossed = analyse(FORMAT(HEADING "%sX,0,1,25\nX,100,0.4,25\nX,6000,0.98,25\n", good));
    const cJSON *dead = analyse(FORMAT(HEADING "%sX,0,1,25\nX,100,0.999,25\nX,200,0,25\n", good));

    CHECK_TEXT(dig_text(analyse(FORMAT(HEADING "%s", good)), "verdict"), "demonstrated");
    CHECK_NEAR(dig_number(crossed, "units.9.observed_crossing_hours"), 100 * 0.5 / 0.6, 1e-12);
    CHECK_TEXT(dig_text(crossed, "verdict"), "undecided");
    CHECK_EQUAL(dig_number(dead, "units.9.dead_by_hours"), 200);
    CHECK_TEXT(dig_text(dead, "verdict"), "undecided");
}

TEST(heat_earns_credit_only_through_an_arrhenius_fit_and_alone_cannot_refute)
{
    const char *warm = lamps("A", 8, 9000, 1, 3000, 55);
    const cJSON *one = analyse(FORMAT(HEADING "%s", warm));
    const cJSON *two = analyse(FORMAT(HEADING "%s%s", warm, lamps("B", 8, 3000, 1, 3000, 85)));
    const cJSON *backwards = analyse(FORMAT(HEADING "%s%s", warm, lamps("B", 8, 15000, 1, 3000, 85)));

    CHECK_TEXT(dig_text(one, "verdict"), "undecided");
    CHECK_TEXT(dig_text(one, "decided_by.basis"), "hotter_without_credit");
    CHECK_TEXT(dig_text(two, "verdict"), "demonstrated");
    CHECK_TEXT(dig_text(two, "decided_by.basis"), "arrhenius");
    CHECK_NEAR(dig_number(two, "arrhenius.lognormal.activation_energy_ev"),
               log(3) * 8.617333e-5 / (1 / 328.15 - 1 / 358.15), 0.01);
    CHECK_TEXT(dig_text(backwards, "verdict"), "undecided");
    CHECK_TEXT(dig_text(analyse(FORMAT(HEADING "%s", lamps("A", 8, 90000, 1, 3000, 0))), "verdict"), "undecided");
}

/* The lamps of the next tests are made to miss the claim of 10,000 h, or to have too short a test for it. */
static const char *verdict_on(const char *rows)
{
    return dig_text(analyse(FORMAT(HEADING "%s", rows)), "verdict");
}

TEST(a_quick_early_loss_is_not_taken_for_a_decay_that_keeps_slowing)
{
    struct buffer rows = {.arena = arena};

    for (int unit = 0; unit < 10; unit++)
        for (int hours = 0; hours <= 3000; hours += 375)
            buffer_format(&rows, "A%d,%d,%.4f,25\n", unit, hours,
                          (0.9 + 0.1 * exp(-hours / 200.0)) * pow(0.5 / 0.9, hours / (9000.0 + 100 * unit)));
    const cJSON *report = analyse(FORMAT(HEADING "%s", rows.bytes));
    CHECK_TEXT(dig_text(report, "verdict"), "undecided");
    CHECK_TEXT(dig_text(report, "decided_by.path"), "cautious");
    CHECK_NEAR(dig_number(report, "decided_by.estimate_hours"), 9050, 0.01);
    CHECK_TEXT(verdict_on(lamps("A", 10, 40000, 0.6, 3000, 25)), "demonstrated");
}

TEST(a_bend_that_only_all_lamps_together_show_withholds_the_pass)
{
    struct buffer rows = {.arena = arena};
    struct dice dice = {4};

    for (int unit = 0; unit < 20; unit++)
        for (int hours = 0; hours <= 2000; hours += 250)
            buffer_format(&rows, "A%d,%d,%.4f,25\n", unit, hours,
                          pow(0.5, pow(hours / 9000.0, 1.5)) + 0.03 * (dice_uniform(&dice) - 0.5));
    CHECK_TEXT(verdict_on(rows.bytes), "undecided");
}

TEST(lamps_near_the_temperature_of_use_are_not_passed_over)
{
    const char *good = lamps("A", 5, 90000, 1, 6000, 25);

    CHECK_TEXT(verdict_on(good), "demonstrated");
    CHECK(!text_equal(verdict_on(FORMAT("%s%s", good, lamps("B", 10, 3000, 1, 6000, 26))), "demonstrated"));
    CHECK(!text_equal(verdict_on(FORMAT("%s%s", good, lamps("B", 10, 3000, 1, 6000, 24.5))), "demonstrated"));
    CHECK_TEXT(verdict_on(FORMAT("%s%s", good, lamps("B", 10, 3000, 1, 6000, 0))), "demonstrated");
    CHECK_TEXT(verdict_on(lamps("B", 10, 90000, 1, 6000, 24.5)), "undecided");
}

TEST(lamps_that_the_bound_does_not_rest_on_do_not_lengthen_the_test)
{
    const char *brief = lamps("A", 80, 90000, 1, 1000, 25);

    CHECK_EQUAL(
        dig_number(analyse(FORMAT(HEADING "%s%s", brief, lamps("B", 5, 90000, 1, 3000, 0))), "lower_bound_hours"),
        6000);
    CHECK_EQUAL(
        dig_number(analyse(FORMAT(HEADING "%s%s", brief, lamps("B", 5, 3000, 1, 3000, 85))), "lower_bound_hours"),
        6000);
}

TEST(hot_lamps_do_not_outvote_an_early_end_at_use)
{
    const char *hot = FORMAT("%s%s", lamps("A", 40, 9000, 1, 3000, 55), lamps("B", 40, 3000, 1, 3000, 85));

    CHECK_TEXT(verdict_on(FORMAT("%s%s", hot, lamps("C", 1, 35000, 1, 3000, 25))), "demonstrated");
    CHECK_TEXT(verdict_on(FORMAT("%s%s", hot, lamps("C", 1, 6000, 1, 3000, 25))), "undecided");
}

TEST(projections_that_scatter_widely_flatten_the_assumed_shape)
{
    static const double lives[] = {26000, 40000, 90000, 200000, 500000};
    struct buffer rows = {.arena = arena};

    for (size_t unit = 0; unit < COUNT_OF(lives); unit++)
        for (int hours = 0; hours <= 4000; hours += 1000)
            buffer_format(&rows, "A%zu,%d,%.9f,25\n", unit, hours, pow(0.5, hours / lives[unit]));
    const cJSON *report = analyse(FORMAT(HEADING "%s", rows.bytes));
    CHECK_NEAR(dig_number(dig_item(report, "bounds", "path", "exponential"), "assumed_shape"), 0.98812397,
               1e-5); /* survreg */
}

TEST(values_that_are_not_ratios_to_the_new_lamp_cannot_pass)
{
    static const struct {
        const char *column;
        double first_hours, first_value;
        const char *verdict;
    } cases[] = {{"luminance", 0, 200, "demonstrated"},
                 {"luminance", 3000, 200, "undecided"},
                 {"value", 45300, 1, "undecided"},
                 {"value", 0, 4.2, "undecided"},
                 {"value", 500, 0.995, "demonstrated"}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer table = {.arena = arena};
        buffer_format(&table, "unit,hours,%s\n", cases[i].column);
        for (int unit = 0; unit < 10; unit++)
            for (int hours = 0; hours <= 4000; hours += 1000)
                buffer_format(&table, "A%d,%g,%.6f\n", unit, cases[i].first_hours + hours,
                              cases[i].first_value * pow(0.5, hours / (60000.0 + 1000 * unit)));
        CHECK_TEXT(dig_text(analyse(table.bytes), "verdict"), cases[i].verdict);
    }
}

TEST(too_little_data_is_undecided_and_never_a_pass)
{
    static const char *const tables[] = {
        "unit,hours,value\nA,0,1\n",
        "unit,hours,value\nA,0,0\n",
        "unit,hours,value\nA,0,1\nA,9000,1\nB,0,1\nB,9000,.99\nC,0,1\nC,9000,.99\nD,0,1\nD,9000,1\nE,0,1\nE,9000,1\n",
    };

    for (size_t i = 0; i < COUNT_OF(tables); i++)
        CHECK(!text_equal(dig_text(analyse(tables[i]), "verdict"), "demonstrated") && analyse(tables[i]));
    CHECK_CONTAINS(dig_text(analyse(FORMAT(HEADING "%s", lamps("A", 4, 90000, 1, 6000, 25))), "missing.0"),
                   "from 5 lamps; there are 4");
}

TEST(a_table_of_readings_that_cannot_be_right_is_refused_by_line)
{
    CHECK_REFUSED(analyse("unit,hours,value\nA,0,100\n"), "line 2: value is 100; expected a ratio");
    CHECK_REFUSED(analyse("unit,hours,value\nA,-1,1\n"), "line 2: hours is -1");
    CHECK_REFUSED(analyse(HEADING "A,0,1,25\nA,10,1,65\n"), "line 3: the unit \"A\" is at 65 C here and at 25 C");
    CHECK_REFUSED(analyse("unit,hours,luminance\nA,0,200\nA,10,0\nA,20,199\n"), "line 4: the unit \"A\" is lit here");
    CHECK_REFUSED(analyse("unit,Time (days),value\nA,0,1\n"), "Time (days)");
    CHECK_REFUSED(analyse("unit,hours\nA,0\n"), "the table has no readings");
}

TEST(the_command_gives_a_verdict_and_an_export_that_is_safe_to_open)
{
    const char *table = FORMAT(HEADING "%s", lamps("=cmd", 6, 50000, 1, 2000, 25));

    CHECK_CONTAINS(SUCCEEDS(RUN_WITH_INPUT(table, PANELPROOF, "lamp-life", "-", "--claim", "10000")).output,
                   "The claim of 10,000 h is demonstrated.");
    CHECK_CONTAINS(SUCCEEDS(RUN_WITH_INPUT(table, PANELPROOF, "lamp-life", "-", "--csv")).output,
                   "\r\n\"'=cmd0\",25,projected,");
    CHECK_FAILS(RUN_WITH_INPUT(table, PANELPROOF, "lamp-life", "-", "--threshold", "1"), 1, "--threshold is 1");
}
