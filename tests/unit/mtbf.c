#include "support/process.h"

#include "stats/mtbf.h"
#include "stats/special.h"

TEST(chi_square_quantiles_agree_with_r_also_where_gsl_fails)
{
    static const double cases[][3] = {
        {0.9, 2, 4.60517018598809},      {0.1, 2, 0.210721031315653},        {0.6, 10, 10.4732362313955},
        {0.975, 2320, 2455.3920280514},  {0.025, 4504, 4319.88036140244},    {0.975, 4504, 4691.90812938091},
        {0.005, 1998, 1838.92956798962}, {0.999999, 2000, 2315.15582201745}, {1e-06, 2, 2.00000100000067e-06},
        {0.9, 2e+06, 2002563.53099924},  {0.05, 1, 0.00393214000001952},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_NEAR(chi_square_quantile(cases[i][0], cases[i][1]), cases[i][2], 1e-10);
    CHECK(isnan(chi_square_quantile(0.9, 0)));
}

/* At the bound, so few failures have exactly the chance that the confidence leaves. */
TEST(the_lower_bound_meets_its_definition_by_the_poisson_sum)
{
    static const double confidences[] = {0.6, 0.9, 0.975, 0.995};

    for (int64_t failures = 0; failures < 3000; failures += 1 + failures / 20) {
        for (size_t i = 0; i < COUNT_OF(confidences); i++) {
            double mean = 1e6 / mtbf_lower_bound((struct exposure){1e6, failures}, confidences[i]);
            double chance = 0;
            for (int64_t k = 0; k <= failures; k++)
                chance += exp((double)k * log(mean) - mean - lgamma((double)k + 1));
            CHECK_NEAR(chance, 1 - confidences[i], 1e-8);
        }
    }
}

TEST(a_refutation_at_use_outweighs_hot_hours)
{
    struct mtbf_result result = mtbf_judge((struct exposure){1e6, 3}, (struct exposure){3000, 3}, 0.9, 30000);

    CHECK(result.lower_bound_hours > 30000);
    CHECK_EQUAL(result.verdict, VERDICT_REFUTED);
    CHECK(result.more_unit_hours_needed > 0);
}

TEST(the_command_judges_a_claim)
{
    const cJSON *json =
        SUCCEEDS(RUN(PANELPROOF, "mtbf", "--unit-hours", "70000", "--failures=0", "--target", "30000", "--json")).json;

    CHECK_NEAR(dig_number(json, "lower_bound_hours"), 30400.6137332276, 1e-10);
    CHECK_TEXT(dig_text(json, "verdict"), "demonstrated");
    CHECK_EQUAL(dig_number(json, "more_unit_hours_needed"), 0);
    CHECK_CONTAINS(RUN(PANELPROOF, "mtbf", "--unit-hours", "69000", "--failures", "0", "--target", "30000").output,
                   "is undecided. It needs 77.6 more unit-hours");
    CHECK_CONTAINS(RUN(PANELPROOF, "mtbf", "--unit-hours", "3000", "--failures", "3", "--target", "30000").output,
                   "is refuted");
    CHECK(cJSON_IsNull(dig(RUN(PANELPROOF, "mtbf", "--unit-hours", "0", "--failures", "0", "--json").json, "verdict")));
}
