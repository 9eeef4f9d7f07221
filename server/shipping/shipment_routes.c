#include "shipping/routes.h"

#include "access/audit.h"
#include "shipping/packing.h"
#include "shipping/shipment.h"

static bool reply_shipment(struct request *request, const char *id)
{
    struct shipment shipment;

    return shipment_find(request->tx, id, &shipment) && reply_with(request, &shipment);
}

static bool add_shipment(struct request *request)
{
    const struct shipment *given = request->body;

    request->location = arena_format(request->arena, "/v1/shipments/%s", text_upper(request->arena, given->id));
    return shipment_add(request->tx, given) && reply_shipment(request, given->id);
}

static bool show_shipment(struct request *request)
{
    return reply_shipment(request, request_path(request, "id"));
}

static bool correct_shipment(struct request *request)
{
    const struct shipment *given = request->body;
    struct shipment known;

    if (!shipment_find_open(request->tx, request_path(request, "id"), &known))
        return false;
    if (!text_equal(text_upper(request->arena, given->id), known.id))
        return problem_field(request->problem, "id", "is %s; expected %s, as in the path", given->id, known.id);
    shipment_store(request->tx, given);
    audit_record(request->tx, "shipment_corrected", known.id,
                 arena_format(request->arena, "The shipment %s is for %s, order %s; it was for %s, order %s", known.id,
                              given->customer, given->purchase_order ? given->purchase_order : "none", known.customer,
                              known.purchase_order ? known.purchase_order : "none"));
    return reply_shipment(request, known.id);
}

static const struct field shipment_filter_fields[] = {
    {AS_TEXT(struct shipment_filter, customer), .optional = true, .doc = "Only to this customer."},
    {AS_BOOLEAN(struct shipment_filter, only_open), .optional = true, .doc = "Only those that have not left."},
    {AS_FLATTENED(struct shipment_filter, page, name_page)},
    {0},
};
static const struct shape shipment_filter_shape = {SHAPE_OF(shipment_filter)};

static bool list_shipments(struct request *request)
{
    const struct shipment_filter *filter = request->query;
    shipment_list shipments = {0};

    return shipment_list_page(request->tx, *filter, &shipments) && reply_page(request, &shipments, filter->page.limit);
}

struct loading {
    const char *scan;
    const char *operator;
};

static const struct field loading_fields[] = {
    {AS_TEXT(struct loading, scan), .doc = "A closed pallet, or a carton that is on none."},
    {AS_TEXT(struct loading, operator), .optional = true},
    {0},
};
static const struct shape loading_shape = {SHAPE_OF(loading)};
static const struct shape departure_shape = {"departure", sizeof(struct loading), loading_fields + 1};

static bool begin(struct request *request, struct packer *packer, struct shipment *shipment)
{
    return packer_begin(request, ((const struct loading *)request->body)->operator, packer) &&
           packer_may(packer, PALLET) && shipment_find_open(request->tx, request_path(request, "id"), shipment);
}

static bool load(struct request *request)
{
    const struct loading *loading = request->body;
    struct shipment shipment;
    struct package package;
    struct packer packer;

    if (!begin(request, &packer, &shipment) || !packing_find_movable(request->tx, loading->scan, &package))
        return false;
    struct history_entry entry =
        packer_entry(&packer, "loaded", "Put into shipment %s, for %s", shipment.id, shipment.customer);
    package.shipment = shipment.id;
    package_store(request->tx, &package);
    package_history_append(request->tx, package.id, &entry);
    return reply_shipment(request, shipment.id);
}

static bool depart(struct request *request)
{
    struct transaction *tx = request->tx;
    struct buffer ids = {.arena = tx->arena};
    package_list packages = {0};
    panel_list panels = {0};
    struct shipment shipment;
    struct packer packer;

    if (!begin(request, &packer, &shipment) ||
        !package_list_page(tx, (struct package_filter){.shipment = shipment.id, .page.limit = INT32_MAX}, &packages))
        return false;
    if (!packages.count)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "the shipment %s is empty", shipment.id);
    LIST_EACH (package, packages)
        if (!packing_check_panels(tx, package, &panels))
            return false;

    struct history_entry entry =
        packer_entry(&packer, "shipped", "Shipped to %s with %s", shipment.customer, shipment.id);
    LIST_EACH (panel, panels) {
        panel->stage = STAGE_SHIPPED;
        panel->moved_at = entry.at;
        panel_store_progress(tx, panel);
        array_add(&ids, param_integer(panel->id));
    }
    history_append_to_all(tx, param_array(&ids), &entry);
    shipment_store_departure(tx, shipment.id, &entry);
    return reply_shipment(request, shipment.id);
}

static const struct route routes[] = {
    {"POST", "/v1/shipments", ROLE_STATION, add_shipment, "addShipment", "Begin a shipment", .body = &shipment_shape,
     .reply = &shipment_shape, .creates = true},
    {"GET", "/v1/shipments", ROLE_VIEWER, list_shipments, "listShipments", "List shipments",
     .query = &shipment_filter_shape, .reply = &shipment_shape, .paged_by = "id"},
    {"GET", "/v1/shipments/{id}", ROLE_VIEWER, show_shipment, "showShipment", "Show one with its counts",
     .reply = &shipment_shape},
    {"PUT", "/v1/shipments/{id}", ROLE_ENGINEER, correct_shipment, "correctShipment",
     "Correct its customer or order before it leaves", .body = &shipment_shape, .reply = &shipment_shape},
    {"POST", "/v1/shipments/{id}/contents", ROLE_STATION, load, "loadShipment", "Put a pallet or carton into it",
     .body = &loading_shape, .reply = &shipment_shape, .creates = true},
    {"POST", "/v1/shipments/{id}/departure", ROLE_STATION, depart, "shipShipment",
     "Check every panel again, and ship it", .body = &departure_shape, .reply = &shipment_shape, .creates = true},
    {0},
};
const struct route_group shipment_routes = {"Shipping", routes};
