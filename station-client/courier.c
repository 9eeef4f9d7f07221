#include "station/courier.h"

#include "station/chamber_line.h"
#include "station/delivery.h"

#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <string.h>

enum { RETRY_SECONDS = 5, PATIENCE_SECONDS = 5 };

struct courier {
    struct station *station;
    const char *equipment_path, *readings_path;
    bool as_json;
    pthread_t thread;
    sem_t wakes;
    atomic_bool is_finishing;

    /* The thread's own, until it is joined. */
    enum call_outcome admission;
    struct problem obstacle; /* the one last printed */
    int64_t set_aside;
};

/* Reading the equipment proves its id. Only a write proves the token's role, and an empty one is refused unstored. */
static struct answer ask_admission(struct courier *courier, struct arena *arena)
{
    struct client *client = courier->station->client;
    struct answer equipment = client_call(client, arena, (struct call){"GET", courier->equipment_path});

    if (equipment.outcome != CALL_DONE)
        return equipment;
    struct answer write = client_call(client, arena, (struct call){"POST", courier->readings_path, "{}"});
    return write.outcome == CALL_REFUSED ? equipment : write;
}

static bool is_turned_away(const struct courier *courier)
{
    return courier->admission == CALL_REFUSED || courier->admission == CALL_NO_ACCESS;
}

/* Once for each cause, not at every try. */
static void tell_obstacle(struct courier *courier, const char *cause)
{
    struct problem obstacle;

    problem_record(&obstacle, PROBLEM_INVALID, NULL, "%s", cause);
    if (!text_equal(obstacle.detail, courier->obstacle.detail))
        chamber_line(courier->as_json, is_turned_away(courier) ? EVENT_ERROR : EVENT_QUEUED,
                     "records wait in the spool: %s", cause);
    courier->obstacle = obstacle;
}

/* Nothing is sent for equipment that the server does not know: the backlog waits for it instead of being set aside. */
static void deliver(struct courier *courier, struct arena *arena)
{
    struct delivery delivery;

    if (courier->admission != CALL_DONE) {
        struct answer answer = ask_admission(courier, arena);
        courier->admission = answer.outcome;
        if (answer.outcome != CALL_DONE) {
            tell_obstacle(courier, answer.text);
            return;
        }
    }
    while (!station_deliver_if_free(courier->station, arena, &delivery)) {
        if (client_has_given_up(courier->station->client)) {
            tell_obstacle(courier, "another client is delivering it");
            return;
        }
        sleep_seconds(0.1);
    }
    courier->set_aside += delivery.set_aside;
    if (delivery.delivered)
        chamber_line(courier->as_json, EVENT_DELIVERED, "%" PRId64 " record%s", delivery.delivered,
                     text_plural(delivery.delivered));
    if (delivery.set_aside)
        chamber_line(courier->as_json, EVENT_ERROR, "%" PRId64 " record%s set aside", delivery.set_aside,
                     text_plural(delivery.set_aside));
    if (delivery.obstacle)
        tell_obstacle(courier, delivery.obstacle);
    else
        courier->obstacle = (struct problem){0};
}

static void await_work(struct courier *courier)
{
    struct timespec until;

    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += RETRY_SECONDS;
    sem_clockwait(&courier->wakes, CLOCK_MONOTONIC, &until);
    while (sem_trywait(&courier->wakes) == 0) /* one delivery serves them all */
        continue;
}

static void *run_courier(void *context)
{
    struct courier *courier = context;

    for (;;) {
        bool is_last = courier->is_finishing; /* read first: this delivery then sees the last record */
        struct arena *arena = arena_new();
        deliver(courier, arena);
        arena_free(arena);
        if (is_last)
            return NULL;
        await_work(courier);
    }
}

struct courier *courier_start(const struct invocation *invocation, struct station *station, const char *equipment)
{
    struct arena *arena = invocation->arena;
    struct courier *courier = arena_alloc(arena, sizeof *courier);

    courier->station = station;
    courier->as_json = invocation->wants_json;
    courier->equipment_path = arena_format(arena, "/v1/equipment/%s", path_segment(arena, equipment));
    courier->readings_path = arena_format(arena, "%s/readings", courier->equipment_path);

    client_give_up_after(station->client, PATIENCE_SECONDS);
    struct answer answer = ask_admission(courier, arena);
    client_give_up_after(station->client, INFINITY);
    courier->admission = answer.outcome;
    if (is_turned_away(courier)) {
        problem_record(invocation->problem, PROBLEM_INVALID, NULL, "%s", answer.text);
        return NULL;
    }

    sem_init(&courier->wakes, 0, 0);
    int failure = pthread_create(&courier->thread, NULL, run_courier, courier);
    if (failure)
        problem_record(invocation->problem, PROBLEM_INTERNAL, NULL, "cannot start a thread: %s", strerror(failure));
    return failure ? NULL : courier;
}

const char *courier_readings_path(const struct courier *courier)
{
    return courier->readings_path;
}

void courier_wake(struct courier *courier)
{
    sem_post(&courier->wakes);
}

bool courier_finish(struct courier *courier, struct problem *problem)
{
    client_give_up_after(courier->station->client, PATIENCE_SECONDS);
    courier->is_finishing = true;
    courier_wake(courier);
    pthread_join(courier->thread, NULL);
    sem_destroy(&courier->wakes);

    if (is_turned_away(courier))
        return problem_set(problem, PROBLEM_INVALID, "%s", courier->obstacle.detail);
    return !courier->set_aside ||
           problem_set(problem, PROBLEM_INVALID, "%" PRId64 " refused record%s went to %.400s/set-aside",
                       courier->set_aside, text_plural(courier->set_aside), courier->station->spool_folder);
}
