#include "lab/equipment_store.h"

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
        .sql = "INSERT INTO equipment (id, slots, is_bench, is_logged, max_gap_minutes, calibrated)"
               " VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (id) DO UPDATE"
               " SET slots = $2, is_bench = $3, is_logged = $4, max_gap_minutes = $5, calibrated = $6",
    };
    const struct equipment *equipment = &given->equipment;

    if (!document_store(tx, &equipment_kind, equipment->id, equipment, &given->revision))
        return false;
    db_defer(tx, &upsert,
             PARAMS(param_text(equipment->id), param_integer(equipment->slots),
                    param_boolean(equipment_is_bench(equipment)), param_boolean(equipment->logged),
                    param_number(equipment->max_gap_minutes),
                    param_text(spans_text(tx->arena, equipment_calibrated(tx->arena, equipment)))));
    return true;
}

void equipment_lock(struct transaction *tx, const char *id)
{
    static const struct statement lock = {"equipment_lock", "SELECT FROM equipment WHERE id = $1 FOR NO KEY UPDATE"};

    db_defer(tx, &lock, PARAMS(param_text(id)));
}
