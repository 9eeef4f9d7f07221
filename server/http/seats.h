/* For the http folder only: the clients that are connected. When every seat is taken, a newcomer gets that of the one
 * who has kept the server waiting longest, so that slow and vanished clients cannot lock the others out. */
#pragma once

#include "common/arena.h"

struct seats;
struct seat;

/* For one thread at a time, but a seat's own thread may call the last two. */
struct seats *seats_new(struct arena *arena, size_t comfortable_count, size_t most);

/* Shuts down the socket of whoever must make way. NULL if `most` are seated. */
struct seat *seat_take(struct seats *seats, int socket);

/* Before the socket is closed. These three accept NULL. */
void seat_leave(struct seats *seats, struct seat *seat);

/* A client whose request is being answered keeps its seat. */
void seat_begin_answer(struct seat *seat);
void seat_await_client(struct seat *seat);
