#include "line/hold.h"

#include "common/scan.h"
#include "line/hold_sql.h"

#include <inttypes.h>

#define COLUMNS                                                                                                        \
    " h.id, h.state, reason, h.model, h.control_code, component, lot, edid_version, station, starts_at AS from,"       \
    " ends_at AS until, to_json(serials) AS serials, run, placed_at, closed_at, closing_reason,"                       \
    " (SELECT name FROM actor WHERE id = placed_by) AS placed_by,"                                                     \
    " (SELECT name FROM actor WHERE id = closed_by) AS closed_by," AUTHORSHIP_COLUMNS("h")

const char *const hold_state_names[] = {"proposed", "active", "released", "dismissed", NULL};

static const struct field hold_scope_fields[] = {
    {AS_TEXT(struct hold_scope, model), .optional = true},
    {AS_TEXT(struct hold_scope, control_code), .optional = true,
     .alphabet = &(const struct alphabet){CAPITALS SMALL_LETTERS DIGITS, "letters and digits"},
     .doc = "X is any character."},
    {AS_TEXT(struct hold_scope, component), .optional = true, .doc = "The kind that the lot is of."},
    {AS_TEXT(struct hold_scope, lot), .optional = true},
    {AS_INTEGER(struct hold_scope, edid_version), .optional = true, .min = 1, .max = 1e9,
     .doc = "Of the model's golden image."},
    {AS_TEXT(struct hold_scope, station), .optional = true,
     .doc = "That had the panel, between the two times if they are given."},
    {AS_TIME(struct hold_scope, from), .optional = true, .doc = "Without a station: registered or worked on anywhere."},
    {AS_TIME(struct hold_scope, until), .optional = true},
    {AS_TEXTS(struct hold_scope, serials), .optional = true, .max_items = 5000},
    {0},
};

static bool check_scope(const void *value, struct problem *problem)
{
    const struct hold_scope *scope = value;

    if (scope->component && !scope->lot)
        return problem_field(problem, "lot", "is missing; expected it beside component");
    if (scope->edid_version != NO_INTEGER && !scope->model)
        return problem_field(problem, "model", "is missing; expected it beside edid_version");
    if (scope->until != NO_TIME && scope->until < scope->from)
        return problem_field(problem, "until", "is %s; expected a time after `from`",
                             timestamp_text(scope->until).text);
    return scope->model || scope->control_code || scope->lot || scope->station || scope->from != NO_TIME ||
           scope->until != NO_TIME || scope->serials.count ||
           problem_field(problem, "control_code",
                         "is missing; expected it, or a model, lot, edid_version, station, time or serials");
}

const struct shape hold_scope_shape = {SHAPE_OF(hold_scope), .check = check_scope};

static const struct field hold_fields[] = {
    {AS_INTEGER(struct hold, id)},
    {AS_CHOICE(struct hold, state, hold_state_names), .doc = "Only an active one holds."},
    {AS_TEXT(struct hold, reason)},
    {AS_FLATTENED(struct hold, scope, hold_scope)},
    {AS_INTEGER(struct hold, run), .optional = true, .doc = "The failed run that proposed it."},
    {AS_TIME(struct hold, placed_at), .optional = true},
    {AS_TEXT(struct hold, placed_by), .optional = true},
    {AS_TIME(struct hold, closed_at), .optional = true},
    {AS_TEXT(struct hold, closed_by), .optional = true},
    {AS_TEXT(struct hold, closing_reason), .optional = true},
    {AS_FLATTENED(struct hold, authorship, authorship)},
    {0},
};
const struct shape hold_shape = {SHAPE_OF(hold)};

/* A lot may be held before it is used, but a misspelt station or version would hold nothing, silently. */
static bool check_names(struct transaction *tx, struct hold_scope *scope)
{
    static const struct statement select_station = {
        .name = "hold_station",
        .sql = "(SELECT id FROM station WHERE upper(id) = upper($1)) UNION ALL (SELECT name FROM actor WHERE name = $1)"
               " UNION ALL (SELECT station FROM edid_attempt WHERE station = $1) LIMIT 1",
    };
    static const struct statement select_image = {"hold_image",
                                                  "SELECT id FROM edid_image WHERE model = $1 AND version = $2"};
    const char *station = NULL;
    int64_t image = 0;

    if ((scope->station && !db_text(tx, &select_station, PARAMS(param_text(scope->station)), &station)) ||
        (scope->edid_version != NO_INTEGER &&
         !db_integer(tx, &select_image, PARAMS(param_text(scope->model), param_integer(scope->edid_version)), &image)))
        return false;
    if (scope->station && !station)
        return problem_field(tx->problem, "station", "is %s; expected an id of /v1/stations",
                             text_quote(scope->station).text);
    scope->station = station;
    return image != NO_INTEGER || problem_field(tx->problem, "edid_version", "is %" PRId64 "; %s has no such version",
                                                scope->edid_version, scope->model);
}

bool hold_scope_settle(struct transaction *tx, struct hold_scope *scope)
{
    text_list serials = {0};
    panel_list panels = {0};

    if (!catalog_resolve_filter(tx, &scope->model) || !check_names(tx, scope) ||
        !panel_find_all(tx, scope->serials, &panels))
        return false;
    for (size_t i = 0; i < panels.count; i++) {
        if (panels.items[i].id == NO_INTEGER) {
            problem_field(tx->problem, "", "is %s; expected a registered panel",
                          text_quote(scope->serials.items[i]).text);
            return problem_within_list(tx->problem, "serials", i);
        }
        *LIST_ADD(tx->arena, serials) = panels.items[i].serial;
    }
    scope->serials = serials;
    scope->control_code = scope->control_code ? text_upper(tx->arena, scope->control_code) : NULL;
    scope->lot = scope->lot ? scan_normalise(tx->arena, scope->lot) : NULL;
    return true;
}

void holds_freeze(struct transaction *tx)
{
    db_lock_shared(tx, "holds");
}

bool hold_insert(struct transaction *tx, const struct hold_scope *scope, const char *reason, int64_t *id)
{
    static const struct statement insert = {
        .name = "hold_insert",
        .sql =
            "INSERT INTO hold (model, control_code, component, lot, edid_version, station, starts_at, ends_at, serials,"
            " state, reason, actor_id) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, 'proposed', $10, $11) RETURNING id",
    };

    return db_integer(tx, &insert,
                      PARAMS(HOLD_SCOPE_PARAMS(tx->arena, scope), param_text(reason), param_integer(tx->actor_id)), id);
}

void hold_set_state(struct transaction *tx, int64_t id, enum hold_state state, const char *reason)
{
    static const struct statement place = {
        "hold_place", "UPDATE hold SET state = 'active', placed_at = now(), placed_by = $2 WHERE id = $1"};
    static const struct statement close = {
        "hold_close",
        "UPDATE hold SET state = $3, closed_at = now(), closed_by = $2, closing_reason = $4 WHERE id = $1"};

    if (state == HOLD_ACTIVE) {
        db_lock(tx, "holds");
        db_defer(tx, &place, PARAMS(param_integer(id), param_integer(tx->actor_id)));
    } else {
        db_defer(tx, &close,
                 PARAMS(param_integer(id), param_integer(tx->actor_id), param_choice(hold_state_names, state),
                        param_text(reason)));
    }
}

void hold_propose(struct transaction *tx, int64_t run, const char *model, const char *control_code, const char *reason)
{
    static const struct statement insert = {
        .name = "hold_propose",
        .sql =
            "INSERT INTO hold (state, run, model, control_code, reason, actor_id) SELECT 'proposed', $1, $2, $3, $4, $5"
            " WHERE NOT EXISTS (SELECT FROM hold WHERE run = $1 AND model = $2 AND control_code = $3)"
            " ON CONFLICT DO NOTHING",
    };

    db_defer(tx, &insert,
             PARAMS(param_integer(run), param_text(model), param_text(control_code), param_text(reason),
                    param_integer(tx->actor_id)));
}

bool hold_load(struct transaction *tx, int64_t id, struct hold *hold)
{
    static const struct statement select = {"hold_load", "SELECT" COLUMNS "FROM hold h WHERE id = $1"};
    bool found;

    return db_row(tx, &select, PARAMS(param_integer(id)), &hold_shape, hold, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no hold %" PRId64, id));
}

bool hold_list_page(struct transaction *tx, enum hold_state state, struct page page, hold_list *holds)
{
    static const struct statement select = {
        "hold_list", "SELECT" COLUMNS "FROM hold h WHERE state = coalesce($1, state) AND" PAGE_SQL("id", "$2", "$3")};

    return db_rows(tx, &select, PARAMS(param_choice(hold_state_names, state), PAGE_PARAMS(page)), &hold_shape, holds);
}

#define HOLDS_ON_PANEL " FROM hold h, panel p WHERE h.state = 'active' AND p.id = $1 AND" HOLD_CATCHES

bool holds_on(struct transaction *tx, int64_t panel_id, hold_list *holds)
{
    static const struct statement select = {"holds_on_panel", "SELECT" COLUMNS HOLDS_ON_PANEL "ORDER BY h.id"};

    return db_rows(tx, &select, PARAMS(param_integer(panel_id)), &hold_shape, holds);
}

bool hold_check_free(struct transaction *tx, const struct panel *panel)
{
    static const struct statement assume_none = {"holds_assume_none", "SELECT fail_assumption()" HOLDS_ON_PANEL};
    hold_list holds = {0};

    if (tx->is_hasty) {
        db_defer(tx, &assume_none, PARAMS(param_integer(panel->id)));
        return true;
    }
    return holds_on(tx, panel->id, &holds) &&
           (!holds.count || problem_set(tx->problem, PROBLEM_CONFLICT, "%s is on hold %" PRId64 ": %s", panel->serial,
                                        holds.items[0].id, holds.items[0].reason));
}
