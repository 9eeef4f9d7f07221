/* Having a label printed: by the server on a network printer, or by this station on a device file. */
#pragma once

#include "common/print_request.h"
#include "station/station.h"

/* To be flattened into the command's options. */
struct print_options {
    const char *printer, *device;
};

extern const struct shape print_options_shape;

/* Queues it for the printer of the options, and waits. The receipt's JSON is the job's. */
struct receipt printing_print(struct station *station, struct arena *arena, const struct print_options *options,
                              struct print_request request);

/* Prints what waits for this station's device, if it has one. */
void printing_catch_up(struct station *station, const struct print_options *options);

/* `first` was stored, and then its label was asked for. One receipt for both, as bad as the worse. */
struct receipt printing_append(struct arena *arena, struct receipt first, struct receipt label);
