#include "lab/equipment_store.h"

#include "lab/run_store.h"

static const struct document_kind equipment_kind = {"equipment", &equipment_shape};

bool equipment_load(struct transaction *tx, const char *id, int64_t revision, struct equipment_revision *found)
{
    return document_read(tx, &equipment_kind, id, revision, &found->equipment, &found->revision);
}

bool equipment_of_field(struct transaction *tx, const char *id, struct equipment *equipment)
{
    struct revision revision;

    return document_read(tx, &equipment_kind, text_trim(tx->arena, id), NO_INTEGER, equipment, &revision) ||
           (tx->problem->kind == PROBLEM_NOT_FOUND &&
            problem_field(tx->problem, "equipment", "is %s; expected an id of /v1/equipment", text_quote(id).text));
}

bool equipment_load_all(struct transaction *tx, const char *after, int64_t limit, equipment_list *all)
{
    return document_read_all(tx, &equipment_kind, after, limit, all);
}

bool equipment_store(struct transaction *tx, const struct equipment_revision *given)
{
    static const struct statement upsert = {
        .name = "equipment_upsert",
        .sql = "INSERT INTO equipment (id, slots, is_bench, is_logged, max_gap_minutes, calibrated, out_of_service)"
               " VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (id) DO UPDATE"
               " SET slots = $2, is_bench = $3, is_logged = $4, max_gap_minutes = $5, calibrated = $6,"
               " out_of_service = $7",
    };
    /* The runs that have ended, and whose result an outage that is added or dropped may change. */
    static const struct statement select_concerned = {
        .name = "outage_concerns",
        .sql = "SELECT ARRAY (SELECT id FROM run WHERE ended_at IS NOT NULL AND id IN (SELECT run_id"
               "  FROM run_place JOIN equipment e ON e.id = equipment WHERE equipment = $1"
               "  AND during && (out_of_service - $2) + ($2 - out_of_service)) ORDER BY id FOR NO KEY UPDATE)",
    };
    const struct equipment *equipment = &given->equipment;
    struct param outages = param_text(spans_text(tx->arena, equipment_out_of_service(tx->arena, equipment)));
    run_list concerned = {0};
    const char *ids;

    if (!document_store(tx, &equipment_kind, equipment->id, equipment, &given->revision) ||
        !db_text(tx, &select_concerned, PARAMS(param_text(equipment->id), outages), &ids))
        return false;
    db_defer(tx, &upsert,
             PARAMS(param_text(equipment->id), param_integer(equipment->slots),
                    param_boolean(equipment_is_bench(equipment)), param_boolean(equipment->logged),
                    param_number(equipment->max_gap_minutes),
                    param_text(spans_text(tx->arena, equipment_calibrated(tx->arena, equipment))), outages));
    if (!run_load_all(tx, param_text(ids), &concerned))
        return false;
    LIST_EACH (run, concerned)
        run_store_summary(tx, run);
    return true;
}

void equipment_lock(struct transaction *tx, const char *id)
{
    static const struct statement lock = {"equipment_lock", "SELECT FROM equipment WHERE id = $1 FOR NO KEY UPDATE"};

    db_defer(tx, &lock, PARAMS(param_text(id)));
}
