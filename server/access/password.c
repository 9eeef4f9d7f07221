#include "access/password.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <sodium.h>
#include <string.h>
#include <time.h>

enum { FEWEST_CHARACTERS = 10, HASHES_AT_ONCE = 2, WAIT_SECONDS = 10 };

static sem_t turns;

static void make_turns(void)
{
    sem_init(&turns, 0, HASHES_AT_ONCE);
}

static bool await_turn(struct problem *problem)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    struct timespec deadline;

    pthread_once(&once, make_turns);
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec += WAIT_SECONDS;
    while (sem_clockwait(&turns, CLOCK_MONOTONIC, &deadline) != 0)
        if (errno != EINTR)
            return problem_set(problem, PROBLEM_UNAVAILABLE, "too many passwords are being checked; try again");
    return true;
}

bool password_check(const char *password, const char *field, struct problem *problem)
{
    size_t characters = 0;

    if (!password)
        return true;
    for (const char *c = password; *c; c++)
        characters += ((unsigned char)*c & 0xC0) != 0x80;
    return characters >= FEWEST_CHARACTERS ||
           problem_field(problem, field, "is too short; expected at least %d characters", FEWEST_CHARACTERS);
}

static bool hash_into(char hash[crypto_pwhash_STRBYTES], const char *password, struct problem *problem)
{
    if (!await_turn(problem))
        return false;
    int status = crypto_pwhash_str_alg(hash, password, strlen(password), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                                       crypto_pwhash_MEMLIMIT_INTERACTIVE, crypto_pwhash_ALG_ARGON2ID13);
    sem_post(&turns);
    return status == 0 || problem_set(problem, PROBLEM_UNAVAILABLE, "there is no memory to hash a password; try again");
}

bool password_hash(struct arena *arena, const char *password, const char **hash, struct problem *problem)
{
    char *text = arena_alloc(arena, crypto_pwhash_STRBYTES);

    *hash = text;
    return hash_into(text, password, problem);
}

bool password_verify(const char *password, const char *hash, bool *matches, struct problem *problem)
{
    char unused[crypto_pwhash_STRBYTES];

    *matches = false;
    if (!hash)
        return hash_into(unused, password, problem);
    if (!await_turn(problem))
        return false;
    *matches = crypto_pwhash_str_verify(hash, password, strlen(password)) == 0;
    sem_post(&turns);
    return true;
}
