#include "reliability/routes.h"

#include "lab/run_store.h"
#include "reliability/evidence.h"
#include "reliability/panel_lives.h"
#include "reliability/qualification.h"

#include <math.h>

enum qualification_status { QUALIFIED = 1, NOT_YET_QUALIFIED, DISQUALIFIED };
static const char *const status_names[] = {"qualified", "incomplete", "failed", NULL};

struct qualification_query {
    struct subject_query subject;
    timestamp since;
};

static const struct field qualification_query_fields[] = {
    {AS_FLATTENED(struct qualification_query, subject, subject_query)},
    {AS_TIME(struct qualification_query, since), .optional = true,
     .doc = "Judge the tests by runs from then on, as after a corrective action. The claims still count all."},
    {0},
};
static const struct shape qualification_query_shape = {SHAPE_OF(qualification_query)};

struct claim_standing {
    double claim_hours, lower_bound_hours;
    enum verdict verdict;
    text_list missing;
};

static const struct field claim_standing_fields[] = {
    {AS_NUMBER(struct claim_standing, claim_hours)},
    {AS_NUMBER(struct claim_standing, lower_bound_hours), .optional = true},
    {AS_CHOICE(struct claim_standing, verdict, verdict_names)},
    {AS_TEXTS(struct claim_standing, missing)},
    {0},
};
static const struct shape claim_standing_shape = {SHAPE_OF(claim_standing)};

struct qualification {
    struct subject subject;
    int64_t plan_revision;
    timestamp since;
    enum qualification_status status;
    text_list missing;
    LIST_OF(struct test_standing) tests;
    struct claim_standing mtbf, *lamp_life;
};

static const struct field qualification_fields[] = {
    {AS_FLATTENED(struct qualification, subject, subject)},
    {AS_INTEGER(struct qualification, plan_revision)},
    {AS_TIME(struct qualification, since), .optional = true},
    {AS_CHOICE(struct qualification, status, status_names), .doc = "Qualified needs every test and every claim."},
    {AS_TEXTS(struct qualification, missing), .doc = "All that stands in the way."},
    {AS_LIST(struct qualification, tests, test_standing)},
    {AS_STRUCT(struct qualification, mtbf, claim_standing)},
    {AS_POINTER(struct qualification, lamp_life, claim_standing), .doc = "Null where the model claims none."},
    {0},
};
static const struct shape qualification_shape = {SHAPE_OF(qualification)};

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

static bool show_qualification(struct request *request)
{
    const struct qualification_query *query = request->query;
    struct qualification reply = {.since = query->since, .status = QUALIFIED};
    struct arena *arena = request->arena;
    struct claim_standing lamp_life;
    struct plan_revision plan;
    struct model model;
    run_list runs = {0};

    if (!subject_load(request, query->subject, &reply.subject, &model, &runs) ||
        !run_load_plan(request->tx, model.id, &plan) ||
        (reply.subject.control_code &&
         !identity_check_control_code(arena, &model.identity, reply.subject.control_code, request->problem)))
        return false;
    reply.plan_revision = plan.revision.revision;
    LIST_EACH (test, plan.plan.tests) {
        struct test_standing standing = qualification_of_test(arena, model.id, test, runs, query->since);
        *LIST_ADD(arena, reply.tests) = standing;
        if (standing.status != TEST_PASSED)
            object(arena, &reply, standing.status == TEST_FAILED, test->test, standing.missing);
    }
    reply.mtbf = judge_mtbf(arena, &model, runs);
    weigh_claim(arena, &reply, "MTBF", &reply.mtbf);
    if (model.claims.lamp_life) {
        struct lab_lamps lamps = lab_lamps_of(arena, &model, runs);
        struct lamp_verdict verdict = lab_lamps_analyse(arena, &lamps, PATH_EXPONENTIAL).verdict;
        lamp_life =
            (struct claim_standing){verdict.claim_hours, verdict.lower_bound_hours, verdict.verdict, verdict.missing};
        reply.lamp_life = &lamp_life;
        weigh_claim(arena, &reply, "Lamp life", &lamp_life);
    }
    return reply_with(request, &reply);
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/qualification", ROLE_VIEWER, show_qualification, "showQualification",
     "Say where each test and claim stands, and what is missing", .query = &qualification_query_shape,
     .reply = &qualification_shape},
    {0},
};
const struct route_group qualification_routes = {"Reliability", routes};
