#include "cli/commands.h"

#include "stats/mtbf.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

struct mtbf_options {
    double unit_hours;
    int64_t failures;
    double confidence, target;
};

static const struct field mtbf_options_fields[] = {
    {AS_NUMBER(struct mtbf_options, unit_hours), .max = 1e15, .doc = "The hours of all units together."},
    {AS_INTEGER(struct mtbf_options, failures), .max = 1e9, .doc = "The failures in those hours."},
    {AS_NUMBER(struct mtbf_options, confidence), .fallback = "0.9", .min = 0.5, .max = 0.999999, .doc = "One-sided."},
    {AS_NUMBER(struct mtbf_options, target), .optional = true, .min = 0.001, .max = 1e15,
     .doc = "The claimed MTBF in hours; without it there is no verdict."},
    {0},
};
static const struct shape mtbf_options_shape = {SHAPE_OF(mtbf_options)};

static void print_result(const struct mtbf_result *result)
{
    printf("%s unit-hours with %" PRId64 " failure%s: the MTBF is at least %s h at %s %% confidence.\n",
           text_grouped(result->unit_hours, 1).text, result->failures, text_plural(result->failures),
           text_grouped(floor(result->lower_bound_hours * 10) / 10, 1).text,
           text_grouped(100 * result->confidence, 4).text);
    if (result->failures) {
        printf("The estimate is %s h, and the upper bound %s h.\n", text_grouped(result->estimate_hours, 1).text,
               text_grouped(result->upper_bound_hours, 1).text);
        printf("The two-sided interval is %s to %s h. Had the test been planned to stop at its last failure, the bound "
               "would be %s h.\n",
               text_grouped(result->two_sided_lower_hours, 1).text, text_grouped(result->two_sided_upper_hours, 1).text,
               text_grouped(result->failure_terminated_lower_hours, 1).text);
    }
    if (!result->verdict) {
        puts("Give --target HOURS for a verdict on a claim.");
        return;
    }
    printf("The claim of %s h is %s.", text_grouped(result->target_hours, 1).text,
           choice_name(verdict_names, result->verdict));
    if (result->verdict != VERDICT_DEMONSTRATED)
        printf(" It needs %s more unit-hours without a failure.",
               text_grouped(ceil(result->more_unit_hours_needed * 10) / 10, 1).text);
    putchar('\n');
}

static bool judge(const struct invocation *invocation)
{
    const struct mtbf_options *options = invocation->options;
    struct exposure exposure = {options->unit_hours, options->failures};
    struct mtbf_result result = mtbf_judge(exposure, exposure, options->confidence, options->target);

    if (invocation->wants_json)
        invocation_print_json(invocation, &mtbf_result_shape, &result);
    else
        print_result(&result);
    return true;
}

const struct command mtbf_command = {
    .name = "mtbf",
    .summary = "Bound an MTBF from unit-hours and failures, and judge a claim.\n"
               "The hours are taken to be at the conditions of use.",
    .example = "panelproof mtbf --unit-hours 70000 --failures 0 --target 30000",
    .options = &mtbf_options_shape,
    .run = judge,
};
