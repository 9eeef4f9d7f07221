/* How new serials are spelled. No database or clock; results are in the arena. */
#pragma once

#include "common/shape.h"
#include "common/time_zone.h"

enum counter_alphabet { COUNTER_DECIMAL = 1, COUNTER_BASE34, COUNTER_BASE36 };

struct serial_pattern {
    const char *pattern;
    int64_t counter_length;
    enum counter_alphabet counter_alphabet;
    int64_t first, last;
};

extern const struct shape serial_pattern_shape;

/* The pattern with its dates filled in. Each such stem has a counter of its own. */
const char *serial_pattern_stem(struct arena *arena, const struct serial_pattern *pattern, struct local_time day);

/* The highest number that it may give out. */
int64_t serial_pattern_last(const struct serial_pattern *pattern);

const char *serial_pattern_spell(struct arena *arena, const struct serial_pattern *pattern, const char *stem,
                                 int64_t number);
