/* A chamber's controller over Modbus TCP. Nothing here can write to it. */
#pragma once

#include "station/sample.h"

struct controller_options {
    const char *controller; /* HOST, HOST:PORT or [IPV6]:PORT */
    const char *map;
    int64_t unit_id;
    double timeout_seconds;
    enum word_order word_order; /* overrides the map's */
    bool no_humidity;
};

extern const struct shape controller_options_shape;

struct controller;

/* Loads the map, and does not connect yet. The arena owns the controller. NULL on a problem. */
struct controller *controller_open(struct arena *arena, const struct controller_options *options,
                                   struct problem *problem);

/* Connects if need be. Whatever goes wrong is in the sample, and the next poll starts afresh. */
struct sample controller_poll(struct controller *controller, struct arena *arena);
