#include "line/routes.h"

#include "line/genealogy.h"
#include "line/history.h"
#include "line/passage.h"

#include <stdlib.h>
#include <string.h>

static bool check_registration(const void *value, struct problem *problem)
{
    const char *week = ((const struct registration *)value)->week;

    if (!week)
        return true;
    bool is_laid_out =
        strlen(week) == 5 && strspn(week, DIGITS) == 2 && week[2] == '/' && strspn(week + 3, DIGITS) == 2;
    long number = is_laid_out ? strtol(week + 3, NULL, 10) : 0;
    return (number >= 1 && number <= 53) ||
           problem_field(problem, "week", "is %s; expected yy/ww with a week from 01 to 53", text_quote(week).text);
}

static const struct field registration_fields[] = {
    {AS_TEXT(struct registration, serial), .doc = "The shipping label's barcode, as scanned."},
    {AS_TEXT(struct registration, model)},
    {AS_TEXT(struct registration, control_code)},
    {AS_TEXT(struct registration, week), .optional = true, .doc = "The week of manufacture on the label, as yy/ww."},
    {AS_TEXT(struct registration, note), .optional = true, .max = 2000},
    {AS_TIME(struct registration, at), .optional = true, .doc = "When it was scanned; now by default."},
    {0},
};
static const struct shape registration_shape = {SHAPE_OF(registration), .check = check_registration};

static const struct field panel_correction_fields[] = {
    {AS_TEXT(struct panel_correction, model), .optional = true},
    {AS_TEXT(struct panel_correction, control_code), .optional = true},
    {AS_TEXT(struct panel_correction, reason), .max = 2000},
    {0},
};
static const struct shape panel_correction_shape = {SHAPE_OF(panel_correction)};

static const struct field panel_filter_fields[] = {
    {AS_TEXT(struct panel_filter, model), .optional = true, .doc = "Only this model."},
    {AS_TEXT(struct panel_filter, control_code), .optional = true, .doc = "Only this control code."},
    {AS_CHOICE(struct panel_filter, state, panel_state_names), .optional = true, .doc = "Only this state."},
    {AS_CHOICE(struct panel_filter, stage, stage_names), .optional = true, .doc = "Only this stage."},
    {AS_TEXT(struct panel_filter, due_step), .optional = true, .doc = "Only those for which this step is due."},
    {AS_INTEGER(struct panel_filter, edid_version), .optional = true, .doc = "Only those that hold this version now."},
    {AS_FLATTENED(struct panel_filter, page, page)},
    {0},
};
static const struct shape panel_filter_shape = {SHAPE_OF(panel_filter)};

struct panel_with_history {
    struct panel panel;
    text_list aliases, cannot_ship_because;
    fitted_part_list parts;
    history history;
};

static const struct field panel_with_history_fields[] = {
    {AS_FLATTENED(struct panel_with_history, panel, panel)},
    {AS_TEXTS(struct panel_with_history, aliases)},
    {AS_TEXTS(struct panel_with_history, cannot_ship_because), .doc = "Such as a step that is due, or a hold."},
    {AS_LIST(struct panel_with_history, parts, fitted_part), .doc = "The lots and serials that went into it."},
    {AS_LIST(struct panel_with_history, history, history_entry), .doc = "In the order in which it was recorded."},
    {0},
};
static const struct shape panel_with_history_shape = {SHAPE_OF(panel_with_history)};

static bool register_panel(struct request *request)
{
    struct panel panel;

    if (!panel_register(request->tx, request->body, &panel))
        return false;
    request->location = arena_format(request->arena, "/v1/panels/%s", panel.serial);
    return reply_with(request, &panel);
}

static bool list_panels(struct request *request)
{
    const struct panel_filter *filter = request->query;
    panel_list panels = {0};

    return panel_list_page(request->tx, *filter, &panels) && panel_describe(request->tx, panels.items, panels.count) &&
           reply_page(request, &panels, filter->page.limit);
}

static bool show_panel(struct request *request)
{
    struct panel_with_history shown = {0};
    struct passage passage;

    return panel_find(request->tx, request_path(request, "serial"), &shown.panel) &&
           panel_describe(request->tx, &shown.panel, 1) && passage_open(request->tx, &shown.panel, &passage) &&
           passage_obstacles(&passage, &shown.cannot_ship_because) &&
           genealogy_aliases(request->tx, shown.panel.id, &shown.aliases) &&
           genealogy_parts(request->tx, shown.panel.id, &shown.parts) &&
           history_of_panel(request->tx, shown.panel.id, &shown.history) && reply_with(request, &shown);
}

static bool correct_panel(struct request *request)
{
    struct panel panel;

    return panel_correct(request->tx, request_path(request, "serial"), request->body, &panel) &&
           reply_with(request, &panel);
}

static const struct route routes[] = {
    {"POST", "/v1/panels", ROLE_STATION, register_panel, "registerPanel", "Register a panel",
     .body = &registration_shape, .record = RECORD_PLAIN, .shares_commit = true, .reply = &panel_shape,
     .creates = true},
    {"GET", "/v1/panels", ROLE_VIEWER, list_panels, "listPanels", "List panels in the order of their registration",
     .query = &panel_filter_shape, .reply = &panel_shape, .paged_by = "id"},
    {"GET", "/v1/panels/{serial}", ROLE_VIEWER, show_panel, "showPanel", "Show a panel with its whole history",
     .reply = &panel_with_history_shape},
    {"POST", "/v1/panels/{serial}/corrections", ROLE_ENGINEER, correct_panel, "correctPanel",
     "Correct a panel's model or control code", .body = &panel_correction_shape, .reply = &panel_shape,
     .creates = true},
    {0},
};
const struct route_group panel_routes = {"Panels", routes};
