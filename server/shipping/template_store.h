/* Label templates in the database, over the built-in ones. Results are in the transaction's arena. */
#pragma once

#include "access/document.h"
#include "label/template.h"

struct template_revision {
    struct label_template template;
    text_list fields;
    struct revision revision; /* absent for a built-in one */
};
typedef LIST_OF(struct template_revision) template_list;

extern const struct shape template_revision_shape;

/* NO_INTEGER gives the one in force. What is missing is not found. */
bool template_load(struct transaction *tx, const char *name, int64_t revision, struct template_revision *found);

/* The same, for a name from a request: an unknown one is an invalid field. */
bool template_of_field(struct transaction *tx, const char *field, const char *name, struct template_revision *found);

/* Up to `limit` whose names follow `after`, which may be NULL. */
bool template_load_all(struct transaction *tx, const char *after, int64_t limit, template_list *templates);

bool template_store(struct transaction *tx, const struct template_revision *given);
