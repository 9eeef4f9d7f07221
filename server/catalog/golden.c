#include "catalog/golden.h"

#include "access/audit.h"
#include "catalog/edid_check.h"
#include "common/embedded.h"
#include "common/shape_read.h"
#include "common/shape_write.h"

#include <inttypes.h>

extern const struct embedded_file edid_files[];

static const char *const state_names[] = {"draft", "released", "superseded", "withdrawn", NULL};
static const char *const decision_names[] = {"release", "withdrawal", NULL};

static const struct field golden_decision_fields[] = {
    {AS_CHOICE(struct golden_decision, type, decision_names)},
    {AS_TEXT(struct golden_decision, reason), .optional = true},
    {AS_INTEGER(struct golden_decision, model_revision)},
    {AS_LIST(struct golden_decision, findings, finding), .doc = "As they then stood."},
    {AS_FLATTENED(struct golden_decision, authorship, authorship)},
    {0},
};
static const struct shape golden_decision_shape = {SHAPE_OF(golden_decision)};

static const struct field golden_fields[] = {
    {AS_INTEGER(struct golden, id), .hidden = true},
    {AS_TEXT(struct golden, model)},
    {AS_INTEGER(struct golden, version)},
    {AS_TEXT(struct golden, control_code), .optional = true, .doc = "A pattern; null for all of the model's panels."},
    {AS_CHOICE(struct golden, state, state_names)},
    {AS_BOOLEAN(struct golden, rules), .hidden = true},
    {AS_BOOLEAN(struct golden, unconfirmed), .doc = "No real panel or document vouches for its bytes."},
    {AS_TEXT(struct golden, note), .optional = true},
    {AS_TEXT(struct golden, hex)},
    {AS_FLATTENED(struct golden, authorship, authorship)},
    {AS_LIST(struct golden, findings, finding), .doc = "Against the model as it now stands."},
    {AS_LIST(struct golden, decisions, golden_decision)},
    {0},
};
const struct shape golden_shape = {SHAPE_OF(golden)};

bool golden_load_all(struct transaction *tx, const char *model, golden_list *all)
{
    static const struct statement select = {
        .name = "golden_list",
        .sql = "SELECT i.id, model, version, control_code, unconfirmed, note, encode(bytes, 'hex') AS hex, decisions,"
               " released = max(released) OVER (PARTITION BY control_code) AS rules," AUTHORSHIP_COLUMNS(
                   "i") "FROM edid_image i, LATERAL (SELECT max(id) FILTER (WHERE type = 'release') AS released,"
                        "  json_agg(to_jsonb(d) - 'id' ORDER BY id) AS decisions"
                        " FROM (SELECT id, type, reason, model_revision,"
                        "  findings," AUTHORSHIP_COLUMNS("e") "FROM edid_decision e WHERE image_id = i.id) d) decided"
                                                              " WHERE model = $1 ORDER BY version",
    };

    if (!db_rows(tx, &select, PARAMS(param_text(model)), &golden_shape, all))
        return false;
    LIST_EACH (golden, *all) {
        size_t count = golden->decisions.count;
        golden->state = !count                                                         ? GOLDEN_DRAFT
                        : golden->decisions.items[count - 1].type == GOLDEN_WITHDRAWAL ? GOLDEN_WITHDRAWN
                        : golden->rules                                                ? GOLDEN_RELEASED
                                                                                       : GOLDEN_SUPERSEDED;
    }
    return true;
}

bool golden_check(struct arena *arena, const struct model *model, struct golden *golden, struct problem *problem)
{
    struct edid_image image;
    struct edid edid;

    if (!edid_from_hex(arena, "hex", golden->hex, &image, problem) || !edid_check(arena, image, model, &edid, problem))
        return false;
    golden->findings = edid.findings;
    if (golden->unconfirmed)
        finding_add(arena, &golden->findings, SEVERITY_WARNING, "unconfirmed", 0, "no real panel confirms this image");
    return true;
}

struct golden *golden_for(golden_list all, const char *control_code)
{
    struct golden *best = NULL;
    int best_closeness = -1;

    LIST_EACH (golden, all) {
        int closeness = golden->control_code ? control_code_closeness(golden->control_code, control_code) : 0;
        if (golden->rules && closeness >= 0 && closeness >= best_closeness) {
            best = golden;
            best_closeness = closeness;
        }
    }
    return best;
}

static void audit(struct transaction *tx, const struct golden *golden, const char *action, const char *verb,
                  const char *reason)
{
    audit_record(tx, action, golden->model,
                 arena_format(tx->arena, "%s version %" PRId64 " of the EDID of %s%s%s", verb, golden->version,
                              golden->model, reason ? ": " : "", reason ? reason : ""));
}

bool golden_add(struct transaction *tx, const struct model *model, struct golden *golden)
{
    static const struct statement insert = {
        .name = "golden_insert",
        .sql = "INSERT INTO edid_image (model, version, control_code, bytes, unconfirmed, note, actor_id)"
               " VALUES ($1, $2, $3, decode($4, 'hex'), $5, $6, $7)",
    };
    golden_list all = {0};

    golden->model = model->id;
    if (golden->control_code) {
        golden->control_code = text_upper(tx->arena, text_trim(tx->arena, golden->control_code));
        if (!identity_check_control_code(tx->arena, &model->identity, golden->control_code, tx->problem))
            return false;
    }
    document_lock(tx);
    if (!golden_load_all(tx, model->id, &all))
        return false;
    LIST_EACH (known, all)
        if (text_equal(known->hex, golden->hex) && text_equal(known->control_code, golden->control_code) &&
            known->unconfirmed == golden->unconfirmed)
            return problem_set(tx->problem, PROBLEM_DUPLICATE, "version %" PRId64 " has the same bytes",
                               known->version);
    golden->version = (int64_t)all.count + 1;
    db_defer(tx, &insert,
             PARAMS(param_text(model->id), param_integer(golden->version), param_text(golden->control_code),
                    param_text(golden->hex), param_boolean(golden->unconfirmed), param_text(golden->note),
                    param_integer(tx->actor_id)));
    audit(tx, golden, "edid_added", "Entered", NULL);
    return true;
}

static void decide(struct transaction *tx, const struct model_revision *model, const struct golden *golden,
                   enum golden_decision_type type, const char *reason)
{
    static const struct statement insert = {
        .name = "golden_decide",
        .sql = "INSERT INTO edid_decision (image_id, type, reason, model_revision, findings, actor_id)"
               " VALUES ($1, $2, $3, $4, $5, $6)",
    };

    db_defer(tx, &insert,
             PARAMS(param_integer(golden->id), param_choice(decision_names, type), param_text(reason),
                    param_integer(model->revision.revision),
                    param_text(shape_list_json(tx->arena, &finding_shape, &golden->findings)),
                    param_integer(tx->actor_id)));
}

static const char *messages_of(struct arena *arena, finding_list findings, enum severity severity)
{
    struct buffer messages = {.arena = arena};

    LIST_EACH (finding, findings)
        if (finding->severity == severity)
            buffer_join(&messages, " | ", finding->message);
    return messages.bytes;
}

bool golden_release(struct transaction *tx, const struct model_revision *model, const struct golden *golden,
                    const char *reason)
{
    const char *errors = messages_of(tx->arena, golden->findings, SEVERITY_ERROR);
    const char *warnings = messages_of(tx->arena, golden->findings, SEVERITY_WARNING);

    if (golden->state == GOLDEN_RELEASED)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "version %" PRId64 " is released already", golden->version);
    if (errors)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "an error blocks its release: %s", errors);
    if (!reason && (warnings || golden->state == GOLDEN_WITHDRAWN))
        return problem_field(tx->problem, "reason", "is missing; expected why it may be released despite this: %s",
                             warnings ? warnings : "it was withdrawn");
    decide(tx, model, golden, GOLDEN_RELEASE, reason);
    audit(tx, golden, "edid_released", "Released", reason);
    return true;
}

bool golden_withdraw(struct transaction *tx, const struct model_revision *model, const struct golden *golden,
                     const char *reason)
{
    if (golden->state == GOLDEN_WITHDRAWN)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "version %" PRId64 " is withdrawn already", golden->version);
    decide(tx, model, golden, GOLDEN_WITHDRAWAL, reason);
    audit(tx, golden, "edid_withdrawn", "Withdrew", reason);
    return true;
}

static bool load_file(struct transaction *tx, const struct embedded_file *file)
{
    struct model_revision model;
    struct edid_image image;
    golden_list all = {0};
    struct golden golden;

    if (!catalog_model(tx, file->name, 1, &model) || !golden_load_all(tx, model.model.id, &all))
        return false;
    if (all.count || model.revision.authorship.recorded_by_id != tx->actor_id) /* a user's model of the same id */
        return true;
    if (!shape_parse_stored(tx->arena, &golden_shape, file->text, &golden, tx->problem) ||
        !edid_from_hex(tx->arena, "hex", golden.hex, &image, tx->problem) || !edid_check_base_block(image, tx->problem))
        return false;
    golden.hex = edid_to_hex(tx->arena, image);
    return golden_add(tx, &model.model, &golden);
}

bool golden_load_built_in(struct transaction *tx)
{
    for (const struct embedded_file *file = edid_files; file->name; file++)
        if (!load_file(tx, file))
            return false;
    return true;
}
