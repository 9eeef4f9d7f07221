#include "shipping/routes.h"

#include "shipping/packing.h"

/* Which package a request means. */
struct package_choice {
    enum package_kind kind;
    const char *package;
    const char *operator;
};

static const struct field package_choice_fields[] = {
    {AS_CHOICE(struct package_choice, kind, package_kind_names), .fallback = "carton"},
    {AS_TEXT(struct package_choice, package), .optional = true,
     .doc = "Its SSCC; by default the one that this token is filling."},
    {AS_TEXT(struct package_choice, operator), .optional = true},
    {0},
};
static const struct shape package_choice_shape = {SHAPE_OF(package_choice)};

/* Leaves an `id` of NO_INTEGER where the station is filling none. */
static bool choose(struct request *request, const struct package_choice *choice, struct packer *packer,
                   struct package *package)
{
    const char *sscc = choice->package;

    *package = (struct package){NO_INTEGER, .kind = choice->kind};
    if (!packer_begin(request, choice->operator, packer) ||
        (!sscc && !package_in_hand(request->tx, packer->workplace.station, choice->kind, &sscc)) ||
        (sscc && !package_find_locked(request->tx, sscc, package)))
        return false;
    return package->kind == choice->kind ||
           problem_field(request->problem, "package", "is a %s; expected a %s",
                         choice_name(package_kind_names, package->kind), choice_name(package_kind_names, choice->kind));
}

struct packing_request {
    const char *scan;
    struct package_choice choice;
    timestamp at;
};

static const struct field packing_request_fields[] = {
    {AS_TEXT(struct packing_request, scan), .doc = "A panel for a carton, or a carton for a pallet."},
    {AS_FLATTENED(struct packing_request, choice, package_choice)},
    {AS_TIME(struct packing_request, at), .optional = true, .doc = "By default now. Holds are judged as they are now."},
    {0},
};
static const struct shape packing_request_shape = {SHAPE_OF(packing_request)};

static bool pack(struct request *request)
{
    const struct packing_request *asked = request->body;
    struct package package;
    struct packer packer;

    if (!choose(request, &asked->choice, &packer, &package))
        return false;
    packer.at = asked->at;
    return (packer.at == NO_TIME || history_settle_time(&packer.at, "at", request->problem)) &&
           packing_add(&packer, asked->scan, &package) && reply_with(request, &package);
}

static bool close_package(struct request *request)
{
    struct package package;
    struct packer packer;

    return choose(request, request->body, &packer, &package) && packer_may(&packer, package.kind) &&
           (package.id != NO_INTEGER || problem_set(request->problem, PROBLEM_CONFLICT, "this station is filling no %s",
                                                    choice_name(package_kind_names, package.kind))) &&
           packing_close(&packer, &package) && reply_with(request, &package);
}

struct unpacking {
    const char *scan, *reason;
    const char *operator;
};

static const struct field unpacking_fields[] = {
    {AS_TEXT(struct unpacking, scan), .doc = "A panel, carton or pallet."},
    {AS_TEXT(struct unpacking, reason), .max = 2000},
    {AS_TEXT(struct unpacking, operator), .optional = true},
    {0},
};
static const struct shape unpacking_shape = {SHAPE_OF(unpacking)};

static bool unpack(struct request *request)
{
    const struct unpacking *asked = request->body;
    struct package package;
    struct packer packer;

    return packer_begin(request, asked->operator, & packer) &&
           packing_undo(&packer, asked->scan, asked->reason, &package) && reply_with(request, &package);
}

static const struct field package_filter_fields[] = {
    {AS_CHOICE(struct package_filter, kind, package_kind_names), .optional = true, .doc = "Only this kind."},
    {AS_CHOICE(struct package_filter, state, package_state_names), .optional = true, .doc = "Only this state."},
    {AS_TEXT(struct package_filter, model), .optional = true, .doc = "Only this model."},
    {AS_TEXT(struct package_filter, shipment), .optional = true, .doc = "Only those that were put into this shipment."},
    {AS_FLATTENED(struct package_filter, page, page)},
    {0},
};
static const struct shape package_filter_shape = {SHAPE_OF(package_filter)};

static bool list_packages(struct request *request)
{
    const struct package_filter *filter = request->query;
    package_list packages = {0};

    return package_list_page(request->tx, *filter, &packages) && reply_page(request, &packages, filter->page.limit);
}

struct package_with_history {
    struct package package;
    text_list contents;
    history history;
};

static const struct field package_with_history_fields[] = {
    {AS_FLATTENED(struct package_with_history, package, package)},
    {AS_TEXTS(struct package_with_history, contents), .doc = "A carton's serials, or a pallet's SSCCs."},
    {AS_LIST(struct package_with_history, history, history_entry)},
    {0},
};
static const struct shape package_with_history_shape = {SHAPE_OF(package_with_history)};

static bool show_package(struct request *request)
{
    struct package_with_history found = {0};

    return package_find(request->tx, request_path(request, "sscc"), &found.package) &&
           package_contents(request->tx, &found.package, &found.contents) &&
           package_history(request->tx, found.package.id, &found.history) && reply_with(request, &found);
}

static const struct route routes[] = {
    {"POST", "/v1/packings", ROLE_STATION, pack, "pack", "Put a panel into a carton, or a carton on a pallet",
     .body = &packing_request_shape, .reply = &package_shape, .creates = true},
    {"POST", "/v1/package-closures", ROLE_STATION, close_package, "closePackage", "Close one that is not full",
     .body = &package_choice_shape, .reply = &package_shape, .creates = true},
    {"POST", "/v1/unpackings", ROLE_STATION, unpack, "unpack", "Take a panel, carton or pallet out again",
     .body = &unpacking_shape, .reply = &package_shape, .creates = true},
    {"GET", "/v1/packages", ROLE_VIEWER, list_packages, "listPackages", "List cartons and pallets",
     .query = &package_filter_shape, .reply = &package_shape, .paged_by = "id"},
    {"GET", "/v1/packages/{sscc}", ROLE_VIEWER, show_package, "showPackage", "Show one with its contents and history",
     .reply = &package_with_history_shape},
    {0},
};
const struct route_group packing_routes = {"Shipping", routes};
