#include "db/memo.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { SLOTS = 1024 };

/* An answer pushes out whichever had its slot. What is too long for one is not kept. */
static struct slot {
    char key[200], answer[440];
} slots[SLOTS];
static char latest_version[40];
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

void memo_adopt(struct transaction *tx, const char *version)
{
    tx->setup_version = version;
    pthread_mutex_lock(&mutex);
    snprintf(latest_version, sizeof latest_version, "%s", version);
    pthread_mutex_unlock(&mutex);
}

void memo_assume(struct transaction *tx)
{
    static const struct statement check = {"memo_assume",
                                           "SELECT fail_assumption() FROM installation WHERE setup_version <> $1"};

    pthread_mutex_lock(&mutex);
    tx->setup_version = *latest_version ? arena_text(tx->arena, latest_version) : NULL;
    pthread_mutex_unlock(&mutex);
    if (tx->setup_version)
        db_defer(tx, &check, PARAMS(param_text(tx->setup_version)));
}

void memo_forget(void)
{
    pthread_mutex_lock(&mutex);
    for (struct slot *slot = slots; slot < slots + SLOTS; slot++)
        if (*slot->key) /* pages that were never written stay out of memory */
            *slot->key = '\0';
    pthread_mutex_unlock(&mutex);
}

static struct slot *slot_of(const char *question)
{
    uint32_t hash = 2166136261U; /* FNV-1a */

    for (; *question; question++)
        hash = (hash ^ (unsigned char)*question) * 16777619U;
    return &slots[hash % SLOTS];
}

static const char *key_of(const struct transaction *tx, const char *question)
{
    return arena_format(tx->arena, "%s %s", tx->setup_version, question);
}

const char *memo_recall(const struct transaction *tx, const char *question)
{
    if (!tx->setup_version)
        return NULL;
    const struct slot *slot = slot_of(question);
    const char *key = key_of(tx, question);
    pthread_mutex_lock(&mutex);
    const char *answer = text_equal(slot->key, key) ? arena_text(tx->arena, slot->answer) : NULL;
    pthread_mutex_unlock(&mutex);
    return answer;
}

void memo_note(const struct transaction *tx, const char *question, const char *answer)
{
    struct slot *slot = slot_of(question);
    const char *key = tx->setup_version ? key_of(tx, question) : NULL;

    if (!key || strlen(key) >= sizeof slot->key || strlen(answer) >= sizeof slot->answer)
        return;
    pthread_mutex_lock(&mutex);
    memcpy(slot->key, key, strlen(key) + 1);
    memcpy(slot->answer, answer, strlen(answer) + 1);
    pthread_mutex_unlock(&mutex);
}
