#include "reliability/model_qualification.h"

#include "reliability/evidence.h"
#include "reliability/panel_lives.h"

#include <math.h>

const char *const qualification_status_names[] = {"qualified", "incomplete", "failed", NULL};

static const struct field claim_standing_fields[] = {
    {AS_NUMBER(struct claim_standing, claim_hours)},
    {AS_NUMBER(struct claim_standing, lower_bound_hours), .optional = true},
    {AS_CHOICE(struct claim_standing, verdict, verdict_names)},
    {AS_TEXTS(struct claim_standing, missing)},
    {0},
};
static const struct shape claim_standing_shape = {SHAPE_OF(claim_standing)};

static const struct field qualification_fields[] = {
    {AS_FLATTENED(struct qualification, subject, subject)},
    {AS_INTEGER(struct qualification, plan_revision)},
    {AS_TIME(struct qualification, since), .optional = true},
    {AS_CHOICE(struct qualification, status, qualification_status_names),
     .doc = "Qualified needs every test and every claim."},
    {AS_TEXTS(struct qualification, missing), .doc = "All that stands in the way."},
    {AS_LIST(struct qualification, tests, test_standing)},
    {AS_LIST(struct qualification, dropped_tests, test_standing),
     .doc = "Those that failed and are no longer in the plan. They do not enter the status."},
    {AS_STRUCT(struct qualification, mtbf, claim_standing)},
    {AS_POINTER(struct qualification, lamp_life, claim_standing), .doc = "Null where the model claims none."},
    {0},
};
const struct shape qualification_shape = {SHAPE_OF(qualification)};

static void object(struct arena *arena, struct qualification *whole, bool is_fatal, const char *part, const char *why)
{
    if (whole->status != DISQUALIFIED)
        whole->status = is_fatal ? DISQUALIFIED : NOT_YET_QUALIFIED;
    *LIST_ADD(arena, whole->missing) = arena_format(arena, "%s: %s", part, why);
}

static void weigh_claim(struct arena *arena, struct qualification *whole, const char *name,
                        const struct claim_standing *claim)
{
    struct buffer missing = {.arena = arena};

    LIST_EACH (text, claim->missing)
        buffer_join(&missing, " ", *text);
    if (claim->verdict == VERDICT_REFUTED)
        object(arena, whole, true, name, "The claim is refuted.");
    else if (claim->verdict != VERDICT_DEMONSTRATED)
        object(arena, whole, false, name, missing.size ? missing.bytes : "The claim is undecided.");
}

static struct claim_standing judge_mtbf(struct arena *arena, const struct model *model, run_list runs)
{
    struct tally tally = evidence_gather(arena, model->id, runs).tally;
    struct mtbf_result result =
        mtbf_judge(tally.all, tally.room_temperature, model->claims.mtbf.confidence, model->claims.mtbf.hours);
    struct claim_standing claim = {result.target_hours, result.lower_bound_hours, result.verdict};

    if (result.verdict == VERDICT_UNDECIDED)
        *LIST_ADD(arena, claim.missing) = arena_format(arena, "%s more unit-hours without a failure.",
                                                       text_grouped(ceil(result.more_unit_hours_needed), 0).text);
    return claim;
}

static bool is_listed(const struct qualification *whole, const char *test)
{
    LIST_EACH (standing, whole->tests)
        if (text_equal(standing->test, test))
            return true;
    LIST_EACH (standing, whole->dropped_tests)
        if (text_equal(standing->test, test))
            return true;
    return false;
}

/* Taking a test out of the plan must not hide that it failed. */
static void find_dropped_tests(struct arena *arena, const char *model, run_list runs, struct qualification *whole)
{
    LIST_EACH (run, runs) {
        if (run->summary.started_at == NO_TIME || is_listed(whole, run->summary.test))
            continue;
        struct test_standing standing = qualification_of_test(arena, model, &run->conditions, runs, whole->since);
        if (standing.status == TEST_FAILED)
            *LIST_ADD(arena, whole->dropped_tests) = standing;
    }
}

bool qualification_judge(struct arena *arena, const struct model *model, const struct plan_revision *plan,
                         run_list runs, struct qualification *whole, struct problem *problem)
{
    if (whole->subject.control_code &&
        !identity_check_control_code(arena, &model->identity, whole->subject.control_code, problem))
        return false;
    whole->status = QUALIFIED;
    whole->plan_revision = plan->revision.revision;
    LIST_EACH (test, plan->plan.tests) {
        struct test_standing standing = qualification_of_test(arena, model->id, test, runs, whole->since);
        *LIST_ADD(arena, whole->tests) = standing;
        if (standing.status != TEST_PASSED)
            object(arena, whole, standing.status == TEST_FAILED, test->test, standing.missing);
    }
    find_dropped_tests(arena, model->id, runs, whole);
    whole->mtbf = judge_mtbf(arena, model, runs);
    weigh_claim(arena, whole, "MTBF", &whole->mtbf);
    if (model->claims.lamp_life) {
        struct lab_lamps lamps = lab_lamps_of(arena, model, runs);
        struct lamp_verdict verdict = lab_lamps_analyse(arena, &lamps, (struct lamp_view){PATH_EXPONENTIAL}).verdict;
        whole->lamp_life = arena_alloc(arena, sizeof *whole->lamp_life);
        *whole->lamp_life =
            (struct claim_standing){verdict.claim_hours, verdict.lower_bound_hours, verdict.verdict, verdict.missing};
        weigh_claim(arena, whole, "Lamp life", whole->lamp_life);
    }
    return true;
}
