/* Models and their test plans in the database. Both are kept as numbered revisions that are never changed. */
#pragma once

#include "access/document.h"
#include "catalog/model.h"
#include "catalog/test_plan.h"

struct model_revision {
    struct model model;
    struct revision revision;
};

struct plan_revision {
    struct test_plan plan;
    struct revision revision;
};

extern const struct shape model_revision_shape, plan_revision_shape;

/* A model is named in any letter case. NO_INTEGER gives the revision in force. What is missing is not found. */
bool catalog_model(struct transaction *tx, const char *id, int64_t revision, struct model_revision *found);
bool catalog_plan(struct transaction *tx, const char *model_id, int64_t revision, struct plan_revision *found);

/* The model in force, for an id from a request's field "model": an unknown one is an invalid field. */
bool catalog_model_of_field(struct transaction *tx, const char *id, struct model_revision *found);

/* Replaces an optional filter's text with the model's own id. */
bool catalog_resolve_filter(struct transaction *tx, const char **id);

/* An id that is taken is a duplicate. */
bool catalog_add_model(struct transaction *tx, const struct model_revision *model);

/* These store a new revision unless the content is unchanged. A `revision` that is given must be the one in force. */
bool catalog_revise_model(struct transaction *tx, const struct model_revision *model);
bool catalog_revise_plan(struct transaction *tx, const struct plan_revision *plan);

/* A built-in model as this release has it, with no database. Reports on the field "model". */
bool catalog_built_in_model(struct arena *arena, const char *id, struct model *model, struct problem *problem);

/* Stores the built-in models, plans and default route that are new or changed in this release, but never over a user's
 * revision. */
bool catalog_load_built_in(struct transaction *tx);
