/* For document.c: parsed documents that all threads share. A revision never changes, so one that is here is never
 * wrong. They stay until the process ends, up to a fixed number. */
#pragma once

#include "access/document.h"

struct cached_document {
    const struct document_kind *kind;
    const char *id; /* as it was asked for */
    int64_t revision;
    timestamp recorded_at; /* tells it from one of the same number that was rolled back */
    const void *value;
};

/* That revision, or for NO_INTEGER the one that was added last; NULL if there is none. */
const struct cached_document *document_cache_find(const struct document_kind *kind, const char *id, int64_t revision);

/* Parses the content into `value`, which then points into the cache or, once that is full, into the transaction's
 * arena. */
bool document_cache_add(struct transaction *tx, struct cached_document key, const char *content, void *value);
