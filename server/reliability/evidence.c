#include "reliability/evidence.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* A test earns hours from the first temperature up. To the second, and no damper than that, it stands for use. */
#define ROOM_C 25.0
#define WARMEST_ROOM_C 30.0
#define DAMPEST_ROOM_PCT 70.0

static const char *const exclusion_names[] = {
    "not_started",    "unpowered", "cold", "no_temperature", "paused",         "switched_off", "no_evidence",
    "moment_unknown", "backlight", "esd",  "voided",         "failed_earlier", "other_model",  "out_of_tolerance",
    "no_readings",    NULL,
};

static const char *const explanations[] = {
    [EXCLUDED_NOT_STARTED] = "The run has not started.",
    [EXCLUDED_UNPOWERED] = "The test is unpowered.",
    [EXCLUDED_COLD] = "The test is set below 25 C.",
    [EXCLUDED_NO_TEMPERATURE] = "The test has no one set temperature.",
    [EXCLUDED_PAUSED] = "The run was paused.",
    [EXCLUDED_SWITCHED_OFF] = "The panels were switched off.",
    [EXCLUDED_NO_EVIDENCE] =
        "The run is open, or was closed after being forgotten, and earns nothing after its last record.",
    [EXCLUDED_MOMENT_UNKNOWN] = "The panel failed at an unknown moment after its last good inspection.",
    [EXCLUDED_BACKLIGHT] = "The claim excludes failures of the lamp or LEDs.",
    [EXCLUDED_ESD] = "A failure under ESD is outside the claim.",
    [EXCLUDED_VOIDED] = "An engineer voided the failure.",
    [EXCLUDED_FAILED_EARLIER] = "The panel had failed in an earlier run.",
    [EXCLUDED_OTHER_MODEL] = "The panel was corrected to another model, for which it now counts.",
    [EXCLUDED_OUT_OF_TOLERANCE] = "The chamber's readings were out of tolerance.",
    [EXCLUDED_NO_READINGS] = "The chamber's readings have a gap.",
};

static const struct field counted_run_fields[] = {
    {AS_INTEGER(struct counted_run, run)},
    {AS_TEXT(struct counted_run, test)},
    {AS_CHOICE(struct counted_run, state, run_state_names)},
    {AS_INTEGER(struct counted_run, panels)},
    {AS_NUMBER(struct counted_run, unit_hours)},
    {AS_INTEGER(struct counted_run, failures)},
    {AS_BOOLEAN(struct counted_run, room_temperature), .doc = "Whether it is among those that can refute the claim."},
    {0},
};
static const struct shape counted_run_shape = {SHAPE_OF(counted_run)};

static const struct field counted_failure_fields[] = {
    {AS_INTEGER(struct counted_failure, run)},
    {AS_INTEGER(struct counted_failure, event)},
    {AS_TEXT(struct counted_failure, test)},
    {AS_TEXT(struct counted_failure, panel)},
    {AS_TEXT(struct counted_failure, control_code)},
    {AS_CHOICE(struct counted_failure, cause, cause_names)},
    {AS_TIME(struct counted_failure, at)},
    {AS_NUMBER(struct counted_failure, hours), .doc = "What the panel had earned in that run."},
    {0},
};
static const struct shape counted_failure_shape = {SHAPE_OF(counted_failure)};

static const struct field left_out_fields[] = {
    {AS_INTEGER(struct left_out, run)},
    {AS_TEXT(struct left_out, test)},
    {AS_TEXT(struct left_out, panel), .optional = true, .doc = "Null where it is about the whole run."},
    {AS_CHOICE(struct left_out, reason, exclusion_names)},
    {AS_NUMBER(struct left_out, unit_hours), .optional = true, .doc = "Null where they are not known."},
    {AS_INTEGER(struct left_out, failures)},
    {AS_TEXT(struct left_out, detail)},
    {0},
};
static const struct shape left_out_shape = {SHAPE_OF(left_out)};

static const struct field evidence_fields[] = {
    {AS_LIST(struct evidence, counted, counted_run), .doc = "The runs whose sums are unit_hours and failures."},
    {AS_LIST(struct evidence, counted_failures, counted_failure)},
    {AS_LIST(struct evidence, left_out, left_out)},
    {AS_TEXTS(struct evidence, warnings), .doc = "What was counted but deserves a second look."},
    {0},
};
const struct shape evidence_shape = {SHAPE_OF(evidence)};

/* The start of the first run in which a panel failed. */
struct first_failure {
    int64_t panel_id;
    timestamp run_started_at;
};

struct gathering {
    struct arena *arena;
    const char *model;
    LIST_OF(struct first_failure) first_failures; /* by panel */
    struct evidence evidence;
};

static int compare_panels(const void *a, const void *b)
{
    return COMPARE(((const struct first_failure *)a)->panel_id, ((const struct first_failure *)b)->panel_id);
}

static void index_first_failures(struct gathering *gathering, run_list runs)
{
    size_t kept = 0;

    LIST_EACH (run, runs)
        LIST_EACH (stay, run->panels)
            if (stay->failure)
                *LIST_ADD(gathering->arena, gathering->first_failures) =
                    (struct first_failure){stay->panel_id, run->summary.started_at};
    LIST_SORT(gathering->first_failures, compare_panels);
    struct first_failure *firsts = gathering->first_failures.items;
    LIST_EACH (failure, gathering->first_failures) {
        if (!kept || firsts[kept - 1].panel_id != failure->panel_id)
            firsts[kept++] = *failure;
        else if (failure->run_started_at < firsts[kept - 1].run_started_at)
            firsts[kept - 1] = *failure;
    }
    gathering->first_failures.count = kept;
}

static bool failed_earlier(const struct gathering *gathering, const struct run *run, const struct stay *stay)
{
    const struct first_failure *first =
        gathering->first_failures.count
            ? bsearch(&(struct first_failure){stay->panel_id}, gathering->first_failures.items,
                      gathering->first_failures.count, sizeof *first, compare_panels)
            : NULL;

    /* One that fails again was evidently working, and its hours go with that failure. */
    return first && !stay->failure && first->run_started_at <= run->summary.started_at;
}

static void leave_out(struct gathering *gathering, const struct run *run, const char *panel, enum exclusion reason,
                      double unit_hours, int64_t failures)
{
    if (unit_hours != 0 || failures)
        *LIST_ADD(gathering->arena, gathering->evidence.left_out) = (struct left_out){
            run->summary.id, run->summary.test, panel, reason, unit_hours, failures, explanations[reason]};
}

/* 0 where the test's powered hours count. */
static enum exclusion hours_exclusion(const struct test *test)
{
    if (!test->powered)
        return EXCLUDED_UNPOWERED;
    return isnan(test->temperature_c) ? EXCLUDED_NO_TEMPERATURE : test->temperature_c < ROOM_C ? EXCLUDED_COLD : 0;
}

/* 0 where the failure counts. */
static enum exclusion failure_exclusion(const struct test *test, const struct run_event *failure)
{
    if (!test->powered)
        return EXCLUDED_UNPOWERED;
    return test->kind == TEST_ESD ? EXCLUDED_ESD : failure->effective_cause == CAUSE_BACKLIGHT ? EXCLUDED_BACKLIGHT : 0;
}

static bool is_room_temperature(const struct test *test)
{
    return test->kind == TEST_STEADY && !hours_exclusion(test) && test->temperature_c <= WARMEST_ROOM_C &&
           !(test->humidity_pct > DAMPEST_ROOM_PCT);
}

/* Hours that a run's panels spent in it and did not earn, by the cause. */
struct unearned {
    double test, paused, switched_off, out_of_tolerance, no_readings;
    double doubtful; /* may have been worked */
};

static double earned_hours(struct gathering *gathering, const struct run *run, const struct stay *stay,
                           struct unearned *unearned)
{
    if (hours_exclusion(&run->conditions)) {
        unearned->test += stay->running_hours;
        return 0;
    }
    if (failed_earlier(gathering, run, stay)) {
        leave_out(gathering, run, stay->serial, EXCLUDED_FAILED_EARLIER, stay->powered_hours, 0);
        unearned->doubtful += stay->powered_hours;
        return 0;
    }
    double running_hours = spans_hours(run->spans, stay->credited_until);
    unearned->paused += timestamp_hours_between(run->summary.started_at, stay->credited_until) - running_hours;
    unearned->out_of_tolerance += spans_hours(run->excursions, stay->credited_until);
    unearned->no_readings += spans_hours(run->gaps, stay->credited_until);
    unearned->doubtful += test_powered_hours(&run->conditions, running_hours) - stay->powered_hours;
    unearned->switched_off += stay->running_hours - stay->powered_hours;
    if (stay->failure_moment_unknown) {
        double hours = test_powered_hours(&run->conditions, spans_hours(run->spans, stay->left_at)) -
                       test_powered_hours(&run->conditions, running_hours);
        leave_out(gathering, run, stay->serial, EXCLUDED_MOMENT_UNKNOWN, hours, 0);
        unearned->doubtful += hours;
    }
    return stay->powered_hours;
}

static bool count_failure(struct gathering *gathering, const struct run *run, const struct stay *stay, double hours)
{
    const struct run_event *failure = stay->failure;
    enum exclusion exclusion = failure_exclusion(&run->conditions, failure);

    if (exclusion)
        leave_out(gathering, run, stay->serial, exclusion, 0, 1);
    else
        *LIST_ADD(gathering->arena, gathering->evidence.counted_failures) =
            (struct counted_failure){run->summary.id,       failure->id,
                                     run->summary.test,     stay->serial,
                                     stay->control_code,    failure->effective_cause,
                                     failure->effective_at, hours};
    return !exclusion;
}

/* A slip in the year of a start, or a forgotten run finished today, looks like this. */
static void warn_of_long_silence(struct gathering *gathering, const struct run *run)
{
    if (run->longest_unwatched_hours > run_silence_limit_hours(run))
        *LIST_ADD(gathering->arena, gathering->evidence.warnings) = arena_format(
            gathering->arena,
            "Run %" PRId64 " (%s) ran for %s h between two records, and its test takes %s h. Check its times.",
            run->summary.id, run->summary.test, text_grouped(run->longest_unwatched_hours, 1).text,
            text_grouped(run->required_hours, 1).text);
}

static void add_exposure(struct exposure *sum, double unit_hours, int64_t failures)
{
    sum->unit_hours += unit_hours;
    sum->failures += failures;
}

void tally_add(struct tally *tally, const struct credit *credit)
{
    add_exposure(&tally->all, credit->exposure.unit_hours, credit->exposure.failures);
    if (credit->is_room_temperature) /* leaving doubtful hours out is cautious for a pass, but rash for a refutation */
        add_exposure(&tally->room_temperature, credit->exposure.unit_hours + credit->doubtful_hours,
                     credit->exposure.failures);
}

static void leave_out_the_rest(struct gathering *gathering, const struct run *run, struct unearned unearned)
{
    enum exclusion of_test = hours_exclusion(&run->conditions);

    if (of_test)
        leave_out(gathering, run, NULL, of_test, unearned.test, 0);
    leave_out(gathering, run, NULL, EXCLUDED_PAUSED, unearned.paused, 0);
    leave_out(gathering, run, NULL, EXCLUDED_SWITCHED_OFF, unearned.switched_off, 0);
    leave_out(gathering, run, NULL, EXCLUDED_OUT_OF_TOLERANCE, unearned.out_of_tolerance, 0);
    leave_out(gathering, run, NULL, EXCLUDED_NO_READINGS, unearned.no_readings, 0);
    if (run->summary.ended_at != run->last_evidence_at)
        leave_out(gathering, run, NULL, of_test ? of_test : EXCLUDED_NO_EVIDENCE, NAN, 0);
    LIST_EACH (event, run->events)
        if (event->type == EVENT_FAILURE && event->voided)
            leave_out(gathering, run, event->panel, EXCLUDED_VOIDED, 0, 1);
}

static void gather_run(struct gathering *gathering, const struct run *run)
{
    struct evidence *evidence = &gathering->evidence;
    struct counted_run counted = {run->summary.id, run->summary.test, run->summary.state,
                                  .room_temperature = is_room_temperature(&run->conditions)};
    struct unearned unearned = {0};

    LIST_EACH (stay, run->panels) {
        if (!text_equal(stay->model, gathering->model)) {
            if (text_equal(run->summary.model, gathering->model))
                leave_out(gathering, run, stay->serial, EXCLUDED_OTHER_MODEL, stay->running_hours,
                          stay->failure != NULL);
            continue;
        }
        double doubtful_before = unearned.doubtful;
        double hours = earned_hours(gathering, run, stay, &unearned);
        bool has_failure = stay->failure && count_failure(gathering, run, stay, hours);
        *LIST_ADD(gathering->arena, evidence->credits) = (struct credit){
            run, stay, {hours, has_failure}, unearned.doubtful - doubtful_before, counted.room_temperature};
        if (hours == 0 && !has_failure)
            continue;
        counted.panels++;
        counted.unit_hours += hours;
        counted.failures += has_failure;
    }
    leave_out_the_rest(gathering, run, unearned);
    if (!counted.panels)
        return;
    *LIST_ADD(gathering->arena, evidence->counted) = counted;
    warn_of_long_silence(gathering, run);
}

struct evidence evidence_gather(struct arena *arena, const char *model, run_list runs)
{
    struct gathering gathering = {arena, model};

    index_first_failures(&gathering, runs);
    LIST_EACH (run, runs) {
        if (run->summary.started_at == NO_TIME)
            leave_out(&gathering, run, NULL, EXCLUDED_NOT_STARTED, NAN, 0);
        else
            gather_run(&gathering, run);
    }
    LIST_EACH (credit, gathering.evidence.credits)
        tally_add(&gathering.evidence.tally, credit);
    return gathering.evidence;
}
