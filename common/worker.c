#include "common/worker.h"

#include "common/timestamp.h"

#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <string.h>
#include <time.h>

struct worker {
    double (*step)(void *context);
    void *context;
    pthread_t thread;
    sem_t stop;
};

static void *work(void *argument)
{
    struct worker *worker = argument;
    struct timespec deadline;

    do {
        double rest_seconds = worker->step(worker->context);
        double wake_seconds = monotonic_seconds() + rest_seconds;
        deadline = (struct timespec){(time_t)wake_seconds, (long)(fmod(wake_seconds, 1) * 1e9)};
    } while (sem_clockwait(&worker->stop, CLOCK_MONOTONIC, &deadline) != 0);
    return NULL;
}

static void stop(void *object)
{
    struct worker *worker = object;

    sem_post(&worker->stop);
    pthread_join(worker->thread, NULL);
    sem_destroy(&worker->stop);
}

bool worker_start(struct arena *arena, double (*step)(void *context), void *context, struct problem *problem)
{
    struct worker *worker = arena_alloc(arena, sizeof *worker);

    *worker = (struct worker){step, context};
    sem_init(&worker->stop, 0, 0);
    int error = pthread_create(&worker->thread, NULL, work, worker);
    if (error)
        return problem_set(problem, PROBLEM_INTERNAL, "cannot start a thread: %s", strerror(error));
    arena_adopt(arena, worker, stop);
    return true;
}
