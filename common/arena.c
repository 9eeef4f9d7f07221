#include "common/arena.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
enum { SHARES_BLOCKS = 0 }; /* one block an allocation, so that ASan sees an overrun */
#else
enum { SHARES_BLOCKS = 1 };
#endif
enum { SHARED_BLOCK_BYTES = 16 * 1024 };

struct block {
    struct block *next, *previous;
    alignas(max_align_t) char bytes[];
};

struct adopted {
    struct adopted *next;
    void *object;
    void (*release)(void *);
};

struct arena {
    struct block *blocks;
    struct adopted *adopted;
    char *spare;
    size_t spare_bytes;
};

static void *or_abort(void *memory)
{
    if (!memory) {
        fputs("panelproof: out of memory\n", stderr);
        abort();
    }
    return memory;
}

struct arena *arena_new(void)
{
    return or_abort(calloc(1, sizeof(struct arena)));
}

void arena_free(struct arena *arena)
{
    if (!arena)
        return;
    for (struct adopted *adopted = arena->adopted; adopted; adopted = adopted->next)
        adopted->release(adopted->object);
    while (arena->blocks) {
        struct block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    free(arena);
}

void *arena_resize(struct arena *arena, void *memory, size_t size)
{
    struct block *old = memory ? (struct block *)((char *)memory - offsetof(struct block, bytes)) : NULL;
    struct block *block = or_abort(realloc(old, sizeof *block + size));

    if (!memory) {
        block->previous = NULL;
        block->next = arena->blocks;
    }
    if (block->next)
        block->next->previous = block;
    *(block->previous ? &block->previous->next : &arena->blocks) = block;
    return block->bytes;
}

void *arena_alloc(struct arena *arena, size_t size)
{
    if (!SHARES_BLOCKS || size > SHARED_BLOCK_BYTES / 4)
        return memset(arena_resize(arena, NULL, size), 0, size);

    size_t rounded = (size / alignof(max_align_t) + 1) * alignof(max_align_t);
    if (rounded > arena->spare_bytes) {
        arena->spare = arena_resize(arena, NULL, SHARED_BLOCK_BYTES);
        arena->spare_bytes = SHARED_BLOCK_BYTES;
    }
    void *memory = arena->spare;
    arena->spare += rounded;
    arena->spare_bytes -= rounded;
    return memset(memory, 0, size);
}

void *arena_array(struct arena *arena, size_t count, size_t item_size)
{
    size_t size;

    if (__builtin_mul_overflow(count, item_size, &size))
        or_abort(NULL);
    return arena_alloc(arena, size);
}

void *arena_copy(struct arena *arena, const void *bytes, size_t size)
{
    void *copy = arena_alloc(arena, size + 1);

    return size ? memcpy(copy, bytes, size) : copy;
}

char *arena_text(struct arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text));
}

char *arena_vformat(struct arena *arena, const char *format, va_list arguments)
{
    va_list again;

    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = arena_alloc(arena, size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *arena_format(struct arena *arena, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_adopt(struct arena *arena, void *object, void (*release)(void *))
{
    struct adopted *adopted = arena_alloc(arena, sizeof *adopted);

    *adopted = (struct adopted){arena->adopted, object, release};
    arena->adopted = adopted;
}
