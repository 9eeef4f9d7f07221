/* Typed, growable arrays in an arena. A zeroed list is empty. */
#pragma once

#include "common/arena.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

// NOLINTBEGIN(bugprone-macro-parentheses): types and declarations cannot be bracketed
#define LIST_OF(type)                                                                                                  \
    struct {                                                                                                           \
        type *items;                                                                                                   \
        size_t count, capacity;                                                                                        \
    }

/* Declares `item` as a pointer to each element in turn. */
#define LIST_EACH(item, list)                                                                                          \
    for (__typeof__(&*(list).items) item = (list).items; item && item < (list).items + (list).count; item++)
// NOLINTEND(bugprone-macro-parentheses)

/* Adds a zeroed element and yields a pointer to it, which is valid until the next addition. Copies of a list share its
 * elements, so only one of them may grow. */
#define LIST_ADD(arena, list) ((__typeof__((list).items))list_add((arena), &(list), sizeof(__typeof__(*(list).items))))

#define LIST_SORT(list, compare) list_sort(&(list), sizeof(__typeof__(*(list).items)), (compare))

/* What every LIST_OF looks like to code that does not know its element type. */
struct __attribute__((may_alias)) any_list {
    char *items;
    size_t count, capacity;
};

typedef LIST_OF(const char *) text_list;

void *list_add(struct arena *arena, void *list, size_t item_size) __attribute__((returns_nonnull));
void list_sort(void *list, size_t item_size, int (*compare)(const void *, const void *));

/* -1, 0 or 1, for comparison functions. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
