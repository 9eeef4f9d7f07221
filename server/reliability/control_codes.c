#include "reliability/routes.h"

struct code_in_use {
    const char *control_code;
    int64_t panels;
};

static const struct field code_in_use_fields[] = {
    {AS_TEXT(struct code_in_use, control_code)},
    {AS_INTEGER(struct code_in_use, panels), .doc = "Registered with it, in any state."},
    {0},
};
static const struct shape code_in_use_shape = {SHAPE_OF(code_in_use)};

struct codes_in_use {
    LIST_OF(struct code_in_use) items;
};

static const struct field codes_in_use_fields[] = {{AS_LIST(struct codes_in_use, items, code_in_use)}, {0}};
static const struct shape codes_in_use_shape = {SHAPE_OF(codes_in_use)};

static bool list_codes(struct request *request)
{
    static const struct statement select = {
        "control_codes", "SELECT control_code, count(*) AS panels FROM panel WHERE model = $1 GROUP BY 1 ORDER BY 1"};
    struct codes_in_use codes = {0};
    struct model_revision found;

    return catalog_model(request->tx, request_path(request, "id"), NO_INTEGER, &found) &&
           db_rows(request->tx, &select, PARAMS(param_text(found.model.id)), &code_in_use_shape, &codes.items) &&
           reply_with(request, &codes);
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/control-codes", ROLE_VIEWER, list_codes, "listControlCodes",
     "List the control codes of a model's panels", .reply = &codes_in_use_shape, .table = "items"},
    {0},
};
const struct route_group control_code_routes = {"Reliability", routes};
