#include "catalog/catalog_routes.h"

#include "catalog/catalog.h"
#include "http/page.h"

struct model_summary {
    const char *id, *name, *description;
    int64_t revision;
    struct claims claims;
};

static const struct field model_summary_fields[] = {
    {AS_TEXT(struct model_summary, id)},
    {AS_TEXT(struct model_summary, name), .optional = true},
    {AS_TEXT(struct model_summary, description), .optional = true},
    {AS_INTEGER(struct model_summary, revision)},
    {AS_STRUCT(struct model_summary, claims, claims)},
    {0},
};
static const struct shape model_summary_shape = {SHAPE_OF(model_summary)};

static bool list_models(struct request *request)
{
    static const struct statement select = {
        .name = "model_list",
        .sql = "SELECT DISTINCT ON (id) id, content->>'name' AS name, content->>'description' AS description,"
               " revision, content->'claims' AS claims FROM document WHERE kind = 'model' AND id > coalesce($1, '')"
               " ORDER BY id, revision DESC LIMIT $2",
    };
    const struct name_page *page = request->query;
    LIST_OF(struct model_summary) models = {0};

    return db_rows(request->tx, &select, PARAMS(param_text(page->after), param_integer(page->limit + 1)),
                   &model_summary_shape, &models) &&
           reply_page(request, &models, page->limit);
}

static bool reply_model(struct request *request, const char *id, int64_t revision)
{
    struct model_revision found;

    return catalog_model(request->tx, id, revision, &found) && reply_with(request, &found);
}

static bool reply_plan(struct request *request, const char *id, int64_t revision)
{
    struct plan_revision found;

    return catalog_plan(request->tx, id, revision, &found) && reply_with(request, &found);
}

static bool show_model(struct request *request)
{
    const struct revision_query *query = request->query;

    return reply_model(request, request_path(request, "id"), query->revision);
}

static bool add_model(struct request *request)
{
    const struct model_revision *given = request->body;

    request->location = arena_format(request->arena, "/v1/models/%s", given->model.id);
    return catalog_add_model(request->tx, given) && reply_model(request, given->model.id, NO_INTEGER);
}

/* Sets `*id`, the value of `field` in the body, to the model in the path; it may not name another. */
static bool take_id_from_path(struct request *request, const char *field, const char **id)
{
    struct model_revision current;

    if (!catalog_model(request->tx, request_path(request, "id"), NO_INTEGER, &current))
        return false;
    if (*id && !text_equal(*id, current.model.id))
        return problem_field(request->problem, field, "is %s; expected %s, as in the path", text_quote(*id).text,
                             current.model.id);
    *id = current.model.id;
    return true;
}

static bool revise_model(struct request *request)
{
    struct model_revision given = *(const struct model_revision *)request->body;

    return take_id_from_path(request, "id", &given.model.id) && catalog_revise_model(request->tx, &given) &&
           reply_model(request, given.model.id, NO_INTEGER);
}

static bool show_plan(struct request *request)
{
    const struct revision_query *query = request->query;
    const char *id = NULL;

    return take_id_from_path(request, "model", &id) && reply_plan(request, id, query->revision);
}

static bool revise_plan(struct request *request)
{
    struct plan_revision given = *(const struct plan_revision *)request->body;

    return take_id_from_path(request, "model", &given.plan.model) && catalog_revise_plan(request->tx, &given) &&
           reply_plan(request, given.plan.model, NO_INTEGER);
}

static const struct route routes[] = {
    {"GET", "/v1/models", ROLE_VIEWER, list_models, "listModels", "List models with their claims",
     .query = &name_page_shape, .reply = &model_summary_shape, .paged_by = "id"},
    {"POST", "/v1/models", ROLE_ENGINEER, add_model, "addModel", "Add a model", .body = &model_revision_shape,
     .reply = &model_revision_shape, .creates = true},
    {"GET", "/v1/models/{id}", ROLE_VIEWER, show_model, "showModel", "Show a model with its limits and notes",
     .query = &revision_query_shape, .reply = &model_revision_shape},
    {"PUT", "/v1/models/{id}", ROLE_ENGINEER, revise_model, "reviseModel", "Store a new revision of a model",
     .body = &model_revision_shape, .reply = &model_revision_shape},
    {"GET", "/v1/models/{id}/plan", ROLE_VIEWER, show_plan, "showPlan", "Show a model's test plan",
     .query = &revision_query_shape, .reply = &plan_revision_shape},
    {"PUT", "/v1/models/{id}/plan", ROLE_ENGINEER, revise_plan, "revisePlan", "Store a new revision of a test plan",
     .body = &plan_revision_shape, .reply = &plan_revision_shape},
    {0},
};
const struct route_group catalog_routes = {"Catalogue", routes};
