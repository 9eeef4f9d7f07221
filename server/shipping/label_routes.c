#include "shipping/label_routes.h"

#include "label/label.h"
#include "line/panel.h"

struct label_query {
    int64_t dpi;
};

static const struct field label_query_fields[] = {
    {AS_INTEGER(struct label_query, dpi), .fallback = "300", .doc = "The printer's resolution: 203, 300 or 600."},
    {0},
};
static const struct shape label_query_shape = {SHAPE_OF(label_query)};

static bool show_label(struct request *request)
{
    const struct label_query *query = request->query;
    struct buffer png = {.arena = request->arena};
    struct label_template template;
    struct raster raster;
    struct panel panel;
    const char *week;

    if (!panel_find(request->tx, request_path(request, "serial"), &panel) || !panel_week(request->tx, &panel, &week))
        return false;
    struct named_text values[] = {
        {"serial", panel.serial},
        {"model", panel.model},
        {"control_code", panel.control_code},
        {"week", week},
    };
    return label_template_built_in(request->arena, "panel-strip", &template, request->problem) &&
           label_render(request->arena, &template, (named_text_list){values, COUNT_OF(values)}, query->dpi, &raster,
                        request->problem) &&
           raster_write_png(&raster, &png, request->problem) &&
           reply_bytes(request, (struct bytes){png.bytes, png.size});
}

static const struct route routes[] = {
    {"GET", "/v1/panels/{serial}/label", ROLE_VIEWER, show_label, "showPanelLabel", "Render a panel's 90 x 9 mm strip",
     .query = &label_query_shape, .reply_type = "image/png"},
    {0},
};
const struct route_group label_routes = {"Labels", routes};
