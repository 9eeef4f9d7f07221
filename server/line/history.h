/* A panel's history: everything that happened to it, appended by this feature and by those above it. */
#pragma once

#include "access/actor.h"

struct history_entry {
    const char *type;
    timestamp at;
    const char *summary;
    const char *detail; /* a JSON object, whose fields depend on the type */
    struct authorship authorship;
};
typedef LIST_OF(struct history_entry) history;

extern const struct shape history_entry_shape;

/* The time of something that happened: now where it is absent. The future is refused, but for a little drift between
 * clocks, and so is a year that must be a slip. Reports on `field`. */
bool history_settle_time(timestamp *at, const char *field, struct problem *problem);

/* Stored with the transaction, as made by its actor. `panel_ids` is an SQL array. */
void history_append(struct transaction *tx, int64_t panel_id, const struct history_entry *entry);
void history_append_to_all(struct transaction *tx, struct param panel_ids, const struct history_entry *entry);

/* In the order in which it was recorded, so that a correction follows what it corrects. */
bool history_of_panel(struct transaction *tx, int64_t panel_id, history *entries);
