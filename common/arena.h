/* An arena owns all the memory of one request or command and frees it at once, so any line may return early.
 * Input sizes are capped before they reach it; running out of memory therefore ends the process. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

struct arena;

struct arena *arena_new(void) __attribute__((returns_nonnull));
void arena_free(struct arena *arena);

/* Zeroed memory. */
void *arena_alloc(struct arena *arena, size_t size) __attribute__((returns_nonnull));
void *arena_array(struct arena *arena, size_t count, size_t item_size) __attribute__((returns_nonnull));

/* A copy of `size` bytes, followed by a NUL. */
void *arena_copy(struct arena *arena, const void *bytes, size_t size) __attribute__((returns_nonnull));
char *arena_text(struct arena *arena, const char *text) __attribute__((returns_nonnull));
char *arena_format(struct arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3), returns_nonnull));
char *arena_vformat(struct arena *arena, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));

/* Resizes memory that came from this function (or NULL), without leaving the old copy behind. Not zeroed. */
void *arena_resize(struct arena *arena, void *memory, size_t size) __attribute__((returns_nonnull));

/* Hands a library's object to the arena: `release(object)` runs when it is freed, latest first. */
void arena_adopt(struct arena *arena, void *object, void (*release)(void *));
