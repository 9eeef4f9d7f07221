#include "db/shared_commit.h"

#include <pthread.h>
#include <sys/queue.h>
#include <time.h>

/* Nobody waits for company: a party is whoever came while the last ones were at work. */
enum { PARTIES_AT_ONCE = 2, MAX_GUESTS = 64, PATIENCE_NANOSECONDS = 100000000 };

struct guest {
    struct arena *arena;
    struct problem *problem;
    bool (*work)(struct transaction *tx, void *context);
    void *context;
    pthread_cond_t woken;
    enum { WAITING, TAKEN, FAILED, COMMITTED } state;
    TAILQ_ENTRY(guest) link;
};
TAILQ_HEAD(guests, guest);

struct party {
    struct guests guests;
    bool was_tried;
};

/* A process has one pool. */
static struct guests waiting = TAILQ_HEAD_INITIALIZER(waiting);
static int party_count;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static bool work_in_turn(struct transaction *tx, void *context)
{
    struct party *party = context;
    struct guest *guest;

    if (party->was_tried)
        return false;
    party->was_tried = true;
    TAILQ_FOREACH(guest, &party->guests, link)
    {
        struct transaction own = {guest->arena, tx->problem, tx->connection, NO_INTEGER, tx->setup_version};
        if (!guest->work(&own, guest->context))
            return false;
        tx->setup_version = own.setup_version;
    }
    return true;
}

/* Called with the mutex held, which it lets go meanwhile. */
static void lead(struct pool *pool, struct guest *leader)
{
    struct party party = {TAILQ_HEAD_INITIALIZER(party.guests)};
    struct guest *guest = leader;
    struct problem problem;

    for (int count = 0; guest && count < MAX_GUESTS; count++, guest = TAILQ_FIRST(&waiting)) {
        TAILQ_REMOVE(&waiting, guest, link);
        TAILQ_INSERT_TAIL(&party.guests, guest, link);
        guest->state = TAKEN;
    }
    party_count++;
    pthread_mutex_unlock(&mutex);
    bool committed = pool_run(pool, TRANSACTION_WRITE, leader->arena, &problem, work_in_turn, &party);
    pthread_mutex_lock(&mutex);
    party_count--;
    if (!TAILQ_EMPTY(&waiting))
        pthread_cond_signal(&TAILQ_FIRST(&waiting)->woken);
    TAILQ_FOREACH(guest, &party.guests, link)
    {
        if (!committed)
            *guest->problem = problem;
        guest->state = committed ? COMMITTED : FAILED;
        pthread_cond_signal(&guest->woken);
    }
}

bool shared_commit_run(struct pool *pool, struct arena *arena, struct problem *problem,
                       bool (*work)(struct transaction *tx, void *context), void *context)
{
    struct guest guest = {arena, problem, work, context, PTHREAD_COND_INITIALIZER};
    struct timespec deadline;
    bool is_patient = true; /* until the parties ahead seem stuck, as behind a lock */

    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_nsec += PATIENCE_NANOSECONDS;
    deadline = (struct timespec){deadline.tv_sec + deadline.tv_nsec / 1000000000, deadline.tv_nsec % 1000000000};
    pthread_mutex_lock(&mutex);
    TAILQ_INSERT_TAIL(&waiting, &guest, link);
    while (guest.state == WAITING && party_count >= PARTIES_AT_ONCE && is_patient)
        is_patient = pthread_cond_clockwait(&guest.woken, &mutex, CLOCK_MONOTONIC, &deadline) == 0;
    if (guest.state == WAITING)
        lead(pool, &guest);
    while (guest.state == TAKEN)
        pthread_cond_wait(&guest.woken, &mutex);
    pthread_mutex_unlock(&mutex);
    pthread_cond_destroy(&guest.woken);
    // NOLINTNEXTLINE(clang-analyzer-core.StackAddressEscape): whoever led has taken the guest off the list
    return guest.state == COMMITTED;
}
