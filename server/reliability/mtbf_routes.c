#include "reliability/routes.h"

#include "reliability/assessment.h"

static bool show_mtbf(struct request *request)
{
    const struct subject_query *query = request->query;
    struct subject subject;
    struct model model;
    run_list runs = {0};

    if (!subject_load(request, *query, &subject, &model, &runs))
        return false;
    struct model_mtbf reply = assess_mtbf(request->arena, subject, &model, runs);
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
