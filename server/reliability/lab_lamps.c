/* From the readouts and backlight failures of runs to lamps. */
#include "reliability/panel_lives.h"

#include <math.h>

#define MOST_UNPROVEN_SHARE 0.02

static const char *const exclusion_names[] = {"no_readouts", "late_first_readout", "other_temperature", "unsuited_test",
                                              NULL};

static const char *const explanations[] = {
    [LAMP_NO_READOUTS] = "The panels have no readouts, so nothing shows that they are still bright.",
    [LAMP_LATE_FIRST_READOUT] =
        "The first readout came after more than 100 powered hours, too late to stand for the new lamp.",
    [LAMP_OTHER_TEMPERATURE] = "The panels spent more hours at another temperature, and count there.",
    [LAMP_UNSUITED_TEST] = "Only steady, powered tests at most 5 C colder than the claim's age a lamp as use does.",
};

static const struct field lamp_left_out_fields[] = {
    {AS_INTEGER(struct lamp_left_out, run)},
    {AS_TEXT(struct lamp_left_out, test)},
    {AS_CHOICE(struct lamp_left_out, reason, exclusion_names)},
    {AS_INTEGER(struct lamp_left_out, panels)},
    {AS_INTEGER(struct lamp_left_out, dead_lamps)},
    {AS_TEXT(struct lamp_left_out, detail)},
    {0},
};
const struct shape lamp_left_out_shape = {SHAPE_OF(lamp_left_out)};

struct gathering {
    struct arena *arena;
    struct lab_lamps result;
};

static bool is_dead_lamp(const struct stay *stay)
{
    return stay->failure && stay->failure->effective_cause == CAUSE_BACKLIGHT;
}

static bool is_suited(const struct gathering *gathering, const struct test *test)
{
    return test->kind == TEST_STEADY && test->powered &&
           test->temperature_c >= gathering->result.terms.use_temperature_c - SAME_AS_USE_C;
}

static void leave_out(struct gathering *gathering, struct visit visit, enum lamp_exclusion reason)
{
    struct lamp_left_out *entry = NULL;

    LIST_EACH (known, gathering->result.left_out)
        if (known->run == visit.run->summary.id && known->reason == reason)
            entry = known;
    if (!entry) {
        entry = LIST_ADD(gathering->arena, gathering->result.left_out);
        *entry = (struct lamp_left_out){visit.run->summary.id, visit.run->summary.test, reason,
                                        .detail = explanations[reason]};
    }
    entry->panels++;
    entry->dead_lamps += is_dead_lamp(visit.stay);
}

/* That of the suited test in which the panel spent longest; NAN if it was in none. */
static double temperature_of(const struct gathering *gathering, struct career career)
{
    const struct visit *longest = NULL;

    for (const struct visit *visit = career.visits; visit < career.visits + career.count; visit++)
        if (is_suited(gathering, &visit->run->conditions) &&
            (!longest || visit->stay->powered_hours > longest->stay->powered_hours))
            longest = visit;
    return longest ? longest->run->conditions.temperature_c : NAN;
}

static bool is_readout_of(const struct run_event *event, const struct stay *stay)
{
    return event->type == EVENT_READOUT && !event->voided && event->panel_id == stay->panel_id;
}

/* A lamp ages whether or not readings prove its conditions. */
static double burning_hours(struct visit visit, timestamp moment)
{
    timestamp until = timestamp_earlier(moment, span_of(NO_TIME, visit.stay->left_at).until);

    return test_powered_hours(&visit.run->conditions, spans_hours(visit.run->spans, until));
}

/* The panel's earliest readout, in whatever test, and how long it had been powered by then. */
static struct readout first_readout(struct career career)
{
    double earlier_hours = 0;

    for (const struct visit *visit = career.visits; visit < career.visits + career.count; visit++) {
        const struct run_event *first = NULL;
        LIST_EACH (event, visit->run->events)
            if (is_readout_of(event, visit->stay) && (!first || event->effective_at < first->effective_at))
                first = event;
        if (first)
            return (struct readout){earlier_hours + burning_hours(*visit, first->effective_at), first->luminance_cd_m2};
        earlier_hours += burning_hours(*visit, visit->stay->credited_until);
    }
    return (struct readout){NAN, NAN};
}

static void add_visit(struct gathering *gathering, struct visit visit, double first_luminance, struct lamp *lamp)
{
    const struct stay *stay = visit.stay;
    bool is_own_temperature = visit.run->conditions.temperature_c == lamp->temperature_c;

    if (!is_suited(gathering, &visit.run->conditions)) {
        if (stay->powered_hours > 0 || is_dead_lamp(stay))
            leave_out(gathering, visit, LAMP_UNSUITED_TEST);
        return;
    }
    if (!is_own_temperature && !is_dead_lamp(stay)) {
        leave_out(gathering, visit, LAMP_OTHER_TEMPERATURE);
        return;
    }
    LIST_EACH (event, visit.run->events)
        if (is_own_temperature && is_readout_of(event, stay))
            *LIST_ADD(gathering->arena, lamp->readings) =
                (struct readout){lamp->lit_hours + visit_powered_hours(visit, event->effective_at),
                                 event->luminance_cd_m2 / first_luminance};
    if (is_dead_lamp(stay))
        lamp->dead_by_hours =
            lamp->lit_hours +
            (stay->failure_moment_unknown ? visit_powered_hours(visit, stay->failed_at) : stay->powered_hours);
    lamp->lit_hours += stay->powered_hours;
    gathering->result.has_unproven_hours |=
        stay->powered_hours < (1 - MOST_UNPROVEN_SHARE) * burning_hours(visit, stay->credited_until) &&
        (lamp->readings.count || is_dead_lamp(stay));
}

static bool shares_a_run_with_a_dead_lamp(const struct gathering *gathering, struct career career)
{
    for (const struct visit *visit = career.visits; visit < career.visits + career.count; visit++)
        if (is_suited(gathering, &visit->run->conditions))
            LIST_EACH (other, visit->run->panels)
                if (is_dead_lamp(other))
                    return true;
    return false;
}

/* A lamp without usable readings says nothing for the claim, with two exceptions: it counts against it if it is dead or
 * already too dim, and it counts as lit beside a dead one, which would otherwise seem to be all there were. */
static void gather_career(struct gathering *gathering, struct career career)
{
    struct lamp lamp = {career.visits->stay->serial, temperature_of(gathering, career), .dead_by_hours = NAN};
    struct readout first = first_readout(career);

    for (size_t i = 0; i < career.count; i++)
        add_visit(gathering, career.visits[i], first.value, &lamp);
    readings_sort(&lamp.readings);
    bool is_late = first.hours > LATEST_FIRST_READING_HOURS &&
                   isnan(observed_crossing(lamp.readings, gathering->result.terms.threshold));
    if (is_late)
        lamp.readings.count = 0;
    if (lamp.readings.count || shares_a_run_with_a_dead_lamp(gathering, career))
        *LIST_ADD(gathering->arena, gathering->result.lamps) = lamp;
    for (size_t i = 0; i < career.count && !lamp.readings.count && isnan(lamp.dead_by_hours); i++)
        if (is_suited(gathering, &career.visits[i].run->conditions) &&
            career.visits[i].run->conditions.temperature_c == lamp.temperature_c)
            leave_out(gathering, career.visits[i], is_late ? LAMP_LATE_FIRST_READOUT : LAMP_NO_READOUTS);
}

struct lab_lamps lab_lamps_of(struct arena *arena, const struct model *model, run_list runs)
{
    const struct lamp_life_claim *claim = model->claims.lamp_life;
    struct gathering gathering = {arena, {{NAN, 0.5, 10, 0.9, 25}}};
    career_list careers = careers_of(arena, model->id, runs);

    if (claim)
        gathering.result.terms = (struct lamp_terms){claim->hours, claim->threshold, claim->percentile,
                                                     claim->confidence, claim->temperature_c};
    LIST_EACH (career, careers)
        gather_career(&gathering, *career);
    return gathering.result;
}

/* Leaving hours out makes lamps seem to dim faster, which is cautious for a pass but rash for a refutation. */
struct lamp_report lab_lamps_analyse(struct arena *arena, const struct lab_lamps *lamps, struct lamp_view view)
{
    struct lamp_report report = lamp_life_analyse(arena, lamps->lamps, &(struct lamp_options){lamps->terms, view});

    if (lamps->has_unproven_hours && report.verdict.verdict == VERDICT_REFUTED) {
        report.verdict.verdict = VERDICT_UNDECIDED;
        report.verdict.statement = "By the proven hours alone the lamps fall short of the claim, but they also aged "
                                   "during gaps or excursions.";
        *LIST_ADD(arena, report.verdict.missing) = "Chamber readings for the gaps, or a run without excursions.";
    }
    return report;
}
