/* For this folder only: each figure's handler, query and reply. */
#pragma once

#include "figures/scope.h"
#include "http/route.h"

bool show_wip(struct request *request);
bool show_throughput(struct request *request);
bool show_yield(struct request *request);
bool show_defects(struct request *request);
bool show_capability(struct request *request);
bool show_control_chart(struct request *request);

extern const struct shape wip_shape, throughput_query_shape, throughput_shape, yield_query_shape, yields_shape,
    pareto_query_shape, pareto_shape, capability_query_shape, capabilities_shape, chart_query_shape,
    control_chart_shape;
