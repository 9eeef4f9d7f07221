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
    request.options.path = path;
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

TEST(too_little_data_is_undecided_and_never_a_pass)
{
    static const char *const tables[] = {
        "unit,hours,value\nA,0,1\n",
        "unit,hours,value\nA,0,0\n",
        "unit,hours,value\nA,0,1\nA,9000,1\nB,0,1\nB,9000,0.99\nC,0,1\nC,9000,0.99\nD,0,1\nD,9000,1\nE,0,1\nE,9000,0."
        "98\n",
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
