/* A thread that delivers the spool for the chamber command, so that no server can hold up the polling. */
#pragma once

#include "station/station.h"

struct courier;

/* Refuses equipment or a token that the server does not accept; a server that is away is asked later. The courier has
 * the station's client to itself until it is finished. NULL on a problem. */
struct courier *courier_start(const struct invocation *invocation, struct station *station, const char *equipment);

/* Where the equipment's readings are posted. */
const char *courier_readings_path(const struct courier *courier);

/* Tells it of a new record in the spool. */
void courier_wake(struct courier *courier);

/* Allows a last delivery of a few seconds. False if the server has refused something. */
bool courier_finish(struct courier *courier, struct problem *problem);
