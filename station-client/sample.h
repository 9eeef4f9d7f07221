/* From a controller's registers to degrees Celsius and percent, by a map. No I/O of its own. */
#pragma once

#include "common/readings.h"
#include "station/register_map.h"

struct register_source {
    /* An unavailable problem means that the link is lost; any other concerns these registers alone. */
    bool (*read)(void *context, enum register_table table, int address, int count, uint16_t *words,
                 struct problem *problem);
    void *context;
};

enum { MISSES_TEMPERATURE = 1, MISSES_HUMIDITY = 2 };

/* What one poll found. */
struct sample {
    struct reading reading; /* NAN for whatever is in doubt */
    unsigned misses;        /* of the values that the map has */
    const char *cause;      /* of the misses, in the arena */
};

struct sample sample_take(struct arena *arena, const struct register_map *map, struct register_source source,
                          timestamp at);

bool sample_has_value(const struct sample *sample);
