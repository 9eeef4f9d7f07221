#include "catalog/catalog.h"

#include "catalog/line_route.h"
#include "common/embedded.h"
#include "common/shape_read.h"
#include "common/shape_write.h"

#include <strings.h>

extern const struct embedded_file model_files[], plan_files[], route_files[];

static const struct document_kind model_kind = {"model", &model_shape, .is_shared = true};
static const struct document_kind plan_kind = {"plan", &test_plan_shape};

static const struct field model_revision_fields[] = {
    {AS_FLATTENED(struct model_revision, model, model)},
    {AS_FLATTENED(struct model_revision, revision, revision)},
    {0},
};
const struct shape model_revision_shape = {SHAPE_OF(model_revision), .omits_absent = true};

static const struct field plan_revision_fields[] = {
    {AS_FLATTENED(struct plan_revision, plan, test_plan)},
    {AS_FLATTENED(struct plan_revision, revision, revision)},
    {0},
};
const struct shape plan_revision_shape = {SHAPE_OF(plan_revision), .omits_absent = true};

bool catalog_model(struct transaction *tx, const char *id, int64_t revision, struct model_revision *found)
{
    return document_read(tx, &model_kind, id, revision, &found->model, &found->revision);
}

bool catalog_plan(struct transaction *tx, const char *model_id, int64_t revision, struct plan_revision *found)
{
    if (document_read(tx, &plan_kind, model_id, revision, &found->plan, &found->revision))
        return true;
    if (tx->problem->kind == PROBLEM_NOT_FOUND && revision == NO_INTEGER)
        problem_set(tx->problem, PROBLEM_NOT_FOUND,
                    "the model %s has no test plan; an engineer gives it one with PUT /v1/models/{id}/plan",
                    text_quote(model_id).text);
    return false;
}

bool catalog_model_of_field(struct transaction *tx, const char *id, struct model_revision *found)
{
    static const struct statement select = {
        .name = "model_ids",
        .sql = "SELECT string_agg(id, ', ') || CASE count(*) WHEN 12 THEN ' or another of /v1/models' ELSE '' END"
               " FROM (SELECT id FROM model ORDER BY id LIMIT 12) first",
    };
    const char *known;

    if (catalog_model(tx, text_trim(tx->arena, id), NO_INTEGER, found))
        return true;
    return tx->problem->kind == PROBLEM_NOT_FOUND && db_text(tx, &select, NO_PARAMS, &known) &&
           problem_field(tx->problem, "model", "is %s; expected one of %s", text_quote(id).text,
                         known ? known : "none");
}

bool catalog_resolve_filter(struct transaction *tx, const char **id)
{
    struct model_revision found;

    if (!*id)
        return true;
    if (!catalog_model_of_field(tx, *id, &found))
        return false;
    *id = found.model.id;
    return true;
}

bool catalog_revise_model(struct transaction *tx, const struct model_revision *model)
{
    return document_store(tx, &model_kind, model->model.id, &model->model, &model->revision);
}

bool catalog_revise_plan(struct transaction *tx, const struct plan_revision *plan)
{
    return document_store(tx, &plan_kind, plan->plan.model, &plan->plan, &plan->revision);
}

static bool claim_id(struct transaction *tx, const char *id, bool *was_free)
{
    static const struct statement insert = {.name = "model_insert",
                                            .sql = "INSERT INTO model VALUES ($1) ON CONFLICT DO NOTHING RETURNING id"};
    const char *claimed;

    if (!db_text(tx, &insert, PARAMS(param_text(id)), &claimed))
        return false;
    *was_free = claimed != NULL;
    return true;
}

bool catalog_add_model(struct transaction *tx, const struct model_revision *model)
{
    const char *id = model->model.id;
    bool was_free;

    if (!claim_id(tx, id, &was_free))
        return false;
    return was_free ? catalog_revise_model(tx, model)
                    : problem_set(tx->problem, PROBLEM_DUPLICATE,
                                  "id is %s, which exists; revise that model with PUT /v1/models/%s",
                                  text_quote(id).text, id);
}

static bool load_files(struct transaction *tx, const struct document_kind *kind, const struct embedded_file *files)
{
    /* Content that was ever stored counts too, so that servers of two releases do not take turns. */
    static const struct statement objection = {
        .name = "built_in_objection",
        .sql = "SELECT revision FROM document WHERE upper(id) = upper($1) AND (kind = $2"
               " AND (actor_id <> $3 OR content::text = $4) OR kind = 'model' AND revision = 1 AND actor_id <> $3)",
    };
    const struct revision given = {.revision = NO_INTEGER, .reason = "built into release " PANELPROOF_VERSION};
    const struct shape *shape = kind->shape;
    void *value = arena_alloc(tx->arena, shape->size);

    for (const struct embedded_file *file = files; file->name; file++) {
        const char *id = kind == &line_route_kind ? DEFAULT_ROUTE : file->name;
        int64_t objecting_revision;
        bool was_free;
        if (!shape_parse(tx->arena, shape, file->text, file->size, value, tx->problem)) {
            problem_prefix(tx->problem, "the built-in %s %s", kind->name, file->name);
            return false;
        }
        const char *content = shape_json(tx->arena, shape, value);
        if (!db_integer(
                tx, &objection,
                PARAMS(param_text(id), param_text(kind->name), param_integer(tx->actor_id), param_text(content)),
                &objecting_revision))
            return false;
        if (objecting_revision == NO_INTEGER &&
            !((kind != &model_kind || claim_id(tx, id, &was_free)) && document_store(tx, kind, id, value, &given)))
            return false;
    }
    return true;
}

bool catalog_built_in_model(struct arena *arena, const char *id, struct model *model, struct problem *problem)
{
    struct buffer known = {.arena = arena};

    for (const struct embedded_file *file = model_files; file->name; file++) {
        if (strcasecmp(file->name, id) == 0)
            return shape_parse(arena, &model_shape, file->text, file->size, model, problem);
        buffer_join(&known, ", ", file->name);
    }
    return problem_field(problem, "model", "is %s; expected a .json file or one of %s", text_quote(id).text,
                         buffer_string(&known));
}

bool catalog_load_built_in(struct transaction *tx)
{
    document_lock(tx);
    return actor_become_program(tx) && load_files(tx, &model_kind, model_files) &&
           load_files(tx, &plan_kind, plan_files) && load_files(tx, &line_route_kind, route_files);
}
