/* Equipment in the database, as revisions. An id matches in any letter case. Results are in the transaction's arena. */
#pragma once

#include "access/document.h"
#include "lab/equipment.h"

struct equipment_revision {
    struct equipment equipment;
    struct revision revision;
};

/* NO_INTEGER gives the revision in force. What is missing is not found. */
bool equipment_load(struct transaction *tx, const char *id, int64_t revision, struct equipment_revision *found);

/* The one in force, for an id from a request's field "equipment": an unknown one is an invalid field. */
bool equipment_of_field(struct transaction *tx, const char *id, struct equipment *equipment);

/* Up to `limit`, by id. NULL and NO_INTEGER take all. */
bool equipment_load_all(struct transaction *tx, const char *after, int64_t limit, equipment_list *all);

/* Adds it, or stores a new revision. */
bool equipment_store(struct transaction *tx, const struct equipment_revision *given);

/* Holds it against other writers of its places and readings until the transaction ends. */
void equipment_lock(struct transaction *tx, const char *id);
