#include "line/genealogy.h"

#include "access/audit.h"
#include "common/scan.h"
#include "common/shape_read.h"
#include "common/shape_write.h"
#include "common/span.h"
#include "line/history.h"
#include "line/routes.h"

#define SELECT_PARTS(components)                                                                                       \
    "SELECT c.id, p.serial AS panel, model, control_code, stage, kind, lot, c.serial, at, "                            \
    "removed_at," AUTHORSHIP_COLUMNS("c") "FROM " components " c JOIN panel p ON p.id = panel_id "

static const struct field fitted_part_fields[] = {
    {AS_INTEGER(struct fitted_part, id)},
    {AS_TEXT(struct fitted_part, panel), .doc = "Its serial."},
    {AS_TEXT(struct fitted_part, model)},
    {AS_TEXT(struct fitted_part, control_code)},
    {AS_CHOICE(struct fitted_part, stage, stage_names)},
    {AS_FLATTENED(struct fitted_part, part, part)},
    {AS_TIME(struct fitted_part, at), .doc = "When it was fitted."},
    {AS_TIME(struct fitted_part, removed_at), .optional = true},
    {AS_FLATTENED(struct fitted_part, authorship, authorship)},
    {0},
};
const struct shape fitted_part_shape = {SHAPE_OF(fitted_part)};

bool genealogy_parts(struct transaction *tx, int64_t panel_id, fitted_part_list *parts)
{
    static const struct statement select = {"panel_parts",
                                            SELECT_PARTS("component") "WHERE panel_id = $1 ORDER BY c.id"};

    return db_rows(tx, &select, PARAMS(param_integer(panel_id)), &fitted_part_shape, parts);
}

bool genealogy_aliases(struct transaction *tx, int64_t panel_id, text_list *aliases)
{
    static const struct statement select = {
        "panel_aliases", "SELECT to_json(ARRAY (SELECT alias FROM alias WHERE panel_id = $1 ORDER BY alias))"};
    const char *json;

    return db_text(tx, &select, PARAMS(param_integer(panel_id)), &json) &&
           field_parse_stored(tx->arena, &(struct field){.name = "aliases", .type = FIELD_TEXT, .is_list = true}, json,
                              aliases, tx->problem);
}

static const char *normalised(struct arena *arena, const char *scan)
{
    return scan ? scan_normalise(arena, scan) : NULL;
}

static bool is_same(const struct part *a, const struct part *b)
{
    return text_equal(a->kind, b->kind) && text_equal(a->lot, b->lot) && text_equal(a->serial, b->serial);
}

/* Parts of the given kinds that are not given again have been taken out. */
static void remove_replaced(struct transaction *tx, fitted_part_list fitted, part_list given, timestamp at)
{
    static const struct statement update = {"part_remove", "UPDATE component SET removed_at = $2 WHERE id = $1"};

    LIST_EACH (old, fitted) {
        bool is_replaced = false;
        bool is_kept = false;
        LIST_EACH (part, given) {
            is_replaced |= text_equal(part->kind, old->part.kind);
            is_kept |= is_same(part, &old->part);
        }
        if (old->removed_at == NO_TIME && is_replaced && !is_kept && old->at <= at)
            db_defer(tx, &update, PARAMS(param_integer(old->id), param_time(at)));
    }
}

/* One whose record arrives after that of its successor goes in as removed. */
static bool fit(struct transaction *tx, const struct panel *panel, fitted_part_list *fitted, struct part part,
                timestamp at)
{
    static const struct statement select = {
        .name = "part_elsewhere",
        .sql = "SELECT p.serial FROM component c JOIN panel p ON p.id = panel_id"
               " WHERE kind = $1 AND c.serial = $2 AND removed_at IS NULL AND stage <> 'scrapped'",
    };
    static const struct statement select_panel = {"part_is_panel",
                                                  "SELECT serial FROM panel WHERE id = " PANEL_OF_SCAN("$1", "$2")};
    static const struct statement salvage = {
        "part_salvage", "UPDATE component SET removed_at = $3 WHERE kind = $1 AND serial = $2 AND removed_at IS NULL"};
    static const struct statement insert = {"part_insert", "INSERT INTO component (kind, serial, at, lot, panel_id, "
                                                           "removed_at, actor_id) VALUES ($1, $2, $3, $4, $5, $6, $7)"};
    timestamp removed_at = FOREVER;
    const char *owner = NULL;

    LIST_EACH (old, *fitted) {
        if (old->removed_at == NO_TIME && is_same(&old->part, &part))
            return true;
        if (text_equal(old->part.kind, part.kind) && old->at > at)
            removed_at = timestamp_earlier(removed_at, old->at);
    }
    if (part.serial && removed_at == FOREVER) {
        if (!db_text(tx, &select_panel,
                     PARAMS(param_text(part.serial), param_text(serial_ppid_unit(tx->arena, part.serial))), &owner))
            return false;
        if (owner)
            return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is a panel; expected the serial of the %s", owner,
                               part.kind);
        if (!db_text(tx, &select, PARAMS(param_text(part.kind), param_text(part.serial)), &owner))
            return false;
        if (owner)
            return problem_set(tx->problem, PROBLEM_CONFLICT, "the %s %s is on record in %s", part.kind,
                               text_quote(part.serial).text, owner);
        db_defer(tx, &salvage, PARAMS(param_text(part.kind), param_text(part.serial), param_time(at)));
    }
    db_defer(tx, &insert,
             PARAMS(param_text(part.kind), param_text(part.serial), param_time(at), param_text(part.lot),
                    param_integer(panel->id), param_time(removed_at == FOREVER ? NO_TIME : removed_at),
                    param_integer(tx->actor_id)));
    *LIST_ADD(tx->arena, *fitted) = (struct fitted_part){.part = part, .at = at, .removed_at = NO_TIME};
    history_append(tx, panel->id,
                   &(struct history_entry){"component", at,
                                           arena_format(tx->arena, "Fitted %s%s%s%s%s", part.kind,
                                                        part.serial ? " " : "", part.serial ? part.serial : "",
                                                        part.lot ? " of lot " : "", part.lot ? part.lot : ""),
                                           shape_json(tx->arena, &part_shape, &part)});
    return true;
}

static bool add_alias(struct transaction *tx, const struct panel *panel, const char *scan, timestamp at)
{
    static const struct statement insert = {"alias_insert",
                                            "INSERT INTO alias (alias, panel_id, actor_id) VALUES ($1, $2, $3)"};
    const char *alias = scan_normalise(tx->arena, scan);
    struct panel named;

    if (panel_find(tx, alias, &named))
        return named.id == panel->id || problem_set(tx->problem, PROBLEM_DUPLICATE, "the barcode %s names %s already",
                                                    text_quote(alias).text, named.serial);
    if (tx->problem->kind != PROBLEM_NOT_FOUND)
        return false;
    db_defer(tx, &insert, PARAMS(param_text(alias), param_integer(panel->id), param_integer(tx->actor_id)));
    history_append(tx, panel->id,
                   &(struct history_entry){"alias", at, arena_format(tx->arena, "Also known as %s", alias), "{}"});
    return true;
}

bool genealogy_record(struct transaction *tx, const struct panel *panel, const struct build_report *report)
{
    fitted_part_list fitted = {0};
    part_list given = {0};

    LIST_EACH (part, report->components)
        *LIST_ADD(tx->arena, given) =
            (struct part){part->kind, normalised(tx->arena, part->lot), normalised(tx->arena, part->serial)};
    if (given.count && !genealogy_parts(tx, panel->id, &fitted))
        return false;
    remove_replaced(tx, fitted, given, report->at);
    LIST_EACH (part, given)
        if (!fit(tx, panel, &fitted, *part, report->at))
            return false;
    LIST_EACH (alias, report->aliases)
        if (!add_alias(tx, panel, *alias, report->at))
            return false;
    return true;
}

struct build {
    const char *serial;
    fitted_part_list parts;
    text_list aliases;
};

static const struct field build_fields[] = {
    {AS_TEXT(struct build, serial)},
    {AS_LIST(struct build, parts, fitted_part)},
    {AS_TEXTS(struct build, aliases)},
    {0},
};
static const struct shape build_shape = {SHAPE_OF(build)};

static bool reply_build(struct request *request, const struct panel *panel)
{
    struct build build = {panel->serial};

    return genealogy_parts(request->tx, panel->id, &build.parts) &&
           genealogy_aliases(request->tx, panel->id, &build.aliases) && reply_with(request, &build);
}

static bool record_build(struct request *request)
{
    struct build_report report = *(const struct build_report *)request->body;
    struct panel panel;

    if (!report.components.count && !report.aliases.count)
        return problem_field(request->problem, "components", "is missing; expected some, or aliases");
    return history_settle_time(&report.at, "at", request->problem) &&
           panel_find_locked(request->tx, report.serial, &panel) && genealogy_record(request->tx, &panel, &report) &&
           reply_build(request, &panel);
}

static bool remove_alias(struct request *request)
{
    static const struct statement delete = {"alias_delete", "DELETE FROM alias WHERE alias = $1 RETURNING alias"};
    const struct justification *given = request->body;
    const char *alias = scan_normalise(request->arena, request_path(request, "alias"));
    struct panel panel;

    if (!panel_find_locked(request->tx, alias, &panel) ||
        !db_text(request->tx, &delete, PARAMS(param_text(alias)), &alias))
        return false;
    if (!alias)
        return problem_set(request->problem, PROBLEM_NOT_FOUND, "that is the serial of %s, and no alias", panel.serial);
    const char *summary = arena_format(request->arena, "No longer known as %s: %s", alias, given->reason);
    history_append(request->tx, panel.id, &(struct history_entry){"alias_removed", timestamp_now(), summary, "{}"});
    audit_record(request->tx, "alias_removed", panel.serial, summary);
    return reply_build(request, &panel);
}

struct part_filter {
    const char *panel, *kind, *lot, *serial;
    struct page page;
};

static const struct field part_filter_fields[] = {
    {AS_TEXT(struct part_filter, panel), .optional = true, .doc = "Only what went into this panel."},
    {AS_TEXT(struct part_filter, kind), .optional = true, .doc = "Only this kind."},
    {AS_TEXT(struct part_filter, lot), .optional = true, .doc = "Only this lot."},
    {AS_TEXT(struct part_filter, serial), .optional = true, .doc = "Only the component with this serial."},
    {AS_FLATTENED(struct part_filter, page, page)},
    {0},
};
static const struct shape part_filter_shape = {SHAPE_OF(part_filter)};

static bool list_parts(struct request *request)
{
    static const struct statement select = {
        .name = "part_list",
        .sql = SELECT_PARTS("(SELECT * FROM component WHERE ($1::bigint IS NULL OR panel_id = $1)"
                            " AND ($2::text IS NULL OR kind = $2) AND ($3::text IS NULL OR lot = $3)"
                            " AND ($4::text IS NULL OR serial = $4) AND" BLOCK_PAGE_SQL("id", "$5", "$6") ")")
            PAGE_ORDER("c.id", "$6"),
        .plan_each_time = true,
    };
    const struct part_filter *filter = request->query;
    struct panel panel = {.id = NO_INTEGER};
    fitted_part_list parts = {0};

    return (!filter->panel || panel_find(request->tx, filter->panel, &panel)) &&
           db_rows(request->tx, &select,
                   PARAMS(param_integer(panel.id), param_text(filter->kind),
                          param_text(normalised(request->arena, filter->lot)),
                          param_text(normalised(request->arena, filter->serial)), PAGE_PARAMS(filter->page)),
                   &fitted_part_shape, &parts) &&
           reply_page(request, &parts, filter->page.limit);
}

static const struct route routes[] = {
    {"POST", "/v1/components", ROLE_STATION, record_build, "recordComponents",
     "Record a panel's components and aliases", .body = &build_report_shape, .reply = &build_shape, .creates = true,
     .record = RECORD_ON_PANEL},
    {"GET", "/v1/components", ROLE_VIEWER, list_parts, "listComponents",
     "Find where a lot went, or what went into a panel", .query = &part_filter_shape, .reply = &fitted_part_shape,
     .paged_by = "id"},
    {"POST", "/v1/aliases/{alias}/removal", ROLE_ENGINEER, remove_alias, "removeAlias", "Take back a wrong alias",
     .body = &justification_shape, .reply = &build_shape},
    {0},
};
const struct route_group genealogy_routes = {"Line", routes};
