/* Holds: rules that keep the panels which match them from moving and shipping. Results are in the transaction's arena.
 */
#pragma once

#include "line/panel.h"

enum hold_state { HOLD_PROPOSED = 1, HOLD_ACTIVE, HOLD_RELEASED, HOLD_DISMISSED };
extern const char *const hold_state_names[];

/* A panel must meet all that is given. */
struct hold_scope {
    const char *model, *control_code, *component, *lot;
    int64_t edid_version;
    const char *station;
    timestamp from, until;
    text_list serials;
};

struct hold {
    int64_t id;
    enum hold_state state;
    const char *reason;
    struct hold_scope scope;
    int64_t run;
    timestamp placed_at, closed_at;
    const char *placed_by, *closed_by, *closing_reason;
    struct authorship authorship;
};
typedef LIST_OF(struct hold) hold_list;

struct hold_reach {
    int64_t panels, in_work, packed, shipped, scrapped;
};

extern const struct shape hold_scope_shape, hold_shape, hold_reach_shape;

/* Puts what a user wrote into the spelling that is stored, and refuses what names nothing. */
bool hold_scope_settle(struct transaction *tx, struct hold_scope *scope);

/* What a scope catches, less the panels that were let out of the hold `id`, which may be NO_INTEGER. */
bool hold_count(struct transaction *tx, const struct hold_scope *scope, int64_t id, struct hold_reach *reach);
bool hold_list_panels(struct transaction *tx, const struct hold_scope *scope, int64_t id, struct page page,
                      panel_list *panels);

/* As a proposal. */
bool hold_insert(struct transaction *tx, const struct hold_scope *scope, const char *reason, int64_t *id);
bool hold_load(struct transaction *tx, int64_t id, struct hold *hold);
bool hold_list_page(struct transaction *tx, enum hold_state state, struct page page, hold_list *holds);
void hold_set_state(struct transaction *tx, int64_t id, enum hold_state state, const char *reason);

/* Once for each run, model and control code. It does nothing until an engineer confirms it. */
void hold_propose(struct transaction *tx, int64_t run, const char *model, const char *control_code, const char *reason);

/* The active holds that catch the panel. */
bool holds_on(struct transaction *tx, int64_t panel_id, hold_list *holds);

/* A conflict if there is one. In haste that fails the transaction later instead. */
bool hold_check_free(struct transaction *tx, const struct panel *panel);

/* No hold comes into force, and none that is being placed is missed, from here to the end of the transaction. */
void holds_freeze(struct transaction *tx);
