#include "reliability/panel_lives.h"

#include "lab/exposure.h"

#include <math.h>

static const struct field panel_life_fields[] = {
    {AS_TEXT(struct panel_life, serial)},
    {AS_TEXT(struct panel_life, control_code)},
    {AS_FLATTENED(struct panel_life, row, life_row)},
    {0},
};
const struct shape panel_life_shape = {SHAPE_OF(panel_life)};

static int compare_visits(const void *a, const void *b)
{
    const struct visit *first = a;
    const struct visit *second = b;

    if (first->stay->panel_id != second->stay->panel_id)
        return COMPARE(first->stay->panel_id, second->stay->panel_id);
    return first->run->summary.started_at != second->run->summary.started_at
               ? COMPARE(first->run->summary.started_at, second->run->summary.started_at)
               : COMPARE(first->stay->credited_until, second->stay->credited_until);
}

career_list careers_of(struct arena *arena, const char *model, run_list runs)
{
    LIST_OF(struct visit) visits = {0};
    career_list careers = {0};
    struct career *career = NULL;

    LIST_EACH (run, runs)
        LIST_EACH (stay, run->panels)
            if (run->summary.started_at != NO_TIME && text_equal(stay->model, model))
                *LIST_ADD(arena, visits) = (struct visit){run, stay};
    LIST_SORT(visits, compare_visits);
    LIST_EACH (visit, visits) {
        if (!career || career->visits->stay->panel_id != visit->stay->panel_id) {
            career = LIST_ADD(arena, careers);
            *career = (struct career){visit, 1};
        } else if (!career->visits[career->count - 1].stay->failure) {
            career->count++;
        }
    }
    return careers;
}

double visit_powered_hours(struct visit visit, timestamp moment)
{
    timestamp until = visit.stay->left_at != NO_TIME && visit.stay->left_at < moment ? visit.stay->left_at : moment;

    return test_powered_hours(&visit.run->conditions, exposure_hours(visit.run, until));
}

static struct life_row row_of(struct career career, const char *test)
{
    struct life_row row = {0, NAN, 1, NO_CONDITION};

    for (const struct visit *visit = career.visits; visit < career.visits + career.count; visit++) {
        const struct test *conditions = &visit->run->conditions;
        const struct stay *stay = visit->stay;
        if (!conditions->powered || conditions->kind == TEST_ESD || (test && !text_equal(test, conditions->test)))
            continue;
        if (stay->failure) {
            /* A panel that is dead at the first switching on is given its first minute, as no distribution has a zero.
             */
            row.upper = fmax(row.lower + (stay->failure_moment_unknown ? visit_powered_hours(*visit, stay->failed_at)
                                                                       : stay->powered_hours),
                             1 / 60.0);
            row.cause = choice_name(cause_names, stay->failure->effective_cause);
        }
        row.lower += stay->powered_hours;
    }
    return row;
}

panel_life_list panel_lives_of(struct arena *arena, career_list careers, const char *test)
{
    panel_life_list lives = {0};

    LIST_EACH (career, careers) {
        struct life_row row = row_of(*career, test);
        if (row.lower > 0 || row.cause)
            *LIST_ADD(arena, lives) =
                (struct panel_life){career->visits->stay->serial, career->visits->stay->control_code, row};
    }
    return lives;
}
