/* Finding panels, and storing where they stand. */
#include "line/panel.h"

#include "calendar/calendar_store.h"
#include "common/scan.h"

const char *const stage_names[] = {"registered", "in_work", "repair",   "finished",
                                   "packed",     "shipped", "scrapped", NULL};
const char *const panel_state_names[] = {"registered", "in_test", "tested", "failed", NULL};

static const struct field panel_fields[] = {
    {AS_INTEGER(struct panel, id), .hidden = true},
    {AS_TEXT(struct panel, serial)},
    {AS_TEXT(struct panel, model)},
    {AS_TEXT(struct panel, control_code)},
    {AS_TEXT(struct panel, hw_revision), .optional = true, .doc = "From the control code, where the model lists it."},
    {AS_LIST(struct panel, components, component), .doc = "From the control code, where the model lists them."},
    {AS_TEXT(struct panel, week), .optional = true, .doc = "The week of manufacture as yy/ww, if it was given."},
    {AS_CHOICE(struct panel, state, panel_state_names), .doc = "In the lab."},
    {AS_CHOICE(struct panel, stage, stage_names), .doc = "On the line."},
    {AS_TEXT(struct panel, due_step), .optional = true, .doc = "Null before its first step and after its last."},
    {AS_TEXT(struct panel, route), .hidden = true},
    {AS_INTEGER(struct panel, route_revision), .optional = true},
    {AS_TIME(struct panel, moved_at), .optional = true, .doc = "When it last moved on the line."},
    {AS_BOOLEAN(struct panel, is_spent), .hidden = true},
    {AS_INTEGER(struct panel, edid_version), .optional = true, .doc = "That its latest attempt proved it to hold."},
    {AS_TIME(struct panel, registered_at)},
    {0},
};
const struct shape panel_shape = {SHAPE_OF(panel)};

bool panel_find_all(struct transaction *tx, text_list scans, panel_list *panels)
{
    static const struct statement select = {
        .name = "panel_find_all",
        .sql = "SELECT" PANEL_COLUMNS "FROM unnest($1::text[], $2::text[]) WITH ORDINALITY scan (whole, unit, place)"
               " LEFT JOIN LATERAL (SELECT * FROM panel WHERE id = " PANEL_OF_SCAN(
                   "whole", "unit") " LIMIT 1) panel ON true ORDER BY place",
    };
    struct buffer serials = {.arena = tx->arena};
    struct buffer ppid_units = {.arena = tx->arena};

    LIST_EACH (scan, scans) {
        const char *serial = scan_normalise(tx->arena, *scan);
        array_add(&serials, param_text(serial));
        array_add(&ppid_units, param_text(serial_ppid_unit(tx->arena, serial)));
    }
    return db_rows(tx, &select, PARAMS(param_array(&serials), param_array(&ppid_units)), &panel_shape, panels);
}

bool panel_find(struct transaction *tx, const char *scan, struct panel *panel)
{
    static const struct statement select = {"panel_find",
                                            "SELECT" PANEL_COLUMNS "FROM panel WHERE id = " PANEL_OF_SCAN("$1", "$2")};
    static const struct statement select_twin = {"panel_twin", "SELECT " PANEL_OF_SCAN("$1", "$2")};
    const char *serial = scan_normalise(tx->arena, scan);
    int64_t twin;
    bool found;

    if (!db_row(tx, &select, PARAMS(param_text(serial), param_text(serial_ppid_unit(tx->arena, serial))), &panel_shape,
                panel, &found))
        return false;
    if (found)
        return true;
    serial = scan_swap_y_and_z(tx->arena, serial);
    return db_integer(tx, &select_twin, PARAMS(param_text(serial), param_text(serial_ppid_unit(tx->arena, serial))),
                      &twin) &&
           problem_set(tx->problem, PROBLEM_NOT_FOUND, "no panel is registered with the serial %s%s",
                       text_quote(scan).text, twin == NO_INTEGER ? "" : KEYBOARD_HINT);
}

bool panel_find_locked(struct transaction *tx, const char *scan, struct panel *panel)
{
    static const struct statement lock = {
        "panel_lock_by_scan", "SELECT FROM panel WHERE id = " PANEL_OF_SCAN("$1", "$2") " FOR NO KEY UPDATE"};
    const char *serial = scan_normalise(tx->arena, scan);

    /* A statement of its own, so that the next sees all that whoever held the lock has stored. */
    db_defer(tx, &lock, PARAMS(param_text(serial), param_text(serial_ppid_unit(tx->arena, serial))));
    return panel_find(tx, scan, panel);
}

bool panel_list_page(struct transaction *tx, struct panel_filter filter, panel_list *panels)
{
    static const struct statement select = {
        .name = "panel_list",
        .sql =
            "SELECT" PANEL_COLUMNS "FROM panel WHERE ($1::text IS NULL OR model = $1)"
            " AND ($2::text IS NULL OR control_code = $2) AND ($3::text IS NULL OR state = $3)"
            " AND ($6::bigint IS NULL OR edid_image_id = (SELECT id FROM edid_image WHERE model = $1 AND version = $6))"
            " AND ($7::text IS NULL OR stage = $7) AND ($8::text IS NULL OR due_step = $8)"
            " AND" BLOCK_PAGE_SQL("id", "$4", "$5"),
        .plan_each_time = true,
    };

    if (filter.edid_version != NO_INTEGER && !filter.model)
        return problem_field(tx->problem, "model", "is missing; expected it beside edid_version");
    return catalog_resolve_filter(tx, &filter.model) &&
           db_rows(tx, &select,
                   PARAMS(param_text(filter.model),
                          param_text(filter.control_code ? text_upper(tx->arena, filter.control_code) : NULL),
                          param_choice(panel_state_names, filter.state), PAGE_PARAMS(filter.page),
                          param_integer(filter.edid_version), param_choice(stage_names, filter.stage),
                          param_text(filter.due_step)),
                   &panel_shape, panels);
}

void panel_lock_all(struct transaction *tx, struct param ids)
{
    /* Always in the same order, so that two writers cannot deadlock. */
    static const struct statement lock = {
        .name = "panel_lock",
        .sql = "SELECT FROM panel WHERE id = ANY ($1::bigint[]) ORDER BY id FOR NO KEY UPDATE",
    };

    db_defer(tx, &lock, PARAMS(ids));
}

void panel_store_state(struct transaction *tx, const struct panel *panel)
{
    static const struct statement update = {
        "panel_state", "UPDATE panel SET state = $2, is_spent = $3 WHERE id = $1 AND (state, is_spent) <> ($2, $3)"};

    db_defer(tx, &update,
             PARAMS(param_integer(panel->id), param_choice(panel_state_names, panel->state),
                    param_boolean(panel->is_spent)));
}

void panel_store_progress(struct transaction *tx, const struct panel *panel)
{
    static const struct statement update = {
        "panel_progress",
        "UPDATE panel SET stage = $2, route = $3, route_revision = $4, due_step = $5, moved_at = $6 WHERE id = $1"};

    db_defer(tx, &update,
             PARAMS(param_integer(panel->id), param_choice(stage_names, panel->stage), param_text(panel->route),
                    param_integer(panel->route_revision), param_text(panel->due_step), param_time(panel->moved_at)));
}

bool panel_week(struct transaction *tx, const struct panel *panel, const char **week)
{
    const struct time_zone *zone;
    struct calendar calendar;

    *week = panel->week;
    if (panel->week)
        return true;
    if (!calendar_load(tx, &calendar, &zone))
        return false;
    *week = arena_text(tx->arena, local_time_week(time_zone_to_local(zone, panel->registered_at)).text);
    return true;
}

void panel_doubt_edid(struct transaction *tx, struct panel *panel)
{
    static const struct statement update = {"panel_doubt_edid", "UPDATE panel SET edid_image_id = NULL WHERE id = $1"};

    db_defer(tx, &update, PARAMS(param_integer(panel->id)));
    panel->edid_version = NO_INTEGER;
}
