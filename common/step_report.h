/* What a station on the line tells the server. */
#pragma once

#include "common/shape.h"

enum pass_or_fail { PASSED = 1, FAILED };
extern const char *const pass_or_fail_names[];

struct part {
    const char *kind, *lot, *serial;
};
typedef LIST_OF(struct part) part_list;

/* The body of POST /v1/components, and part of the next two. */
struct build_report {
    const char *serial;
    part_list components;
    text_list aliases;
    timestamp at;
};

/* The body of POST /v1/steps. */
struct step_report {
    struct build_report build;
    const char *step;
    enum pass_or_fail result;
    const char *defect;
    const char *values; /* a JSON object */
    const char *incomplete, *source_id;
    const char *note;
    const char *operator;
};

/* The body of POST /v1/repairs. */
struct repair_report {
    struct build_report build;
    const char *action, *return_to, *reason;
    const char *operator;
};

/* The body of POST /v1/scraps. */
struct scrap_report {
    const char *serial, *reason;
    const char *operator;
    timestamp at;
};

extern const struct shape part_shape, build_report_shape, step_report_shape, repair_report_shape, scrap_report_shape;
