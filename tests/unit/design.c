/* Expected values are R's, or the textbook's. */
#include "support/process.h"

#define JSON_OF(...) SUCCEEDS(RUN(PANELPROOF, __VA_ARGS__, "--json")).json

TEST(an_mtbf_test_is_sized_by_panels_or_by_hours)
{
    const cJSON *design = JSON_OF("design", "mtbf", "--target", "30000", "--failures", "1", "--hours", "2000");

    CHECK_NEAR(dig_number(design, "unit_hours"), 116691.605096, 1e-9);
    CHECK_EQUAL(dig_number(design, "units"), 59);
    CHECK_NEAR(dig_number(design, "pass_probability"), 0.415103381139, 1e-9);
    design = JSON_OF("design", "mtbf", "--target", "30000", "--units", "10", "--acceleration", "4");
    CHECK_NEAR(dig_number(design, "hours_each"), 30000 * log(10) / 40, 1e-9);
    CHECK_NEAR(dig_number(design, "pass_probability"), sqrt(0.1), 1e-9);
    CHECK_FAILS(RUN(PANELPROOF, "design", "mtbf", "--target", "1", "--units", "1", "--hours", "1"), 1,
                "expected one of them");
}

TEST(a_b_life_test_is_sized_by_the_binomial)
{
    const cJSON *design = JSON_OF("design", "b-life", "--target", "10000", "--units", "20", "--failures", "1");

    CHECK_NEAR(dig_number(design, "hours_each"), 13764.7055197, 1e-9);
    CHECK_NEAR(dig_number(design, "pass_probability"), 0.745785643707, 1e-9);
    CHECK_EQUAL(
        dig_number(JSON_OF("design", "b-life", "--target", "10000", "--hours", "13765", "--failures", "1"), "units"),
        20);
    CHECK_EQUAL(
        dig_number(JSON_OF("design", "b-life", "--target", "10000", "--hours", "13764", "--failures", "1"), "units"),
        21);
    CHECK_FAILS(RUN(PANELPROOF, "design", "b-life", "--target", "1", "--units", "2", "--failures", "2"), 1,
                "--units is 2");
}

TEST(success_runs_have_the_textbook_sizes)
{
    CHECK_EQUAL(dig_number(JSON_OF("design", "success-run", "--reliability", "0.9"), "units"), 22);
    CHECK_EQUAL(
        dig_number(JSON_OF("design", "success-run", "--reliability", "0.95", "--confidence", "0.95", "--failures", "1"),
                   "units"),
        93);
    CHECK_CONTAINS(RUN(PANELPROOF, "design", "success-run", "--reliability", "0.9").output, "passes in 32.4 %");
}

TEST(acceleration_factors_follow_their_laws)
{
#define HEAT "--activation-energy-ev", "0.7", "--use-c", "25", "--test-c", "40"
    CHECK_NEAR(dig_number(JSON_OF("acceleration", "arrhenius", HEAT), "factor"), 3.687895973, 1e-9);
    CHECK_NEAR(dig_number(JSON_OF("acceleration", "peck", HEAT, "--exponent", "3", "--use-humidity-pct", "50",
                                  "--test-humidity-pct", "95"),
                          "factor"),
               25.29527847884, 1e-9);
    CHECK_NEAR(dig_number(JSON_OF("acceleration", "coffin-manson", "--exponent", "2", "--use-swing-c", "20",
                                  "--test-swing-c", "90"),
                          "factor"),
               20.25, 1e-12);
    CHECK_FAILS(RUN(PANELPROOF, "acceleration", "peck", HEAT), 1, "--exponent is missing");
}

TEST(the_mtbf_has_two_sided_and_failure_terminated_bounds)
{
    const cJSON *result = JSON_OF("mtbf", "--unit-hours", "50000", "--failures", "3");

    CHECK_NEAR(dig_number(result, "two_sided_lower_hours"), 6448.57040286, 1e-9);
    CHECK_NEAR(dig_number(result, "two_sided_upper_hours"), 61147.75955334, 1e-9);
    CHECK_NEAR(dig_number(result, "failure_terminated_lower_hours"), 9394.39883852, 1e-9);
    CHECK(cJSON_IsNull(dig(JSON_OF("mtbf", "--unit-hours", "5", "--failures", "0"), "failure_terminated_lower_hours")));
}
