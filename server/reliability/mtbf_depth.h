/* A model's MTBF by control code and with acceleration, and its drift. No database or clock; results are in the arena.
 */
#pragma once

#include "catalog/model.h"
#include "reliability/mtbf_trend.h"

enum drift { DRIFT_NONE = 1, DRIFT_IMPROVING, DRIFT_WORSENING };

struct code_share {
    const char *control_code, *hw_revision;
    component_list components;
    struct mtbf_result result;
    double expected_failures, p_value;
    bool stands_out;
    struct tally tally;
};

struct run_factor {
    int64_t run;
    const char *test;
    double factor;
};

struct accelerated_mtbf {
    struct mtbf_result result;
    struct ageing ageing;
    const char *assumption;
    LIST_OF(struct run_factor) factors;
};

struct mtbf_depth {
    struct accelerated_mtbf *accelerated;
    LIST_OF(struct code_share) by_control_code;
    enum drift drift;
    double laplace_z;
};

extern const struct shape mtbf_depth_shape;

struct mtbf_depth mtbf_depth_of(struct arena *arena, const struct model *model, credit_list credits);
