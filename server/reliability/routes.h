/* The routes for verdicts, analyses and imports. */
#pragma once

#include "reliability/subject.h"

enum { MAX_UPLOAD_BYTES = 16 * 1024 * 1024 };

extern const struct route_group qualification_routes, mtbf_routes, lamp_routes, life_routes, import_routes,
    logger_routes, calculator_routes, control_code_routes, report_routes;
