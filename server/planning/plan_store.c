#include "planning/plan_store.h"

#include "access/audit.h"
#include "common/shape_write.h"

#include <inttypes.h>

#define SELECT_HEADERS                                                                                                 \
    "SELECT id, made_for, replaces, what_if, committed_at, totals.*,"                                                  \
    " (SELECT name FROM actor WHERE actor.id = committed_by) AS committed_by,"                                         \
    " CASE WHEN what_if IS NOT NULL THEN 'what_if' WHEN id = (SELECT id FROM plan_in_force) THEN 'in_force'"           \
    "  WHEN committed_at IS NULL THEN 'proposed' ELSE 'superseded' END AS state," AUTHORSHIP_COLUMNS(                  \
        "lab_plan") "FROM lab_plan, LATERAL (SELECT count(*) AS runs, count(late_hours) AS late_runs,"                 \
                    " coalesce(sum(late_hours), 0) AS late_hours, count(*) - count(equipment) AS unplaceable_runs"     \
                    " FROM booking WHERE plan_id = lab_plan.id) totals "

static const char *const state_names[] = {"proposed", "what_if", "in_force", "superseded", NULL};

static const struct field plan_header_fields[] = {
    {AS_INTEGER(struct plan_header, id)},
    {AS_CHOICE(struct plan_header, state, state_names)},
    {AS_TIME(struct plan_header, made_for), .doc = "The moment from which it plans."},
    {AS_INTEGER(struct plan_header, replaces), .optional = true, .doc = "The plan that was in force then."},
    {AS_JSON(struct plan_header, what_if), .optional = true, .doc = "What it supposes."},
    {AS_TIME(struct plan_header, committed_at), .optional = true},
    {AS_TEXT(struct plan_header, committed_by), .optional = true},
    {AS_INTEGER(struct plan_header, runs)},
    {AS_INTEGER(struct plan_header, late_runs)},
    {AS_NUMBER(struct plan_header, late_hours)},
    {AS_INTEGER(struct plan_header, unplaceable_runs)},
    {AS_FLATTENED(struct plan_header, authorship, authorship)},
    {0},
};
const struct shape plan_header_shape = {SHAPE_OF(plan_header)};

bool plan_insert(struct transaction *tx, struct plan_header *header, booking_list bookings)
{
    static const struct statement insert = {
        .name = "plan_insert",
        .sql = "WITH made AS (INSERT INTO lab_plan (made_for, replaces, what_if, actor_id) VALUES ($1, $2, $3, $4)"
               " RETURNING id),"
               " booked AS (INSERT INTO booking SELECT id, given.* FROM made, json_to_recordset($5) given (run bigint,"
               "  panels integer, priority integer, state text, equipment text, start timestamptz, \"end\" timestamptz,"
               "  due timestamptz, status text, late_hours float8, reason text)) SELECT id FROM made",
    };

    return db_integer(tx, &insert,
                      PARAMS(param_time(header->made_for), param_integer(header->replaces), param_text(header->what_if),
                             param_integer(tx->actor_id),
                             param_text(shape_list_json(tx->arena, &booking_shape, &bookings))),
                      &header->id);
}

bool plan_load_header(struct transaction *tx, int64_t id, struct plan_header *header)
{
    static const struct statement select = {"plan_load", SELECT_HEADERS "WHERE id = $1"};
    bool found;

    return db_row(tx, &select, PARAMS(param_integer(id)), &plan_header_shape, header, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no plan %" PRId64, id));
}

bool plan_list_page(struct transaction *tx, struct page page, plan_header_list *headers)
{
    static const struct statement select = {"plan_list", SELECT_HEADERS "WHERE" PAGE_SQL("id", "$1", "$2")};

    return db_rows(tx, &select, PARAMS(PAGE_PARAMS(page)), &plan_header_shape, headers);
}

bool plan_load_bookings(struct transaction *tx, int64_t id, booking_list *bookings)
{
    static const struct statement select = {
        .name = "plan_bookings",
        .sql = "SELECT run_id AS run, model, control_code, test, request_id AS request, panels, b.priority, b.state,"
               " equipment, starts_at AS start, ends_at AS end, b.due, status, late_hours, reason"
               " FROM booking b JOIN run ON run.id = run_id WHERE plan_id = $1 ORDER BY run_id",
    };

    return db_rows(tx, &select, PARAMS(param_integer(id)), &booking_shape, bookings);
}

bool plan_id_in_force(struct transaction *tx, int64_t *id)
{
    static const struct statement select = {"plan_in_force", "SELECT id FROM plan_in_force"};

    return db_integer(tx, &select, NO_PARAMS, id);
}

void plan_mark_committed(struct transaction *tx, int64_t id)
{
    static const struct statement update = {
        "plan_commit", "UPDATE lab_plan SET committed_at = now(), committed_by = $2 WHERE id = $1"};
    const char *name = arena_format(tx->arena, "%" PRId64, id);

    db_defer(tx, &update, PARAMS(param_integer(id), param_integer(tx->actor_id)));
    audit_record(tx, "lab_plan_committed", name, arena_format(tx->arena, "Committed the lab's plan %s", name));
}

static bool forget_old_proposals(struct transaction *tx, void *has_more)
{
    static const struct statement delete = {
        "plan_expire", "DELETE FROM lab_plan WHERE committed_at IS NULL AND recorded_at < now() - interval '7 days'"};

    (void)has_more;
    return db_execute(tx, &delete, NO_PARAMS);
}

const struct chore proposal_expiry = {"forgetting old proposals", 3600, forget_old_proposals};
