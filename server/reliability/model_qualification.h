/* Whether a model is qualified: every test of its plan and every claim. No database or clock; results are in the arena.
 */
#pragma once

#include "reliability/qualification.h"
#include "reliability/subject.h"
#include "stats/mtbf.h"

enum qualification_status { QUALIFIED = 1, NOT_YET_QUALIFIED, DISQUALIFIED };
extern const char *const qualification_status_names[];

struct claim_standing {
    double claim_hours, lower_bound_hours;
    enum verdict verdict;
    text_list missing;
};

struct qualification {
    struct subject subject;
    int64_t plan_revision;
    timestamp since;
    enum qualification_status status;
    text_list missing;
    LIST_OF(struct test_standing) tests, dropped_tests;
    struct claim_standing mtbf, *lamp_life;
};

extern const struct shape qualification_shape;

/* `whole` has its subject and `since`, and is otherwise zero. A control code that the model cannot have is refused. */
bool qualification_judge(struct arena *arena, const struct model *model, const struct plan_revision *plan,
                         run_list runs, struct qualification *whole, struct problem *problem);
