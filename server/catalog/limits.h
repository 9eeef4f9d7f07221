/* A datasheet's limits and absolute ratings. */
#pragma once

#include "common/shape.h"

/* A figure that the datasheet does not give is absent, never zero. */
struct limit {
    const char *quantity;
    double min, typical, max;
    double warn_above;
    bool tbd;
    const char *condition;
};
typedef LIST_OF(struct limit) limit_list;

struct limits {
    limit_list optical, electrical, backlight, inverter, timing, power_sequence, mechanical;
};

extern const struct shape limit_shape, limits_shape;
extern const struct alphabet name_with_underscores;

/* NULL where the model has no limit for it. */
const struct limit *limits_find(const struct limits *limits, const char *quantity);
const struct limit *limits_find_by(const struct limits *limits, const char *name,
                                   bool (*matches)(const char *name, const char *quantity));
