/* Expected values are R's: survreg, survfit, integrate and qt. */
#include "support/process.h"

#include "reliability/analyses.h"

#include "common/shape_write.h"

/* The 20 units of the NIST/SEMATECH e-Handbook of Statistical Methods, section 8.4.1.3. */
#define NIST                                                                                                           \
    "lower,upper,count\n54,54,1\n187,187,1\n216,216,1\n240,240,1\n244,244,1\n335,335,1\n361,361,1\n373,373,1\n"        \
    "375,375,1\n386,386,1\n500,,10\n"
#define MIXED "lower,upper,count\n,200,2\n100,300,3\n100,400,1\n250,250,1\n300,600,4\n400,,2\n500,Inf,6\n150,350,2\n"
#define HEATED                                                                                                         \
    "1900,F,65,50\n2600,F,65,50\n3300,F,65,50\n4100,F,65,50\n620,F,85,50\n810,F,85,50\n1150,F,85,50\n1300,F,85,50\n"
#define STRESS_HEADING                                                                                                 \
    "Time (h),Status,Temp (\xC2\xB0"                                                                                   \
    "C),RH %\n"

static struct life_request usual_request(void)
{
    struct life_request request;

    shape_clear(&life_request_shape, &request);
    return request;
}

static const cJSON *analyse_with(const char *table, struct life_request request)
{
    struct life_report report;

    if (!analyse_life_table(arena, (struct bytes){table, strlen(table)}, &request, false, &report, &problem))
        return NULL;
    const char *json = shape_json(arena, &life_report_shape, &report);
    return json_parse(arena, json, strlen(json), &problem);
}

static const cJSON *analyse(const char *table)
{
    return analyse_with(table, usual_request());
}

struct expectation {
    const char *path;
    double value;
};

static void check_all(const cJSON *report, const struct expectation *expected, size_t count)
{
    REQUIRE(report);
    for (size_t i = 0; i < count; i++)
        check_near(dig_number(report, expected[i].path), expected[i].value, 1e-7, expected[i].path, __FILE__, __LINE__);
}

TEST(right_censored_fits_bounds_and_curves_agree_with_r)
{
    static const struct expectation expected[] = {
        {"weibull.mu", 6.407750165115},
        {"weibull.shape", 1 / 0.581125983159},
        {"weibull.se_mu", 0.205943908988},
        {"weibull.loglik", -75.134618164475},
        {"weibull.aicc", 2 * 75.134618164475 + 4 + 12 / 17.0},
        {"weibull.b10.estimate", 164.022438660012},
        {"weibull.b10.lower_wald", 105.791800535623},
        {"weibull.b10.lower_lr", 93.3706883812},
        {"weibull.b10.lower", 76.8783359215},
        {"lognormal.sigma", 0.908914039433},
        {"lognormal.loglik", -75.196270778884},
        {"lognormal.b10.lower_wald", 109.156521069286},
        {"lognormal.b10.lower_lr", 99.8741938644},
        {"exponential.mean", 777.1},
        {"kaplan_meier.2.survival", 0.85},
        {"kaplan_meier.2.lower", 0.656703977825},
        {"kaplan_meier.2.upper", 0.939123184914},
        {"probability_plot.2.probability", 2.7 / 20.4},
    };
    const cJSON *report = analyse(NIST);

    check_all(report, expected, COUNT_OF(expected));
    CHECK_TEXT(dig_text(report, "weibull.b10.method"), "conditional");
    CHECK(cJSON_IsFalse(dig(report, "weibull.b10.approximate")));
    CHECK(cJSON_IsTrue(dig(report, "lognormal.b10.approximate")));
    CHECK(dig_number(report, "lognormal.b10.lower") < 99);
    CHECK_TEXT(dig_text(report, "ranking.0.distribution"), "weibull");
}

TEST(every_kind_of_censoring_together_agrees_with_r)
{
    static const struct expectation expected[] = {
        {"weibull.mu", 6.196462146775},
        {"weibull.sigma", 0.542419334613},
        {"weibull.loglik", -27.847389004615},
        {"weibull.se_mu", 0.156692575570},
        {"lognormal.mu", 5.957150013776},
        {"lognormal.sigma", 0.695198701628},
        {"lognormal.se_mu", 0.172749991007},
        {"exponential.mu", 6.329577133225},
        {"exponential.loglik", -29.773502607254},
        {"turnbull.0.from", 150},
        {"turnbull.0.to", 200},
        {"turnbull.0.probability", 2 / 7.0},
        {"turnbull.1.to", 250},
        {"turnbull.1.survival", 4 / 7.0},
        {"turnbull.2.from", 500},
    };

    check_all(analyse(MIXED), expected, COUNT_OF(expected));
}

TEST(stress_fits_agree_with_r_at_the_condition_of_use)
{
    static const struct expectation expected[] = {
        {"weibull.mu", 10.4515193373213},
        {"weibull.activation_energy_ev", 0.5261010939166},
        {"weibull.humidity_exponent", 1.7552278284339},
        {"weibull.sigma", 0.2382661725602},
        {"weibull.loglik", -107.9385190816935},
        {"weibull.se_activation_energy_ev", 0.0412311799777},
    };
    const cJSON *report = analyse(STRESS_HEADING "5200,F,45,50\n7100,F,45,50\n8000,S,45,50\n8000,S,45,50\n" HEATED
                                                 "2500,F,45,90\n3900,F,45,90\n300,F,85,90\n450,F,85,90\n");

    check_all(report, expected, COUNT_OF(expected));
    CHECK_EQUAL(dig_count(report, "cells"), 5);
    CHECK_EQUAL(dig_count(report, "kaplan_meier"), 0);
}

TEST(complete_lognormal_data_gets_the_exact_tolerance_bound)
{
    const cJSON *plain = analyse("hours\n8100\n9400\n10250\n11900\n15300\n");
    const cJSON *heated = analyse(STRESS_HEADING HEATED);

    CHECK_NEAR(dig_number(plain, "lognormal.b10.lower"), 5516.62631828, 1e-7);
    CHECK_TEXT(dig_text(plain, "lognormal.b10.method"), "tolerance");
    CHECK_NEAR(dig_number(heated, "lognormal.b10.lower"), 9137.5457937, 1e-7);
    CHECK_CONTAINS(json_print(arena, dig(heated, "notes")), "Every unit was tested at humidity_pct=50");
}

TEST(the_bounds_on_a_lognormal_median_are_students_interval)
{
    struct life_request request = usual_request();

    *LIST_ADD(arena, request.options.percentile) = 50;
    const cJSON *report = analyse_with("hours\n8100\n9400\n10250\n11900\n15300\n", request);
    CHECK_NEAR(dig_number(report, "lognormal.b_lives.0.lower"), 9084.3917, 1e-7); /* t(0.9; 4) = 1.533206274 */
    CHECK_NEAR(dig_number(report, "lognormal.b_lives.0.upper"), 12668.7627, 1e-7);
}

TEST(the_reliability_at_a_b_lifes_bound_is_its_percentile)
{
    struct life_request request = usual_request();

    *LIST_ADD(arena, request.options.at) = 76.8783359215;
    *LIST_ADD(arena, request.options.percentile) = 50;
    const cJSON *report = analyse_with(NIST, request);
    CHECK_NEAR(dig_number(report, "weibull.reliability.0.lower"), 0.9, 1e-7);
    CHECK_NEAR(dig_number(report, "lognormal.b_lives.0.estimate"), exp(6.226015068562), 1e-7);
}

TEST(data_without_an_estimate_says_so_and_still_gives_bounds)
{
    static const char *const cases[][2] = {
        {"lower,upper,count\n2000,,35\n", "no_failures"},
        {"lower,upper\n900,900\n400,\n900,\n", "no_finite_mle"},
        {"lower,upper\n10,100\n100,1000\n", "no_finite_mle"},
        {"lower,upper,count\n0,100,5\n100,,5\n0,200,2\n200,,8\n", "no_finite_mle"},
        {STRESS_HEADING "900,S,45,50\n900,S,45,50\n620,F,85,50\n810,F,85,50\n700,F,85,50\n", "no_finite_mle"},
        {STRESS_HEADING "900,F,45,50\n700,F,45,50\n800,F,45,50\n120,F,85,90\n210,F,85,90\n", "no_finite_mle"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const cJSON *report = analyse(cases[i][0]);
        CHECK_TEXT(dig_text(report, "status"), cases[i][1]);
        CHECK(cJSON_IsNull(dig(report, "weibull")) && cJSON_IsNull(dig(report, "lognormal")));
        CHECK(dig_number(report, "mtbf.lower_bound_hours") > 0 && dig_number(report, "weibayes.b10.lower") > 0);
    }
    CHECK_NEAR(dig_number(analyse(cases[0][0]), "weibayes.b10.lower"), 2000 * sqrt(35 * log(0.9) / log(0.1)), 1e-9);
}

TEST(each_cause_is_fitted_with_the_others_as_withdrawals)
{
    const cJSON *both =
        analyse("time,status,cause\n100,F,lamp\n150,F,Inverter\n300,F,Lamp\n350,F,inverter\n420,F,lamp\n500,S,\n");
    const cJSON *lamp = analyse("time,status\n100,F\n150,S\n300,F\n350,S\n420,F\n500,S\n");

    CHECK_EQUAL(dig_count(both, "by_cause"), 2);
    CHECK_NEAR(dig_number(dig_item(both, "by_cause", "cause", "lamp"), "weibull.b10.lower"),
               dig_number(lamp, "weibull.b10.lower"), 1e-12);
}

TEST(time_and_status_layouts_give_the_clean_result)
{
    static const char *const tables[] = {
        "time,status\n100,F\n250.5,F\n300,S\n300,S\n",
        "Life test\n\nHOURS;State;Qty\n100;Failed;1\n250,5;failure;1\n300;Suspended;2\n",
        "time,failed\n100,1\n250.5,1\n300,0\n300,0\n",
        "time,censored\n100,no\n250.5,FALSE\n300,yes\n300,True\n",
        "Number in State,State F or S,State End Time\n1,F,100\n1,F,250.5\n2,S,300\n",
    };
    double scale = dig_number(analyse("lower,upper,count\n100,100,1\n250.5,250.5,1\n300,,2\n"), "weibull.scale");
    struct life_request request = usual_request();

    for (size_t i = 0; i < COUNT_OF(tables); i++)
        CHECK_NEAR(dig_number(analyse(tables[i]), "weibull.scale"), scale, 1e-9);
    request.table.failed_value = "0";
    CHECK_NEAR(dig_number(analyse_with("time,censored\n100,0\n250.5,0\n300,1\n300,1\n", request), "weibull.scale"),
               scale, 1e-9);
    CHECK_REFUSED(analyse_with("time,status\n100,0\n200,1\n300,2\n", request), "line 4: status is \"2\"");
    request.table.failed_value = "1";
    CHECK_EQUAL(dig_number(analyse_with("time,status\n100,1.0\n200,1.0\n", request), "failures"), 2);
    CHECK_EQUAL(dig_number(analyse_with("time,status\n100,TRUE\n200,TRUE\n300,FALSE\n", request), "failures"), 2);
}

TEST(what_is_unclear_or_impossible_is_refused_by_line)
{
    static const char *const cases[][2] = {
        {"time,censored\n100,0\n200,1\n", "--failed-value 1 or --failed-value 0"},
        {"time,status\n100,F\n200,1\n", "line 3: status is \"1\", and it is unclear"},
        {"time,status\n100,F\n200,broken\n", "line 3: status is \"broken\""},
        {"time,status\n100,F\n0,F\n", "line 3: the time is 0"},
        {"time,status\n-5,S\n", "line 2: time is -5"},
        {"lower,upper\n1,2\n9,3\n", "line 3: the failure lies from 9 to 3"},
        {"lower,upper,count\n1,2,1\n,,1\n", "line 3: there is no time"},
        {"lower,upper,count\n1,2,1.5\n", "line 2: count is 1.5"},
        {"lower,upper,humidity_pct\n1,2,0\n", "line 2: humidity_pct is 0"},
        {"lower,upper,temperature_c\n1,2,40\n3,4,\n", "line 3: temperature_c is empty"},
        {"lower,upper,Temperature (F)\n1,2,104\n", "Temperature (F)"},
        {"time,temperature\n100,358\n300,338\n", "line 2: temperature is 358, which may be kelvin"},
        {"time,RH\n100,0.85\n300,0.6\n", "line 2: rh is 0.85, which may be a fraction"},
        {"lower,upper,status\n300,,S\n100,,F\n", "line 3: status is \"F\", but without an upper time"},
        {"time,upper\n100,200\n200,\n", "the column upper but no lower"},
        {"status,count\nF,1\n", "expected the columns lower and upper, or time and status"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_REFUSED(analyse(cases[i][0]), cases[i][1]);
    CHECK(analyse("time,temperature_c\n100,358\n300,338\n"));
}

TEST(the_command_prints_for_people_programs_and_spreadsheets)
{
    CHECK_CONTAINS(SUCCEEDS(RUN_WITH_INPUT(NIST, PANELPROOF, "life", "-")).output, "shape 1.721, scale 606.5");
    const cJSON *only = SUCCEEDS(RUN_WITH_INPUT(NIST, PANELPROOF, "life", "-", "--only", "lognormal", "--json")).json;
    CHECK(cJSON_IsNull(dig(only, "weibull")) && dig_number(only, "lognormal.mu") > 6 &&
          !dig_count(only, "kaplan_meier"));
    CHECK_CONTAINS(SUCCEEDS(RUN_WITH_INPUT(NIST, PANELPROOF, "life", "-", "--csv", "curve")).output,
                   "\r\n54,20,1,0.95,");
    CHECK_FAILS(RUN_WITH_INPUT(NIST, PANELPROOF, "life", "-", "--use", "temp=25"), 1, "--use is \"temp=25\"");
    CHECK_FAILS(RUN(PANELPROOF, "life", "/nonexistent.csv"), 1, "cannot open");
}
