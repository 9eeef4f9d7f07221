#include "cli/commands.h"

#include "cli/print.h"
#include "stats/factors.h"

#include <stdio.h>

static bool compute(const struct invocation *invocation)
{
    struct factor_answer answer;

    if (!factor_of(invocation->options, &answer, invocation->problem))
        return false;
    const char *unit = answer.question.law == LAW_COFFIN_MANSON ? "cycle" : "hour";
    if (invocation->wants_json)
        invocation_print_json(invocation, &factor_answer_shape, &answer);
    else
        printf("One %s of the test stands for %s %ss of use.\n", unit, figure(answer.factor).text, unit);
    return true;
}

const struct command acceleration_command = {
    .name = "acceleration",
    .summary = "Compute an Arrhenius, Peck or Coffin-Manson factor.",
    .example = "panelproof acceleration arrhenius --activation-energy-ev 0.7 --use-c 25 --test-c 50",
    .options = &factor_question_shape,
    .run = compute,
};
