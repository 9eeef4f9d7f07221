#include "shipping/package.h"

#include "common/scan.h"
#include "shipping/counter.h"
#include "shipping/terms.h"

#include <inttypes.h>
#include <string.h>

enum { SSCC_DIGITS = 18 };

#define PANELS_OF(id)                                                                                                  \
    " FROM panel WHERE carton_id = ANY (ARRAY (SELECT id FROM package c WHERE c.pallet_id = " id ") || " id ") "
#define CODES_INSIDE "(SELECT control_code, count(*)" PANELS_OF("k.id") "GROUP BY 1) code"
#define SELECT_PACKAGES                                                                                                \
    "SELECT k.id, k.sscc, k.kind, k.model, k.capacity, k.count, k.state, k.filled_by, k.closed_at, k.pallet_id,"       \
    " pallet.sscc AS pallet, s.id AS shipment, customer, inside.* FROM package k"                                      \
    " LEFT JOIN package pallet ON pallet.id = k.pallet_id"                                                             \
    " LEFT JOIN shipment s ON s.id = coalesce(k.shipment, pallet.shipment),"                                           \
    " LATERAL (SELECT coalesce(sum(code.count), 0)::bigint AS panels,"                                                 \
    "  json_agg(control_code ORDER BY control_code) AS control_codes FROM " CODES_INSIDE ") inside "

const char *const package_kind_names[] = {"carton", "pallet", NULL};
const char *const package_state_names[] = {"open", "closed", "shipped", NULL};

static const struct field package_fields[] = {
    {AS_INTEGER(struct package, id)},
    {AS_TEXT(struct package, sscc)},
    {AS_CHOICE(struct package, kind, package_kind_names)},
    {AS_TEXT(struct package, model)},
    {AS_TEXTS(struct package, control_codes)},
    {AS_INTEGER(struct package, capacity),
     .doc = "Of a carton in panels, and of a pallet in cartons; so is the count."},
    {AS_INTEGER(struct package, count)},
    {AS_INTEGER(struct package, panels)},
    {AS_CHOICE(struct package, state, package_state_names)},
    {AS_TEXT(struct package, filled_by), .optional = true, .doc = "The station whose next scan goes into it."},
    {AS_TIME(struct package, closed_at), .optional = true},
    {AS_INTEGER(struct package, pallet_id), .hidden = true},
    {AS_TEXT(struct package, pallet), .optional = true},
    {AS_TEXT(struct package, shipment), .optional = true},
    {AS_TEXT(struct package, customer), .optional = true},
    {0},
};
const struct shape package_shape = {SHAPE_OF(package)};

const char *sscc_in_scan(struct arena *arena, const char *scan)
{
    const char *digits = scan_normalise(arena, scan);

    digits += text_starts_with(digits, "(00)")                                      ? strlen("(00)")
              : strlen(digits) == SSCC_DIGITS + 2 && text_starts_with(digits, "00") ? 2
                                                                                    : 0;
    return strlen(digits) == SSCC_DIGITS && text_has_only(digits, DIGITS) ? digits : NULL;
}

static bool check_sscc(const char *scan, const char *sscc, struct problem *problem)
{
    if (!sscc)
        return problem_set(problem, PROBLEM_NOT_FOUND, "%s is no SSCC; expected the 18 digits of a carton or pallet",
                           text_quote(scan).text);
    char digit = gs1_check_digit(sscc, SSCC_DIGITS - 1);
    return digit == sscc[SSCC_DIGITS - 1] ||
           problem_set(problem, PROBLEM_NOT_FOUND, "the SSCC %s has a wrong check digit; expected %c", sscc, digit);
}

bool package_find(struct transaction *tx, const char *scan, struct package *package)
{
    static const struct statement select = {"package_find", SELECT_PACKAGES "WHERE k.sscc = $1"};
    const char *sscc = sscc_in_scan(tx->arena, scan);
    bool found;

    return check_sscc(scan, sscc, tx->problem) &&
           db_row(tx, &select, PARAMS(param_text(sscc)), &package_shape, package, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "no carton or pallet has the SSCC %s", sscc));
}

bool package_find_locked(struct transaction *tx, const char *scan, struct package *package)
{
    static const struct statement lock = {"package_lock", "SELECT FROM package WHERE sscc = $1 FOR NO KEY UPDATE"};

    db_defer(tx, &lock, PARAMS(param_text(sscc_in_scan(tx->arena, scan))));
    return package_find(tx, scan, package);
}

bool package_in_hand(struct transaction *tx, const char *station, enum package_kind kind, const char **sscc)
{
    static const struct statement select = {
        "package_in_hand", "SELECT sscc FROM package WHERE filled_by = $1 AND kind = $2 ORDER BY id DESC LIMIT 1"};

    db_lock(tx, arena_format(tx->arena, "packing %s", station));
    return db_text(tx, &select, PARAMS(param_text(station), param_choice(package_kind_names, kind)), sscc);
}

static bool new_sscc(struct transaction *tx, const char **sscc)
{
    struct site_terms site;
    int64_t number;

    if (!site_terms_load(tx, &site))
        return false;
    if (!site.gs1_company_prefix)
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "an SSCC needs the gs1_company_prefix, which an engineer sets with PUT /v1/shipping");
    const char *start = arena_format(tx->arena, "%" PRId64 "%s", site.sscc_extension_digit, site.gs1_company_prefix);
    if (!counter_next(tx, arena_format(tx->arena, "SSCC %s", start), 1, &number))
        return false;
    const char *digits = arena_format(tx->arena, "%s%0*" PRId64, start, SSCC_DIGITS - 1 - (int)strlen(start), number);
    *sscc = arena_format(tx->arena, "%s%c", digits, gs1_check_digit(digits, strlen(digits)));
    return strlen(*sscc) == SSCC_DIGITS ||
           problem_set(tx->problem, PROBLEM_CONFLICT,
                       "the SSCCs that start with %s have run out; an engineer sets another sscc_extension_digit",
                       start);
}

bool package_open(struct transaction *tx, struct package *package)
{
    static const struct statement insert = {"package_insert",
                                            "INSERT INTO package (sscc, kind, model, capacity, filled_by)"
                                            " VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING RETURNING sscc"};
    const char *sscc = NULL;

    while (!sscc) /* a prefix that was corrected may overlap the one before */
        if (!new_sscc(tx, &sscc) || !db_text(tx, &insert,
                                             PARAMS(param_text(sscc), param_choice(package_kind_names, package->kind),
                                                    param_text(package->model), param_integer(package->capacity),
                                                    param_text(package->filled_by)),
                                             &sscc))
            return false;
    return package_find(tx, sscc, package);
}

void package_store(struct transaction *tx, const struct package *package)
{
    static const struct statement update = {"package_update",
                                            "UPDATE package SET count = $2, state = $3, filled_by = $4, closed_at = $5,"
                                            " pallet_id = $6, shipment = $7 WHERE id = $1"};

    db_defer(tx, &update,
             PARAMS(param_integer(package->id), param_integer(package->count),
                    param_choice(package_state_names, package->state), param_text(package->filled_by),
                    param_time(package->closed_at), param_integer(package->pallet_id),
                    param_text(package->pallet_id == NO_INTEGER ? package->shipment : NULL)));
}

bool package_list_page(struct transaction *tx, struct package_filter filter, package_list *packages)
{
    static const struct statement select = {
        .name = "package_list",
        .sql =
            SELECT_PACKAGES "WHERE ($1::text IS NULL OR k.kind = $1) AND ($2::text IS NULL OR k.state = $2)"
                            " AND ($3::text IS NULL OR k.model = $3) AND ($4::text IS NULL OR k.shipment = upper($4))"
                            " AND" PAGE_SQL("k.id", "$5", "$6"),
        .plan_each_time = true,
    };

    return catalog_resolve_filter(tx, &filter.model) &&
           db_rows(tx, &select,
                   PARAMS(param_choice(package_kind_names, filter.kind),
                          param_choice(package_state_names, filter.state), param_text(filter.model),
                          param_text(filter.shipment), PAGE_PARAMS(filter.page)),
                   &package_shape, packages);
}

bool package_contents(struct transaction *tx, const struct package *package, text_list *contents)
{
    static const struct statement select = {"package_contents",
                                            "SELECT to_json(ARRAY (SELECT serial FROM panel WHERE carton_id = $1 UNION "
                                            "ALL SELECT sscc FROM package WHERE pallet_id = $1 ORDER BY 1))"};
    const char *json;

    return db_text(tx, &select, PARAMS(param_integer(package->id)), &json) &&
           field_parse_stored(tx->arena, &(struct field){.name = "contents", .type = FIELD_TEXT, .is_list = true}, json,
                              contents, tx->problem);
}

bool carton_of(struct transaction *tx, const struct panel *panel, const char **sscc)
{
    static const struct statement select = {
        "carton_of", "SELECT sscc FROM panel JOIN package ON package.id = carton_id WHERE panel.id = $1"};

    return db_text(tx, &select, PARAMS(param_integer(panel->id)), sscc);
}

void carton_store(struct transaction *tx, const struct panel *panel, const struct package *carton)
{
    static const struct statement update = {"carton_store", "UPDATE panel SET carton_id = $2 WHERE id = $1"};

    db_defer(tx, &update, PARAMS(param_integer(panel->id), param_integer(carton ? carton->id : NO_INTEGER)));
}

bool package_lock_panels(struct transaction *tx, const struct package *package, panel_list *panels)
{
    static const struct statement lock = {"package_lock_panels",
                                          "SELECT" PANELS_OF("$1::bigint") "ORDER BY id FOR NO KEY UPDATE"};
    static const struct statement select = {"package_panels",
                                            "SELECT" PANEL_COLUMNS PANELS_OF("$1::bigint") "ORDER BY id"};

    db_defer(tx, &lock, PARAMS(param_integer(package->id)));
    return db_rows(tx, &select, PARAMS(param_integer(package->id)), &panel_shape, panels);
}

void package_history_append(struct transaction *tx, int64_t package_id, const struct history_entry *entry)
{
    static const struct statement insert = {
        "package_event_insert",
        "INSERT INTO package_event (package_id, type, at, summary, detail, actor_id) VALUES ($1, $2, $3, $4, $5, $6)"};

    db_defer(tx, &insert,
             PARAMS(param_integer(package_id), param_text(entry->type), param_time(entry->at),
                    param_text(entry->summary), param_text(entry->detail), param_integer(tx->actor_id)));
}

bool package_history(struct transaction *tx, int64_t package_id, history *entries)
{
    static const struct statement select = {"package_history",
                                            "SELECT type, at, summary, detail," AUTHORSHIP_COLUMNS(
                                                "e") "FROM package_event e WHERE package_id = $1 ORDER BY id"};

    return db_rows(tx, &select, PARAMS(param_integer(package_id)), &history_entry_shape, entries);
}
