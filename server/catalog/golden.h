/* Golden EDID images, numbered within their model, and their releases. Results are in the transaction's arena. */
#pragma once

#include "catalog/catalog.h"
#include "edid/edid.h"

enum golden_state { GOLDEN_DRAFT = 1, GOLDEN_RELEASED, GOLDEN_SUPERSEDED, GOLDEN_WITHDRAWN };
enum golden_decision_type { GOLDEN_RELEASE = 1, GOLDEN_WITHDRAWAL };

struct golden_decision {
    enum golden_decision_type type;
    const char *reason;
    int64_t model_revision;
    finding_list findings;
    struct authorship authorship;
};

struct golden {
    int64_t id;
    const char *model;
    int64_t version;
    const char *control_code;
    enum golden_state state;
    bool rules; /* it was released last among those for its control code, though it may have been withdrawn since */
    bool unconfirmed;
    const char *note, *hex;
    struct authorship authorship;
    finding_list findings; /* see golden_check */
    LIST_OF(struct golden_decision) decisions;
};
typedef LIST_OF(struct golden) golden_list;

extern const struct shape golden_shape;

/* By version. */
bool golden_load_all(struct transaction *tx, const char *model, golden_list *all);

/* Sets its findings, by the model as given. */
bool golden_check(struct arena *arena, const struct model *model, struct golden *golden, struct problem *problem);

/* Among those that rule, the one whose control code fits best; NULL if none does. */
struct golden *golden_for(golden_list all, const char *control_code);

/* Stores a draft from `control_code`, `unconfirmed`, `note` and `hex`, and sets its version. */
bool golden_add(struct transaction *tx, const struct model *model, struct golden *golden);

/* `golden` was loaded and checked under document_lock. */
bool golden_release(struct transaction *tx, const struct model_revision *model, const struct golden *golden,
                    const char *reason);
bool golden_withdraw(struct transaction *tx, const struct model_revision *model, const struct golden *golden,
                     const char *reason);

/* Enters the datasheets' images as drafts of the built-in models that have no image yet. */
bool golden_load_built_in(struct transaction *tx);
