#include "http/seats.h"

#include "common/timestamp.h"

#include <math.h>
#include <stdatomic.h>
#include <sys/socket.h>

struct seat {
    enum { SEAT_FREE, SEAT_TAKEN, SEAT_BEING_CLEARED } state;
    int socket;
    _Atomic double awaited_since_seconds; /* INFINITY while it is the client who waits */
};

struct seats {
    struct seat *all;
    size_t comfortable_count, most, taken_count;
};

struct seats *seats_new(struct arena *arena, size_t comfortable_count, size_t most)
{
    struct seats *seats = arena_alloc(arena, sizeof *seats);

    *seats = (struct seats){arena_array(arena, most, sizeof *seats->all), comfortable_count, most};
    return seats;
}

static void clear_slowest(struct seats *seats)
{
    struct seat *slowest = NULL;
    double earliest_seconds = INFINITY;

    for (struct seat *seat = seats->all; seat < seats->all + seats->most; seat++) {
        double since_seconds = seat->awaited_since_seconds;
        if (seat->state == SEAT_TAKEN && since_seconds < earliest_seconds) {
            slowest = seat;
            earliest_seconds = since_seconds;
        }
    }
    if (!slowest)
        return;
    shutdown(slowest->socket, SHUT_RDWR);
    slowest->state = SEAT_BEING_CLEARED;
    seats->taken_count--;
}

struct seat *seat_take(struct seats *seats, int socket)
{
    if (seats->taken_count >= seats->comfortable_count)
        clear_slowest(seats);
    for (struct seat *seat = seats->all; seat < seats->all + seats->most; seat++)
        if (seat->state == SEAT_FREE) {
            seat->state = SEAT_TAKEN;
            seat->socket = socket;
            seat_await_client(seat);
            seats->taken_count++;
            return seat;
        }
    return NULL;
}

void seat_leave(struct seats *seats, struct seat *seat)
{
    if (!seat)
        return;
    seats->taken_count -= seat->state == SEAT_TAKEN;
    seat->state = SEAT_FREE;
}

void seat_begin_answer(struct seat *seat)
{
    if (seat)
        seat->awaited_since_seconds = INFINITY;
}

void seat_await_client(struct seat *seat)
{
    if (seat)
        seat->awaited_since_seconds = monotonic_seconds();
}
