#include "access/document_cache.h"

#include "common/shape_read.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <strings.h>

enum { CAPACITY = 512 };

/* Entries below `count` are complete and never change, so only adding takes the mutex. */
static struct cached_document entries[CAPACITY];
static atomic_size_t count;
static struct arena *arena;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

const struct cached_document *document_cache_find(const struct document_kind *kind, const char *id, int64_t revision)
{
    for (size_t i = count; i-- > 0;)
        if (entries[i].kind == kind && (revision == NO_INTEGER || entries[i].revision == revision) &&
            strcasecmp(entries[i].id, id) == 0)
            return &entries[i];
    return NULL;
}

bool document_cache_add(struct transaction *tx, struct cached_document key, const char *content, void *value)
{
    const struct shape *shape = key.kind->shape;

    pthread_mutex_lock(&mutex);
    const struct cached_document *known = document_cache_find(key.kind, key.id, key.revision);
    bool is_known = known && known->recorded_at == key.recorded_at;
    bool has_room = count < CAPACITY;
    arena = arena ? arena : arena_new();
    bool done = is_known || shape_parse_stored(has_room ? arena : tx->arena, shape, content, value, tx->problem);
    if (is_known) {
        memcpy(value, known->value, shape->size);
    } else if (done && has_room) {
        key.id = arena_text(arena, key.id);
        key.value = arena_copy(arena, value, shape->size);
        entries[count] = key;
        count++;
    }
    pthread_mutex_unlock(&mutex);
    return done;
}
