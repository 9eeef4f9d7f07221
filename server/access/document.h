/* The set-up, such as models and equipment: JSON documents, each kept as numbered revisions that are never changed.
 * An id matches in any letter case. Results are in the transaction's arena. */
#pragma once

#include "access/actor.h"

struct revision {
    int64_t revision;
    const char *reason;          /* on the way in */
    const char *revision_reason; /* on the way out, so that a reply can be edited and sent back */
    struct authorship authorship;
};

struct revision_query {
    int64_t revision;
};

extern const struct shape revision_shape, revision_query_shape;

struct document_kind {
    const char *name;
    const struct shape *shape;
    bool is_shared; /* it is parsed once for all threads, so a reader changes nothing that it points to */
};

/* NO_INTEGER gives the revision in force. What is missing is not found. */
bool document_read(struct transaction *tx, const struct document_kind *kind, const char *id, int64_t revision,
                   void *value, struct revision *found);

/* Appends to `list`, a LIST_OF the kind's struct, up to `limit` documents in force whose ids follow `after`. NULL and
 * NO_INTEGER take all. */
bool document_read_all(struct transaction *tx, const struct document_kind *kind, const char *after, int64_t limit,
                       void *list);

/* Holds all documents against other writers until the transaction ends. */
void document_lock(struct transaction *tx);

/* Stores the first revision. An id that is taken is a duplicate. */
bool document_add(struct transaction *tx, const struct document_kind *kind, const char *id, const void *value,
                  const struct revision *given);

/* Stores a new revision unless the content is unchanged. A `revision` that is given must be the one in force. */
bool document_store(struct transaction *tx, const struct document_kind *kind, const char *id, const void *value,
                    const struct revision *given);
