#include "shipping/routes.h"

#include "shipping/shipment.h"
#include "shipping/subject.h"

struct packed_panel {
    int64_t id;
    const char *serial, *model, *control_code, *carton, *pallet, *shipment, *customer, *purchase_order;
    timestamp shipped_at;
};

static const struct field packed_panel_fields[] = {
    {AS_INTEGER(struct packed_panel, id)},
    {AS_TEXT(struct packed_panel, serial)},
    {AS_TEXT(struct packed_panel, model)},
    {AS_TEXT(struct packed_panel, control_code)},
    {AS_TEXT(struct packed_panel, carton),
     .doc = "Its SSCC as printed, after (00), which keeps a spreadsheet from rounding it."},
    {AS_TEXT(struct packed_panel, pallet), .optional = true},
    {AS_TEXT(struct packed_panel, shipment), .optional = true},
    {AS_TEXT(struct packed_panel, customer), .optional = true},
    {AS_TEXT(struct packed_panel, purchase_order), .optional = true},
    {AS_TIME(struct packed_panel, shipped_at), .optional = true},
    {0},
};
static const struct shape packed_panel_shape = {SHAPE_OF(packed_panel)};

struct packing_list_filter {
    const char *scan, *shipment, *customer;
    struct page page;
};

static const struct field packing_list_filter_fields[] = {
    {AS_TEXT(struct packing_list_filter, scan), .optional = true,
     .doc = "Only this panel, or those of this carton or pallet."},
    {AS_TEXT(struct packing_list_filter, shipment), .optional = true, .doc = "Only in this shipment."},
    {AS_TEXT(struct packing_list_filter, customer), .optional = true, .doc = "Only for this customer."},
    {AS_FLATTENED(struct packing_list_filter, page, page)},
    {0},
};
static const struct shape packing_list_filter_shape = {SHAPE_OF(packing_list_filter)};

#define PACKED_PANELS                                                                                                  \
    "SELECT p.id, serial, p.model, control_code, '(00)' || c.sscc AS carton, '(00)' || t.sscc AS pallet,"              \
    " s.id AS shipment, customer, purchase_order, shipped_at FROM panel p JOIN package c ON c.id = carton_id"          \
    " LEFT JOIN package t ON t.id = c.pallet_id LEFT JOIN shipment s ON s.id = coalesce(c.shipment, t.shipment)"       \
    " WHERE ($1::bigint IS NULL OR p.id = $1) AND ($4::text IS NULL OR lower(customer) = lower($4))"

/* These narrow the search to the panels of some cartons, or to a page of the customer's. */
#define IN_PACKAGE                                                                                                     \
    " AND ($2::bigint IS NULL OR carton_id = ANY (ARRAY (SELECT id FROM package WHERE pallet_id = $2) || $2))"
#define IN_SHIPMENT " AND ($3::text IS NULL OR carton_id = ANY (ARRAY" PACKAGES_OF("$3") "))"
#define SHIPPED_PAGE                                                                                                   \
    "SELECT panel_id FROM shipped_panel WHERE customer = lower($4) AND" PAGE_SQL("panel_id", "$5", "$6")
#define YET_TO_LEAVE                                                                                                   \
    "SELECT k.id FROM shipment o, LATERAL" PACKAGES_OF(                                                                \
        "o.id") "k WHERE shipped_at IS NULL AND lower(customer) = lower($4)"
#define OF_CUSTOMER                                                                                                    \
    " AND ($4 IS NULL OR num_nonnulls($1, $2, $3) > 0 OR p.id = ANY (ARRAY (" SHIPPED_PAGE ")"                         \
    " || ARRAY (SELECT id FROM panel WHERE carton_id = ANY (ARRAY (" YET_TO_LEAVE ")))))"

static bool list_packed(struct request *request)
{
    static const struct statement select = {
        .name = "packing_list",
        .sql = PACKED_PANELS IN_PACKAGE IN_SHIPMENT OF_CUSTOMER " AND" PAGE_SQL("p.id", "$5", "$6"),
        .plan_each_time = true,
    };
    const struct packing_list_filter *filter = request->query;
    struct label_subject subject = {.panel.id = NO_INTEGER, .package.id = NO_INTEGER};
    LIST_OF(struct packed_panel) panels = {0};
    struct shipment shipment = {0};

    return (!filter->scan || subject_find(request->tx, filter->scan, &subject)) &&
           (!filter->shipment || shipment_find(request->tx, filter->shipment, &shipment)) &&
           db_rows(request->tx, &select,
                   PARAMS(param_integer(subject.panel.id), param_integer(subject.package.id), param_text(shipment.id),
                          param_text(filter->customer), PAGE_PARAMS(filter->page)),
                   &packed_panel_shape, &panels) &&
           reply_page(request, &panels, filter->page.limit);
}

static const struct route routes[] = {
    {"GET", "/v1/packing-list", ROLE_VIEWER, list_packed, "listPackedPanels",
     "List packed panels with their carton, pallet and customer", .query = &packing_list_filter_shape,
     .reply = &packed_panel_shape, .paged_by = "id"},
    {0},
};
const struct route_group packing_list_routes = {"Shipping", routes};
