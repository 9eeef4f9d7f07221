#include "cli/commands.h"

#include "cli/print.h"
#include "stats/design.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static bool print_design(const struct invocation *invocation, const struct test_design *design, const char *quantity)
{
    if (invocation->wants_json) {
        invocation_print_json(invocation, &test_design_shape, design);
        return true;
    }
    if (isnan(design->units))
        printf("Test for %s unit-hours", text_grouped(ceil(design->unit_hours), 0).text);
    else
        printf("Test %s panel%s", text_grouped(design->units, 0).text, design->units == 1 ? "" : "s");
    if (!isnan(design->hours_each))
        printf(" for %s h each", text_grouped(ceil(design->hours_each * 10) / 10, 1).text);
    printf(", with at most %" PRId64 " failure%s, for %g %% confidence.\n", design->failures_allowed,
           text_plural(design->failures_allowed), 100 * design->confidence);
    printf("A product whose true %s is %s passes in %.1f %% of such tests.\nAssumed: %s\n", quantity,
           text_grouped(design->true_value, 8).text, 100 * design->pass_probability, design->assumption);
    return true;
}

static bool for_mtbf(const struct invocation *invocation)
{
    struct test_design design = design_mtbf(invocation->options);

    return print_design(invocation, &design, "MTBF in hours");
}

static bool for_b_life(const struct invocation *invocation)
{
    struct test_design design;

    return design_b_life(invocation->options, &design, invocation->problem) &&
           print_design(invocation, &design, "B-life in hours");
}

static bool for_success_run(const struct invocation *invocation)
{
    struct test_design design;

    return design_success_run(invocation->options, &design, invocation->problem) &&
           print_design(invocation, &design, "reliability");
}

const struct command design_mtbf_command = {
    .name = "design mtbf",
    .summary = "Size a test that shows an MTBF.",
    .example = "panelproof design mtbf --target 30000 --hours 2000 --failures 1",
    .options = &mtbf_question_shape,
    .run = for_mtbf,
};

const struct command design_b_life_command = {
    .name = "design b-life",
    .summary = "Size a test that shows a B-life.",
    .example = "panelproof design b-life --target 10000 --units 20 --shape 2",
    .options = &b_life_question_shape,
    .run = for_b_life,
};

const struct command design_success_run_command = {
    .name = "design success-run",
    .summary = "Size a pass-or-fail test that shows a reliability.",
    .example = "panelproof design success-run --reliability 0.9 --confidence 0.9",
    .options = &success_run_question_shape,
    .run = for_success_run,
};
