#include "reliability/routes.h"

#include "reliability/mtbf_depth.h"

struct model_mtbf {
    struct subject subject;
    struct mtbf_result result;
    double room_temperature_unit_hours;
    int64_t room_temperature_failures;
    const char *method;
    text_list assumptions;
    struct evidence evidence;
    struct mtbf_depth depth;
};

static const struct field model_mtbf_fields[] = {
    {AS_FLATTENED(struct model_mtbf, subject, subject)},
    {AS_FLATTENED(struct model_mtbf, result, mtbf_result)},
    {AS_NUMBER(struct model_mtbf, room_temperature_unit_hours),
     .doc = "Behind upper_bound_hours; includes hours left out only for being in doubt."},
    {AS_INTEGER(struct model_mtbf, room_temperature_failures)},
    {AS_TEXT(struct model_mtbf, method)},
    {AS_TEXTS(struct model_mtbf, assumptions)},
    {AS_FLATTENED(struct model_mtbf, evidence, evidence)},
    {AS_FLATTENED(struct model_mtbf, depth, mtbf_depth)},
    {0},
};
static const struct shape model_mtbf_shape = {SHAPE_OF(model_mtbf)};

static const char *assumptions[] = {
    "The failure rate is constant, and panels fail independently.",
    "A powered hour at 25 C or warmer counts as one hour of use; heat earns no extra credit.",
    "Failures of the lamp or LEDs, and failures under ESD or in unpowered tests, are outside the claim.",
    "Only steady runs at room temperature can refute the claim.",
};

static bool show_mtbf(struct request *request)
{
    struct model_mtbf reply = {
        .method = "One-sided chi-square bounds for a test stopped on time: 2r + 2 degrees of freedom for the lower, 2r "
                  "for the upper.",
        .assumptions = {assumptions, COUNT_OF(assumptions)},
    };
    const struct subject_query *query = request->query;
    struct model model;
    run_list runs = {0};

    if (!subject_load(request, *query, &reply.subject, &model, &runs))
        return false;
    reply.evidence = evidence_gather(request->arena, model.id, runs);
    const struct tally *tally = &reply.evidence.tally;
    reply.result =
        mtbf_judge(tally->all, tally->room_temperature, model.claims.mtbf.confidence, model.claims.mtbf.hours);
    reply.room_temperature_unit_hours = tally->room_temperature.unit_hours;
    reply.room_temperature_failures = tally->room_temperature.failures;
    reply.depth = mtbf_depth_of(request->arena, &model, reply.evidence.credits);
    return reply_with(request, &reply);
}

struct mtbf_history {
    struct subject subject;
    double claim_hours;
    trend_list items;
};

static const struct field mtbf_history_fields[] = {
    {AS_FLATTENED(struct mtbf_history, subject, subject)},
    {AS_NUMBER(struct mtbf_history, claim_hours)},
    {AS_LIST(struct mtbf_history, items, trend_point), .doc = "By today's records; empty until something counts."},
    {0},
};
static const struct shape mtbf_history_shape = {SHAPE_OF(mtbf_history)};

static bool show_history(struct request *request)
{
    const struct subject_query *query = request->query;
    struct mtbf_history reply;
    struct model model;
    run_list runs = {0};

    if (!subject_load(request, *query, &reply.subject, &model, &runs))
        return false;
    reply.claim_hours = model.claims.mtbf.hours;
    reply.items = mtbf_history(request->arena, evidence_gather(request->arena, model.id, runs).credits,
                               model.claims.mtbf.confidence);
    return reply_with(request, &reply);
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/mtbf", ROLE_VIEWER, show_mtbf, "showMtbf", "Judge a model's MTBF claim, with the evidence",
     .query = &subject_query_shape, .reply = &model_mtbf_shape},
    {"GET", "/v1/models/{id}/mtbf/history", ROLE_VIEWER, show_history, "showMtbfHistory",
     "Give the MTBF bound as it stood over time", .query = &subject_query_shape, .reply = &mtbf_history_shape,
     .table = "items"},
    {0},
};
const struct route_group mtbf_routes = {"Reliability", routes};
