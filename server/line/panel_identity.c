/* A panel's model and control code: given at its registration, described by the model, and corrected. */
#include "line/panel.h"

#include "access/audit.h"
#include "catalog/golden.h"
#include "common/scan.h"
#include "common/shape_write.h"
#include "line/history.h"

/* What the history keeps of a registration or correction. */
struct identity_detail {
    const char *model;
    int64_t model_revision;
    const char *control_code, *hw_revision;
    const char *earlier_model, *earlier_control_code;
    const char *note, *reason;
};

static const struct field identity_detail_fields[] = {
    {AS_TEXT(struct identity_detail, model)},
    {AS_INTEGER(struct identity_detail, model_revision)},
    {AS_TEXT(struct identity_detail, control_code)},
    {AS_TEXT(struct identity_detail, hw_revision), .optional = true},
    {AS_TEXT(struct identity_detail, earlier_model), .optional = true},
    {AS_TEXT(struct identity_detail, earlier_control_code), .optional = true},
    {AS_TEXT(struct identity_detail, note), .optional = true},
    {AS_TEXT(struct identity_detail, reason), .optional = true},
    {0},
};
static const struct shape identity_detail_shape = {SHAPE_OF(identity_detail), .omits_absent = true};

static void describe_by(const struct model *model, struct panel *panel)
{
    const struct control_code *code = identity_control_code(&model->identity, panel->control_code);

    panel->hw_revision = code ? code->hw_revision : NULL;
    panel->components = code ? code->components : (component_list){0};
}

bool panel_describe(struct transaction *tx, struct panel *panels, size_t count)
{
    bool *is_described = arena_array(tx->arena, count, sizeof *is_described);

    for (size_t first = 0; first < count; first++) {
        struct model_revision found;
        if (is_described[first])
            continue;
        if (!catalog_model(tx, panels[first].model, NO_INTEGER, &found))
            return false;
        for (size_t i = first; i < count; i++) {
            if (text_equal(panels[i].model, found.model.id)) {
                describe_by(&found.model, &panels[i]);
                is_described[i] = true;
            }
        }
    }
    return true;
}

static bool refuse_duplicate(struct transaction *tx, const char *serial)
{
    struct panel known;

    if (!panel_find(tx, serial, &known))
        return false;
    problem_field(tx->problem, "serial", "is %s, which was registered at %s as %s with the control code %s",
                  text_quote(serial).text, timestamp_text(known.registered_at).text, known.model, known.control_code);
    tx->problem->kind = PROBLEM_DUPLICATE;
    return false;
}

/* A PPID that was once registered under a model with plain serials is still the same panel. */
static bool check_no_twin(struct transaction *tx, const struct panel *panel, const char *ppid_unit)
{
    static const struct statement select = {
        .name = "panel_ppid_twin",
        .sql = "SELECT serial FROM panel WHERE serial <> $1 AND (ppid_unit = $2"
               " OR $3 AND serial BETWEEN $2 AND $2 || 'ZZZ' AND length(serial) IN (20, 23))",
    };
    const char *unit = serial_ppid_unit(tx->arena, panel->serial);
    const char *twin = NULL;

    if (unit && !db_text(tx, &select,
                         PARAMS(param_text(panel->serial), param_text(unit), param_boolean(ppid_unit != NULL)), &twin))
        return false;
    return !twin || refuse_duplicate(tx, twin);
}

/* Gives the panel this model and control code, if its serial and the code fit the model. */
static bool assign_identity(struct transaction *tx, struct panel *panel, const char *model_id, const char *control_code,
                            struct identity_detail *detail, const char **ppid_unit)
{
    struct model_revision found;

    if (!catalog_model_of_field(tx, model_id, &found))
        return false;
    const struct identity *identity = &found.model.identity;
    panel->model = found.model.id;
    panel->control_code = text_upper(tx->arena, text_trim(tx->arena, control_code));
    if (!serial_check(tx->arena, &identity->serial, panel->serial, tx->problem) ||
        !identity_check_control_code(tx->arena, identity, panel->control_code, tx->problem))
        return false;
    describe_by(&found.model, panel);
    *ppid_unit = identity->serial.format == SERIAL_PPID ? serial_ppid_unit(tx->arena, panel->serial) : NULL;
    *detail = (struct identity_detail){panel->model, found.revision.revision, panel->control_code, panel->hw_revision};
    return check_no_twin(tx, panel, *ppid_unit);
}

#define REGISTRATION(on_conflict)                                                                                      \
    "WITH added AS (INSERT INTO panel (serial, ppid_unit, model, control_code, week, registered_at)"                   \
    " SELECT $1, $2, $3, $4, $5, $6 WHERE NOT EXISTS (SELECT FROM alias WHERE alias = $1)" on_conflict                 \
    " RETURNING id)"                                                                                                   \
    " INSERT INTO panel_event (type, at, summary, detail, actor_id, panel_id) SELECT 'registered', $6, $7, $8, $9,"

bool panel_register(struct transaction *tx, const struct registration *registration, struct panel *panel)
{
    static const struct statement insert = {
        "panel_insert", REGISTRATION(" ON CONFLICT DO NOTHING") " id FROM added RETURNING panel_id"};
    static const struct statement insert_or_fail = {"panel_insert_hastily", REGISTRATION("") " (TABLE added)"};
    struct identity_detail detail;
    const char *ppid_unit;

    *panel = (struct panel){.id = NO_INTEGER,
                            .serial = scan_normalise(tx->arena, registration->serial),
                            .week = registration->week,
                            .state = PANEL_REGISTERED,
                            .stage = STAGE_REGISTERED,
                            .route_revision = NO_INTEGER,
                            .moved_at = NO_TIME,
                            .edid_version = NO_INTEGER,
                            .registered_at = registration->at};
    if (!assign_identity(tx, panel, registration->model, registration->control_code, &detail, &ppid_unit) ||
        !history_settle_time(&panel->registered_at, "at", tx->problem))
        return false;

    detail.note = registration->note;
    const char *summary = arena_format(tx->arena, "Registered as %s, control code %s%s%s", panel->model,
                                       panel->control_code, detail.note ? ". " : "", detail.note ? detail.note : "");
    const struct param *params = PARAMS(
        param_text(panel->serial), param_text(ppid_unit), param_text(panel->model), param_text(panel->control_code),
        param_text(panel->week), param_time(panel->registered_at), param_text(summary),
        param_text(shape_json(tx->arena, &identity_detail_shape, &detail)), param_integer(tx->actor_id));
    if (tx->is_hasty) {
        db_defer(tx, &insert_or_fail, params);
        return true;
    }
    return db_integer(tx, &insert, params, &panel->id) &&
           (panel->id != NO_INTEGER || refuse_duplicate(tx, panel->serial));
}

static bool review_edid(struct transaction *tx, const struct panel *earlier, struct panel *panel)
{
    golden_list all = {0};

    if (!golden_load_all(tx, panel->model, &all))
        return false;
    if (!text_equal(panel->model, earlier->model) ||
        golden_for(all, earlier->control_code) != golden_for(all, panel->control_code))
        panel_doubt_edid(tx, panel);
    return true;
}

/* What it passed was judged by another model's limits. */
static void restart_route(struct transaction *tx, struct panel *panel)
{
    panel->stage = STAGE_REGISTERED;
    panel->route = panel->due_step = NULL;
    panel->route_revision = NO_INTEGER;
    panel_store_progress(tx, panel);
}

bool panel_correct(struct transaction *tx, const char *scan, const struct panel_correction *correction,
                   struct panel *panel)
{
    static const struct statement update = {
        .name = "panel_correct",
        .sql = "UPDATE panel SET model = $2, control_code = $3, ppid_unit = $4 WHERE id = $1",
    };
    struct identity_detail detail;
    const char *ppid_unit;

    if (!panel_find_locked(tx, scan, panel))
        return false;
    if (panel->stage == STAGE_PACKED || panel->stage == STAGE_SHIPPED)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is %s", panel->serial,
                           panel->stage == STAGE_PACKED ? "packed; unpack it before it is corrected"
                                                        : "shipped, and stays as it was then");
    const struct panel earlier = *panel;
    if (!assign_identity(tx, panel, correction->model ? correction->model : earlier.model,
                         correction->control_code ? correction->control_code : earlier.control_code, &detail,
                         &ppid_unit))
        return false;
    if (text_equal(panel->model, earlier.model) && text_equal(panel->control_code, earlier.control_code))
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "the panel is already %s with the control code %s; expected another model or control_code",
                           panel->model, panel->control_code);
    if (!review_edid(tx, &earlier, panel))
        return false;

    if (!text_equal(panel->model, earlier.model) && panel->stage < STAGE_PACKED)
        restart_route(tx, panel);

    detail.earlier_model = earlier.model;
    detail.earlier_control_code = earlier.control_code;
    detail.reason = correction->reason;
    const char *summary =
        arena_format(tx->arena, "Corrected from %s, control code %s, to %s, control code %s: %s", earlier.model,
                     earlier.control_code, panel->model, panel->control_code, correction->reason);
    db_defer(tx, &update,
             PARAMS(param_integer(panel->id), param_text(panel->model), param_text(panel->control_code),
                    param_text(ppid_unit)));
    history_append(tx, panel->id,
                   &(struct history_entry){.type = "corrected",
                                           .at = timestamp_now(),
                                           .summary = summary,
                                           .detail = shape_json(tx->arena, &identity_detail_shape, &detail)});
    audit_record(tx, "panel_corrected", panel->serial, summary);
    return true;
}
