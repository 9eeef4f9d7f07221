#include "figures/routes.h"

#include "figures/figures.h"

static const struct route routes[] = {
    {"GET", "/v1/figures/wip", ROLE_VIEWER, show_wip, "showWorkInProgress", "Count the panels now in the line",
     .query = &figure_filter_shape, .reply = &wip_shape, .table = "items"},
    {"GET", "/v1/figures/throughput", ROLE_VIEWER, show_throughput, "showThroughput",
     "Count panels started, finished and scrapped", .query = &throughput_query_shape, .reply = &throughput_shape,
     .table = "items"},
    {"GET", "/v1/figures/yield", ROLE_VIEWER, show_yield, "showYield", "Give first-pass, final and rolled yield",
     .query = &yield_query_shape, .reply = &yields_shape, .table = "items"},
    {"GET", "/v1/figures/defects", ROLE_VIEWER, show_defects, "showDefects", "Rank the defects",
     .query = &pareto_query_shape, .reply = &pareto_shape, .table = "items"},
    {"GET", "/v1/figures/capability", ROLE_VIEWER, show_capability, "showCapability",
     "Give a quantity's Cpk, Ppk and histogram, or list the quantities", .query = &capability_query_shape,
     .reply = &capabilities_shape, .table = "items"},
    {"GET", "/v1/figures/control-chart", ROLE_VIEWER, show_control_chart, "showControlChart",
     "Give a quantity's control chart with run rules", .query = &chart_query_shape, .reply = &control_chart_shape,
     .table = "items"},
    {0},
};
const struct route_group figure_routes = {"Figures", routes};
