#include "shipping/label_truth.h"

#include "line/hold.h"
#include "line/passage.h"

#include <string.h>

const char *label_misstatement(struct arena *arena, const struct label_subject *subject, const char *values)
{
    const cJSON *printed = json_parse(arena, values, strlen(values), &(struct problem){0});
    named_text_list facts = subject_changing_values(arena, subject);

    if (!subject->is_panel && subject->package.state == PACKAGE_OPEN)
        return "it is from before its package was opened again";
    LIST_EACH (fact, facts) {
        const char *text = json_member_text(printed, fact->name);
        if (text && !text_equal(text, fact->text))
            return arena_format(arena, "it has %s for %s, which is now %s", text, fact->name, fact->text);
    }
    return NULL;
}

bool label_find_misstatement(struct transaction *tx, const struct label_subject *subject, const char **why)
{
    static const struct statement select = {"label_latest",
                                            "SELECT label_values FROM print_job WHERE subject = $1 AND kind = $2"
                                            " AND state NOT IN ('queued', 'failed') ORDER BY id DESC LIMIT 1"};
    const char *values;

    if (!db_text(tx, &select,
                 PARAMS(param_text(subject->name), param_text(subject->is_panel ? SHIPPING_LABEL : PACKAGE_LABEL)),
                 &values))
        return false;
    *why = values ? label_misstatement(tx->arena, subject, values) : NULL;
    *why = *why ? arena_format(tx->arena, "its label must be printed anew, since %s", *why) : NULL;
    return true;
}

bool label_check_deserved(struct transaction *tx, const struct label_subject *subject, const char *kind)
{
    struct passage passage;

    if (!subject->is_panel)
        return true;
    if (!text_equal(kind, SHIPPING_LABEL))
        return subject->panel.stage != STAGE_SCRAPPED ||
               problem_set(tx->problem, PROBLEM_CONFLICT, "%s is scrapped", subject->name);
    if (!passage_open(tx, &subject->panel, &passage))
        return false;
    const struct step *step = route_step_of_kind(&passage.route, STEP_LABEL);
    return (step ? passage_check_may_fail(&passage, step) : passage_check_on_line(&passage)) &&
           hold_check_free(tx, &subject->panel);
}
