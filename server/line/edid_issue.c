#include "line/edid_issue.h"

#include "catalog/golden.h"
#include "edid/stamp.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Like 0, this number stands for none. */
#define UNSET_SERIAL_NUMBER 0x01010101

static const struct field edid_issue_fields[] = {
    {AS_INTEGER(struct edid_issue, id), .optional = true, .doc = "Null in a dry run."},
    {AS_INTEGER(struct edid_issue, panel_id), .hidden = true},
    {AS_INTEGER(struct edid_issue, image_id), .hidden = true},
    {AS_TEXT(struct edid_issue, serial)},
    {AS_TEXT(struct edid_issue, model)},
    {AS_TEXT(struct edid_issue, control_code), .hidden = true},
    {AS_TIME(struct edid_issue, recorded_at), .hidden = true},
    {AS_INTEGER(struct edid_issue, version), .doc = "Of the golden image."},
    {AS_TEXT(struct edid_issue, hex), .doc = "The bytes for this panel."},
    {AS_TEXT(struct edid_issue, reason), .optional = true},
    {0},
};
const struct shape edid_issue_shape = {SHAPE_OF(edid_issue)};

/* The end of a serial is what tells panels apart; a PPID's revision does not. */
static const char *serial_text_of(struct arena *arena, const struct model *model, const char *serial)
{
    const char *unit = model->identity.serial.format == SERIAL_PPID ? serial_ppid_unit(arena, serial) : NULL;
    const char *whole = unit ? unit : serial;

    return strlen(whole) > EDID_TEXT_CHARACTERS ? whole + strlen(whole) - EDID_TEXT_CHARACTERS : whole;
}

static bool settle_stamp(struct transaction *tx, const struct model *model, const struct panel *panel,
                         struct edid_stamp *stamp)
{
    static const struct statement select_rival = {
        .name = "edid_stamp_rival",
        .sql = "SELECT serial FROM edid_stamp s JOIN panel ON id = panel_id"
               " WHERE s.model = $1 AND serial_text = $2 AND id <> $3",
    };
    static const struct statement upsert = {
        .name = "edid_stamp_upsert",
        .sql = "INSERT INTO edid_stamp (model, serial_text, panel_id, week) VALUES ($1, $2, $3, $4)"
               " ON CONFLICT (panel_id) DO UPDATE SET model = $1, serial_text = coalesce($2, edid_stamp.serial_text)"
               " RETURNING week",
    };
    const char *text = model_stamps(model, STAMP_SERIAL_TEXT) ? serial_text_of(tx->arena, model, panel->serial) : NULL;
    const char *rival, *week;

    *stamp = (struct edid_stamp){NO_INTEGER, text, NO_INTEGER, NO_INTEGER};
    if (!model->edid.stamps.count)
        return true;
    if (!db_text(tx, &select_rival, PARAMS(param_text(model->id), param_text(text), param_integer(panel->id)), &rival))
        return false;
    if (rival)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "its serial text, %s, was stamped for %s already", text,
                           rival);
    if (!panel_week(tx, panel, &week) ||
        !db_text(tx, &upsert,
                 PARAMS(param_text(model->id), param_text(text), param_integer(panel->id), param_text(week)), &week))
        return false;

    long year = strtol(week, NULL, 10);
    if (model_stamps(model, STAMP_SERIAL_NUMBER))
        stamp->serial_number = panel->id + (panel->id >= UNSET_SERIAL_NUMBER);
    if (model_stamps(model, STAMP_WEEK))
        stamp->week = strtol(week + strlen("yy/"), NULL, 10);
    if (model_stamps(model, STAMP_YEAR))
        stamp->year = year + (year >= 90 ? 1900 : 2000);
    return true;
}

/* The model may have been revised since the release, so the image is checked again. */
static struct golden *released_for(struct transaction *tx, const struct model *model, const struct panel *panel)
{
    golden_list all = {0};

    if (!golden_load_all(tx, model->id, &all))
        return NULL;
    struct golden *golden = golden_for(all, panel->control_code);
    if (!all.count)
        problem_set(tx->problem, PROBLEM_CONFLICT, "%s has no EDID image; an engineer enters and releases one",
                    model->id);
    else if (!golden)
        problem_set(tx->problem, PROBLEM_CONFLICT, "%s has no released EDID image for the control code %s", model->id,
                    panel->control_code);
    else if (golden->state != GOLDEN_RELEASED)
        problem_set(tx->problem, PROBLEM_CONFLICT,
                    "version %" PRId64 " of the EDID of %s was withdrawn, and no other released", golden->version,
                    model->id);
    else if (!golden_check(tx->arena, model, golden, tx->problem))
        return NULL;
    else if (findings_count(golden->findings, SEVERITY_ERROR))
        problem_set(tx->problem, PROBLEM_CONFLICT, "version %" PRId64 " of the EDID no longer fits %s: %s",
                    golden->version, model->id, golden->findings.items[0].message);
    else
        return golden;
    return NULL;
}

bool edid_issue_make(struct transaction *tx, const struct panel *panel, const char *reason, struct edid_issue *issue)
{
    static const struct statement insert = {
        .name = "edid_issue_insert",
        .sql = "INSERT INTO edid_issue (panel_id, image_id, bytes, reason, actor_id, control_code)"
               " VALUES ($1, $2, decode($3, 'hex'), $4, $5, $6) RETURNING id",
    };
    struct model_revision found;
    struct edid_stamp stamp;
    struct edid_image image;

    if (!catalog_model(tx, panel->model, NO_INTEGER, &found))
        return false;
    const struct golden *golden = released_for(tx, &found.model, panel);
    if (!golden || !settle_stamp(tx, &found.model, panel, &stamp) ||
        !edid_from_hex(tx->arena, "hex", golden->hex, &image, tx->problem) ||
        !edid_stamp(tx->arena, image, stamp, &image, tx->problem))
        return false;
    *issue = (struct edid_issue){NO_INTEGER,      panel->id,
                                 golden->id,      panel->serial,
                                 panel->model,    panel->control_code,
                                 golden->version, edid_to_hex(tx->arena, image),
                                 reason,          NO_TIME};
    return db_integer(tx, &insert,
                      PARAMS(param_integer(panel->id), param_integer(golden->id), param_text(issue->hex),
                             param_text(reason), param_integer(tx->actor_id), param_text(panel->control_code)),
                      &issue->id);
}

bool edid_issue_load(struct transaction *tx, const struct panel *panel, int64_t id, struct edid_issue *issue)
{
    static const struct statement select = {
        .name = "edid_issue_load",
        .sql = "SELECT i.id, panel_id, image_id, model, version, encode(i.bytes, 'hex') AS hex, reason,"
               " i.control_code, i.recorded_at FROM edid_issue i JOIN edid_image ON edid_image.id = image_id"
               " WHERE i.id = $1 AND panel_id = $2",
    };
    bool found;

    return db_row(tx, &select, PARAMS(param_integer(id), param_integer(panel->id)), &edid_issue_shape, issue, &found) &&
           (found || problem_field(tx->problem, "issue", "is %" PRId64 "; expected one that was made for %s", id,
                                   panel->serial));
}

bool edid_issue_objection(struct transaction *tx, const struct panel *panel, const struct edid_issue *issue,
                          timestamp at, const char **objection)
{
    static const struct statement select = {
        .name = "edid_issue_overtaken",
        .sql = "SELECT 'another image was issued later, and has passed' FROM edid_attempt WHERE panel_id = $1"
               " AND result = 'passed' AND issue_id > $2 AND image_id <> $3 AND at <= $4 LIMIT 1",
    };
    const struct golden *issued = NULL;
    golden_list all = {0};

    if (!golden_load_all(tx, panel->model, &all) || !db_text(tx, &select,
                                                             PARAMS(param_integer(panel->id), param_integer(issue->id),
                                                                    param_integer(issue->image_id), param_time(at)),
                                                             objection))
        return false;
    LIST_EACH (golden, all)
        issued = golden->id == issue->image_id ? golden : issued;
    if (!issued || golden_for(all, issue->control_code) != golden_for(all, panel->control_code))
        *objection = "the panel's model or control code was corrected after its image was issued";
    else if (issued->state == GOLDEN_WITHDRAWN &&
             issued->decisions.items[issued->decisions.count - 1].authorship.recorded_at <= at)
        *objection = "its image was withdrawn after it was issued";
    return true;
}

/* Its stamps say whose it may be. */
bool edid_stamped_for(struct transaction *tx, const struct panel *panel, struct edid_image content, const char **serial)
{
    static const struct statement select = {
        .name = "edid_stamped_for",
        .sql =
            "SELECT serial FROM edid_stamp s JOIN panel p ON p.id = s.panel_id"
            " WHERE (s.panel_id = $2 OR s.model = $3 AND serial_text = $4) AND p.id <> $1 AND edid_image_id IS NOT NULL"
            " AND (SELECT substr(i.bytes, 1, 128) FROM edid_attempt a JOIN edid_issue i ON i.id = issue_id"
            "  WHERE a.panel_id = p.id ORDER BY at DESC, a.id DESC LIMIT 1) = $5 LIMIT 1",
    };
    struct model_revision found;
    const char *text = NULL;
    struct edid edid;

    *serial = NULL;
    if (!edid_decode(tx->arena, content, &edid, &(struct problem){0}))
        return true;
    if (!catalog_model(tx, panel->model, NO_INTEGER, &found))
        return false;
    LIST_EACH (descriptor, edid.descriptors)
        text = !text && descriptor->kind == DESCRIPTOR_SERIAL_TEXT ? descriptor->text : text;
    int64_t id = model_stamps(&found.model, STAMP_SERIAL_NUMBER) ? edid.serial - (edid.serial > UNSET_SERIAL_NUMBER)
                                                                 : NO_INTEGER;
    return db_text(tx, &select,
                   PARAMS(param_integer(panel->id), param_integer(id), param_text(panel->model), param_text(text),
                          param_bytes(content.bytes, EDID_BLOCK_BYTES)),
                   serial);
}
