/* Text or bytes that grow at their end. Start with `{.arena = arena}`; the arena owns the memory. */
#pragma once

#include "common/arena.h"

struct buffer {
    struct arena *arena;
    char *bytes; /* NULL while nothing was added, else followed by a NUL */
    size_t size, capacity;
};

void buffer_add(struct buffer *buffer, const void *bytes, size_t size);
void buffer_text(struct buffer *buffer, const char *text);
void buffer_format(struct buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds `text`, after `separator` unless the buffer is empty. */
void buffer_join(struct buffer *buffer, const char *separator, const char *text);

/* The content, never NULL. */
const char *buffer_string(const struct buffer *buffer);
