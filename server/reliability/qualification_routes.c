#include "reliability/routes.h"

#include "lab/run_store.h"
#include "reliability/model_qualification.h"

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

static bool show_qualification(struct request *request)
{
    const struct qualification_query *query = request->query;
    struct qualification reply = {.since = query->since};
    struct plan_revision plan;
    struct model model;
    run_list runs = {0};

    return subject_load(request, query->subject, &reply.subject, &model, &runs) &&
           run_load_plan(request->tx, model.id, &plan) &&
           qualification_judge(request->arena, &model, &plan, runs, &reply, request->problem) &&
           reply_with(request, &reply);
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/qualification", ROLE_VIEWER, show_qualification, "showQualification",
     "Say where each test and claim stands, and what is missing", .query = &qualification_query_shape,
     .reply = &qualification_shape},
    {0},
};
const struct route_group qualification_routes = {"Reliability", routes};
