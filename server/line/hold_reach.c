/* Counting and listing what a hold catches, or would. */
#include "line/hold.h"

#include "line/hold_sql.h"

/* `lot`, `station`, `from` and `until` are each their parameter, or NULL to leave that condition out. */
#define GIVEN_SCOPE(lot, station, from, until)                                                                         \
    "(SELECT $1::text AS model, $2::text AS control_code, $3::text AS component, " lot "::text AS lot,"                \
    " $5::bigint AS edid_version, " station "::text AS station, " from "::timestamptz AS starts_at, " until            \
    "::timestamptz AS ends_at,"                                                                                        \
    " $9::text[] AS serials, $10::bigint AS id) h"
#define WHOLE_SCOPE GIVEN_SCOPE("$4", "$6", "$7", "$8")

static const struct field hold_reach_fields[] = {
    {AS_INTEGER(struct hold_reach, panels), .doc = "That it catches now."},
    {AS_INTEGER(struct hold_reach, in_work), .doc = "From registration until they are packed."},
    {AS_INTEGER(struct hold_reach, packed)},
    {AS_INTEGER(struct hold_reach, shipped)},
    {AS_INTEGER(struct hold_reach, scrapped)},
    {0},
};
const struct shape hold_reach_shape = {SHAPE_OF(hold_reach)};

/* The panels that a scope catches, with `key` for their id. Left to itself, the planner would ask each panel there is,
 * so the search starts from those of the lot, or else of the time. */
#define CAUGHT_AMONG(panels, rest_of_scope)                                                                            \
    " FROM (SELECT DISTINCT panel_id AS key FROM" panels                                                               \
    "k) k, LATERAL (SELECT * FROM panel WHERE id = key OFFSET 0) p, " rest_of_scope " WHERE" HOLD_CATCHES
#define CAUGHT_BY_LOT CAUGHT_AMONG(PANELS_OF_HOLD_LOT(", " WHOLE_SCOPE), GIVEN_SCOPE("NULL", "$6", "$7", "$8"))
#define CAUGHT_BY_TIME CAUGHT_AMONG(PANELS_OF_HOLD_TIME(", " WHOLE_SCOPE), GIVEN_SCOPE("$4", "NULL", "NULL", "NULL"))
#define CAUGHT_OF_ALL " FROM panel p, " WHOLE_SCOPE " WHERE" HOLD_CATCHES

enum search { BY_LOT, BY_TIME, OF_ALL };

static enum search search_for(const struct hold_scope *scope)
{
    if (scope->serials.count)
        return OF_ALL;
    return scope->lot ? BY_LOT : scope->station || scope->from != NO_TIME || scope->until != NO_TIME ? BY_TIME : OF_ALL;
}

#define REACH                                                                                                          \
    "SELECT count(*) AS panels, count(*) FILTER (WHERE stage NOT IN ('packed', 'shipped', 'scrapped')) AS in_work,"    \
    " count(*) FILTER (WHERE stage = 'packed') AS packed, count(*) FILTER (WHERE stage = 'shipped') AS shipped,"       \
    " count(*) FILTER (WHERE stage = 'scrapped') AS scrapped"

bool hold_count(struct transaction *tx, const struct hold_scope *scope, int64_t id, struct hold_reach *reach)
{
    static const struct statement selects[] = {
        [BY_LOT] = {"hold_count_by_lot", REACH CAUGHT_BY_LOT, .plan_each_time = true},
        [BY_TIME] = {"hold_count_by_time", REACH CAUGHT_BY_TIME, .plan_each_time = true},
        [OF_ALL] = {"hold_count", REACH CAUGHT_OF_ALL, .plan_each_time = true},
    };

    return db_row(tx, &selects[search_for(scope)], PARAMS(HOLD_SCOPE_PARAMS(tx->arena, scope), param_integer(id)),
                  &hold_reach_shape, reach, NULL);
}

#define HELD_PAGE(caught, page)                                                                                        \
    "SELECT" PANEL_COLUMNS "FROM (SELECT p.*" caught "AND" page ") panel" PAGE_ORDER("id", "$12")

bool hold_list_panels(struct transaction *tx, const struct hold_scope *scope, int64_t id, struct page page,
                      panel_list *panels)
{
    static const struct statement selects[] = {
        [BY_LOT] = {"hold_panels_by_lot", HELD_PAGE(CAUGHT_BY_LOT, PAGE_SQL("key", "$11", "$12")),
                    .plan_each_time = true},
        [BY_TIME] = {"hold_panels_by_time", HELD_PAGE(CAUGHT_BY_TIME, PAGE_SQL("key", "$11", "$12")),
                     .plan_each_time = true},
        [OF_ALL] = {"hold_panels", HELD_PAGE(CAUGHT_OF_ALL, BLOCK_PAGE_SQL("p.id", "$11", "$12")),
                    .plan_each_time = true},
    };

    return db_rows(tx, &selects[search_for(scope)],
                   PARAMS(HOLD_SCOPE_PARAMS(tx->arena, scope), param_integer(id), PAGE_PARAMS(page)), &panel_shape,
                   panels);
}
