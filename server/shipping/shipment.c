#include "shipping/shipment.h"

#define SELECT_SHIPMENTS                                                                                               \
    "SELECT id, customer, purchase_order, shipped_at, counts.*," AUTHORSHIP_COLUMNS(                                   \
        "s") "FROM shipment s, LATERAL (SELECT"                                                                        \
             " count(*) FILTER (WHERE kind = 'pallet') AS pallets, count(*) FILTER (WHERE kind = 'carton') AS "        \
             "cartons,"                                                                                                \
             " coalesce(sum(count) FILTER (WHERE kind = 'carton'), 0) AS panels FROM package WHERE id IN" PACKAGES_OF( \
                 "s.id") ") counts "

static const struct field shipment_fields[] = {
    {AS_TEXT(struct shipment, id), .max = 40,
     .alphabet = &(const struct alphabet){CAPITALS SMALL_LETTERS DIGITS "-_", "letters, digits, - and _"},
     .doc = "Such as the delivery note's number."},
    {AS_TEXT(struct shipment, customer)},
    {AS_TEXT(struct shipment, purchase_order), .optional = true},
    {AS_TIME(struct shipment, shipped_at), .optional = true, .read_only = true},
    {AS_INTEGER(struct shipment, pallets), .read_only = true},
    {AS_INTEGER(struct shipment, cartons), .read_only = true},
    {AS_INTEGER(struct shipment, panels), .read_only = true},
    {AS_FLATTENED(struct shipment, authorship, authorship)},
    {0},
};
const struct shape shipment_shape = {SHAPE_OF(shipment)};

bool shipment_add(struct transaction *tx, const struct shipment *shipment)
{
    static const struct statement insert = {"shipment_insert",
                                            "INSERT INTO shipment (id, customer, purchase_order, actor_id)"
                                            " VALUES (upper($1), $2, $3, $4) ON CONFLICT DO NOTHING RETURNING id"};
    const char *id;

    return db_text(tx, &insert,
                   PARAMS(param_text(shipment->id), param_text(shipment->customer),
                          param_text(shipment->purchase_order), param_integer(tx->actor_id)),
                   &id) &&
           (id || problem_set(tx->problem, PROBLEM_DUPLICATE, "the shipment %s exists", shipment->id));
}

void shipment_store(struct transaction *tx, const struct shipment *shipment)
{
    static const struct statement update = {
        "shipment_update", "UPDATE shipment SET customer = $2, purchase_order = $3 WHERE id = upper($1)"};

    db_defer(tx, &update,
             PARAMS(param_text(shipment->id), param_text(shipment->customer), param_text(shipment->purchase_order)));
}

bool shipment_find(struct transaction *tx, const char *id, struct shipment *shipment)
{
    static const struct statement select = {"shipment_find", SELECT_SHIPMENTS "WHERE s.id = upper($1)"};
    bool found;

    return db_row(tx, &select, PARAMS(param_text(id)), &shipment_shape, shipment, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no shipment %s", text_quote(id).text));
}

bool shipment_find_open(struct transaction *tx, const char *id, struct shipment *shipment)
{
    static const struct statement lock = {"shipment_lock",
                                          "SELECT FROM shipment WHERE id = upper($1) FOR NO KEY UPDATE"};

    db_defer(tx, &lock, PARAMS(param_text(id)));
    return shipment_find(tx, id, shipment) &&
           (shipment->shipped_at == NO_TIME ||
            problem_set(tx->problem, PROBLEM_CONFLICT, "the shipment %s left at %.19sZ", shipment->id,
                        timestamp_text(shipment->shipped_at).text));
}

bool shipment_list_page(struct transaction *tx, struct shipment_filter filter, shipment_list *shipments)
{
    static const struct statement select = {
        .name = "shipment_list",
        .sql = SELECT_SHIPMENTS
        "WHERE ($1::text IS NULL OR lower(customer) = lower($1)) AND (NOT $2 OR shipped_at IS NULL)"
        " AND s.id > coalesce($3, '') ORDER BY s.id LIMIT $4",
        .plan_each_time = true,
    };

    return db_rows(tx, &select,
                   PARAMS(param_text(filter.customer), param_boolean(filter.only_open), param_text(filter.page.after),
                          param_integer(filter.page.limit + 1)),
                   &shipment_shape, shipments);
}

void shipment_store_departure(struct transaction *tx, const char *id, const struct history_entry *entry)
{
    static const struct statement update = {
        .name = "shipment_depart",
        .sql = "WITH gone AS (UPDATE shipment SET shipped_at = $2 WHERE id = $1 RETURNING customer),"
               " moved AS (UPDATE package SET state = 'shipped' WHERE id IN" PACKAGES_OF(
                   "$1") "RETURNING id),"
                         " listed AS (INSERT INTO shipped_panel SELECT lower(customer), id FROM gone, panel"
                         "  WHERE carton_id = ANY (ARRAY (TABLE moved)))"
                         " INSERT INTO package_event (package_id, at, type, summary, detail, actor_id)"
                         " SELECT id, $2, $3, $4, $5, $6 FROM moved",
    };

    db_defer(tx, &update,
             PARAMS(param_text(id), param_time(entry->at), param_text(entry->type), param_text(entry->summary),
                    param_text(entry->detail), param_integer(tx->actor_id)));
}
