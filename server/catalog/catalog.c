#include "catalog/catalog.h"

#include "access/audit.h"
#include "common/embedded.h"
#include "common/shape_read.h"
#include "common/shape_write.h"

#include <inttypes.h>

extern const struct embedded_file model_files[], plan_files[];

static const struct field revision_fields[] = {
    {AS_INTEGER(struct revision, revision), .optional = true, .min = 1, .max = 1e9,
     .doc = "In a request, the revision that was edited; if a later one exists, the request is refused."},
    {AS_TEXT(struct revision, reason), .optional = true, .max = 2000, .doc = "In a request, why it is changed."},
    {AS_TEXT(struct revision, revision_reason), .optional = true, .read_only = true, .doc = "Why it was changed."},
    {AS_FLATTENED(struct revision, authorship, authorship)},
    {0},
};
const struct shape revision_shape = {SHAPE_OF(revision), .omits_absent = true};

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

/* A row of model_document. */
struct document {
    const char *content;
    struct revision revision;
};

static const struct field document_fields[] = {
    {AS_JSON(struct document, content)},
    {AS_FLATTENED(struct document, revision, revision)},
    {0},
};
static const struct shape document_shape = {SHAPE_OF(document)};

/* Leaves `content` NULL where there is none. */
static bool find_document(struct transaction *tx, const char *kind, const char *id, int64_t revision,
                          struct document *document)
{
    static const struct statement select = {
        .name = "document_find",
        .sql = "SELECT content, revision, reason AS revision_reason," AUTHORSHIP_COLUMNS(
            "d") "FROM model_document d"
                 " WHERE model = (SELECT id FROM model WHERE upper(id) = upper($2 COLLATE \"C\")) AND kind = $1"
                 " AND revision = coalesce($3::bigint, revision) ORDER BY revision DESC LIMIT 1",
    };
    bool found;

    return db_row(tx, &select, PARAMS(param_text(kind), param_text(id), param_integer(revision)), &document_shape,
                  document, &found);
}

static bool read_document(struct transaction *tx, const char *kind, const char *id, int64_t revision,
                          const struct shape *shape, void *value, struct revision *found)
{
    struct document document;

    if (!find_document(tx, kind, id, revision, &document))
        return false;
    if (!document.content && revision != NO_INTEGER)
        return problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no revision %" PRId64 " of the %s %s", revision,
                           kind, text_quote(id).text);
    if (!document.content)
        return problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no %s %s", kind, text_quote(id).text);
    *found = document.revision;
    return shape_parse_stored(tx->arena, shape, document.content, value, tx->problem);
}

bool catalog_model(struct transaction *tx, const char *id, int64_t revision, struct model_revision *found)
{
    return read_document(tx, "model", id, revision, &model_shape, &found->model, &found->revision);
}

bool catalog_plan(struct transaction *tx, const char *model_id, int64_t revision, struct plan_revision *found)
{
    if (read_document(tx, "plan", model_id, revision, &test_plan_shape, &found->plan, &found->revision))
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

static bool store_document(struct transaction *tx, const char *kind, const char *id, const char *content,
                           const struct revision *given)
{
    static const struct statement insert = {
        .name = "document_insert",
        .sql = "INSERT INTO model_document (model, kind, revision, content, reason, actor_id)"
               " VALUES ($1, $2, $3, $4, $5, $6)",
    };
    struct document current;

    db_lock(tx, "catalog");
    if (!find_document(tx, kind, id, NO_INTEGER, &current))
        return false;
    if (text_equal(current.content, content))
        return true;
    if (current.content && given->revision != NO_INTEGER && given->revision != current.revision.revision)
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "revision is %" PRId64 "; expected %" PRId64 ", which %s stored; edit that one",
                           given->revision, current.revision.revision, current.revision.authorship.recorded_by);

    int64_t next = current.content ? current.revision.revision + 1 : 1;
    db_defer(tx, &insert,
             PARAMS(param_text(id), param_text(kind), param_integer(next), param_text(content),
                    param_text(given->reason), param_integer(tx->actor_id)));
    audit_record(tx, arena_format(tx->arena, "%s_%s", kind, next == 1 ? "added" : "revised"), id,
                 arena_format(tx->arena, "Stored revision %" PRId64 " of the %s %s%s%s", next, kind, id,
                              given->reason ? ": " : "", given->reason ? given->reason : ""));
    return true;
}

bool catalog_revise_model(struct transaction *tx, const struct model_revision *model)
{
    return store_document(tx, "model", model->model.id, shape_json(tx->arena, &model_shape, &model->model),
                          &model->revision);
}

bool catalog_revise_plan(struct transaction *tx, const struct plan_revision *plan)
{
    return store_document(tx, "plan", plan->plan.model, shape_json(tx->arena, &test_plan_shape, &plan->plan),
                          &plan->revision);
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

static bool load_files(struct transaction *tx, const char *kind, const struct embedded_file *files,
                       const struct shape *shape)
{
    /* Content that was ever stored counts too, so that servers of two releases do not take turns. */
    static const struct statement objection = {
        .name = "built_in_objection",
        .sql = "SELECT revision FROM model_document WHERE upper(model) = upper($1) AND (kind = $2"
               " AND (actor_id <> $3 OR content::text = $4) OR kind = 'model' AND revision = 1 AND actor_id <> $3)",
    };
    const struct revision given = {.revision = NO_INTEGER, .reason = "built into release " PANELPROOF_VERSION};
    void *value = arena_alloc(tx->arena, shape->size);

    for (const struct embedded_file *file = files; file->name; file++) {
        int64_t objecting_revision;
        bool was_free;
        if (!shape_parse(tx->arena, shape, file->text, file->size, value, tx->problem)) {
            problem_prefix(tx->problem, "the built-in %s %s", kind, file->name);
            return false;
        }
        const char *content = shape_json(tx->arena, shape, value);
        if (!db_integer(
                tx, &objection,
                PARAMS(param_text(file->name), param_text(kind), param_integer(tx->actor_id), param_text(content)),
                &objecting_revision))
            return false;
        if (objecting_revision == NO_INTEGER &&
            !(claim_id(tx, file->name, &was_free) && store_document(tx, kind, file->name, content, &given)))
            return false;
    }
    return true;
}

bool catalog_load_built_in(struct transaction *tx)
{
    db_lock(tx, "catalog");
    return actor_become_program(tx) && load_files(tx, "model", model_files, &model_shape) &&
           load_files(tx, "plan", plan_files, &test_plan_shape);
}
