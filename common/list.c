#include "common/list.h"

#include <stdlib.h>
#include <string.h>

void *list_add(struct arena *arena, void *list, size_t item_size)
{
    struct any_list *any = list;

    if (any->count >= any->capacity) {
        char *borrowed = any->capacity ? NULL : any->items; /* set by hand, so not ours to resize */
        any->capacity = any->count < 4 ? 4 : any->count * 2;
        any->items = arena_resize(arena, borrowed ? NULL : any->items, any->capacity * item_size);
        if (borrowed)
            memcpy(any->items, borrowed, any->count * item_size);
    }
    return memset(any->items + any->count++ * item_size, 0, item_size);
}

void list_sort(void *list, size_t item_size, int (*compare)(const void *, const void *))
{
    struct any_list *any = list;

    if (any->count > 1)
        qsort(any->items, any->count, item_size, compare);
}
