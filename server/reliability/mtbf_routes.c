#include "reliability/mtbf_routes.h"

#include "access/installation.h"
#include "catalog/catalog.h"
#include "lab/run_store.h"
#include "reliability/evidence.h"

struct model_mtbf {
    const char *model;
    int64_t model_revision;
    bool demo_data;
    struct mtbf_result result;
    double room_temperature_unit_hours;
    int64_t room_temperature_failures;
    const char *method;
    text_list assumptions;
    struct evidence evidence;
};

static const struct field model_mtbf_fields[] = {
    {AS_TEXT(struct model_mtbf, model)},
    {AS_INTEGER(struct model_mtbf, model_revision), .doc = "The revision whose claim was judged."},
    {AS_BOOLEAN(struct model_mtbf, demo_data), .doc = "Whether the records are made up."},
    {AS_FLATTENED(struct model_mtbf, result, mtbf_result)},
    {AS_NUMBER(struct model_mtbf, room_temperature_unit_hours),
     .doc = "Behind upper_bound_hours; includes hours left out only for being in doubt."},
    {AS_INTEGER(struct model_mtbf, room_temperature_failures)},
    {AS_TEXT(struct model_mtbf, method)},
    {AS_TEXTS(struct model_mtbf, assumptions)},
    {AS_FLATTENED(struct model_mtbf, evidence, evidence)},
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
    struct model_revision found;
    run_list runs = {0};

    if (!catalog_model(request->tx, request_path(request, "id"), NO_INTEGER, &found) ||
        !run_load_for_model(request->tx, found.model.id, &runs) || !installation_is_demo(request->tx, &reply.demo_data))
        return false;

    const struct mtbf_claim *claim = &found.model.claims.mtbf;
    reply.model = found.model.id;
    reply.model_revision = found.revision.revision;
    reply.evidence = evidence_gather(request->arena, found.model.id, runs);
    reply.result = mtbf_judge(reply.evidence.all, reply.evidence.room_temperature, claim->confidence, claim->hours);
    reply.room_temperature_unit_hours = reply.evidence.room_temperature.unit_hours;
    reply.room_temperature_failures = reply.evidence.room_temperature.failures;
    return reply_with(request, &reply);
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/mtbf", ROLE_VIEWER, show_mtbf, "showMtbf", "Judge a model's MTBF claim, with the evidence",
     .reply = &model_mtbf_shape},
    {0},
};
const struct route_group mtbf_routes = {"Reliability", routes};
